import { InputError, type Adjacency, type Mesh } from '@schwarzkit/core';
import { referenceShape } from '@schwarzkit/mesh';
import { COINCIDENT, entitiesOf, type Entity, type FiniteElement } from '../elements/finite-element.js';
import { localCellOrder } from './cell-order.js';

/** The basis functions of a mesh, numbered. */
export interface Numbering {
  readonly size: number;
  /** Those of each cell, in the order of its element. */
  readonly cellFunctions: Adjacency;
}

/** Edges and faces, known by their three least nodes and chained from the least of all. */
class SharedEntities {
  private readonly head: Int32Array;
  /** Four numbers a record: the next in its chain, the second and third nodes, and the first function. */
  private records = new Int32Array(1024);
  private end = 4;

  constructor(nodeCount: number) {
    this.head = new Int32Array(nodeCount);
  }

  /** The entity's first function, which becomes `fresh` if the entity is new. */
  claim(a: number, b: number, c: number, fresh: number): number {
    let { records } = this;
    for (let at = this.head[a]; at > 0; at = records[at]) {
      if (records[at + 1] === b && records[at + 2] === c) return records[at + 3];
    }
    if (this.end === records.length) {
      this.records = new Int32Array(2 * records.length);
      this.records.set(records);
      records = this.records;
    }
    records[this.end] = this.head[a];
    records[this.end + 1] = b;
    records[this.end + 2] = c;
    records[this.end + 3] = fresh;
    this.head[a] = this.end;
    this.end += 4;
    return fresh;
  }
}

/** An entity's nodes, sorted by their weights on its corners taken by `rank`. Every cell around it gets one order. */
export function nodesInOrder({ nodes, weights }: Entity, rank: ArrayLike<number>): number[] {
  const corners = [...weights[0].keys()].sort((a, b) => rank[a] - rank[b]);
  const compare = (i: number, j: number): number =>
    corners.map((corner) => weights[j][corner] - weights[i][corner]).find((gap) => Math.abs(gap) > COINCIDENT) ?? 0;
  return [...nodes.keys()].sort(compare).map((i) => nodes[i]);
}

function refuseCollapsed(cell: number, node: number): never {
  throw new InputError('degenerate-cell', {
    message: `Cell ${cell} has node ${node} at two corners, which leaves no room for unknowns on the edge between them.`,
    hint: 'Use degree 1, or give the cell the shape that it has collapsed to.',
  });
}

/** Numbers functions as the cells first reach them, so that neighbours get close numbers and unused nodes get none. */
export function numberFunctions(mesh: Mesh, elementOfType: readonly FiniteElement[]): Numbering {
  const { types, nodes } = mesh.elements[mesh.dimension];
  const start = new Int32Array(types.length + 1);
  for (let cell = 0; cell < types.length; cell++) start[cell + 1] = start[cell] + elementOfType[types[cell]].size;
  const index = new Int32Array(start[types.length]);

  const plans = elementOfType.map((element) => ({
    cornerCount: referenceShape(element.shape).cornerCount,
    nodeCount: element.nodes.length / 3,
    entities: entitiesOf(element).map((entity) => ({
      entity,
      corners: Int32Array.from(entity.corners),
      own: Int32Array.from(entity.nodes),
      orders: new Map<number, number[]>(),
    })),
  }));
  const nodeCount = mesh.coordinates.length / 3;
  const ofNode = new Int32Array(nodeCount).fill(-1);
  const shared = new SharedEntities(nodeCount);
  const [ids, rank, sorted] = [new Int32Array(4), new Int32Array(4), new Int32Array(4)];
  const cells = localCellOrder(mesh);
  let size = 0;

  for (let visit = 0; visit < cells.length; visit++) {
    const cell = cells[visit];
    const plan = plans[types[cell]];
    const first = start[cell];
    const firstNode = nodes.start[cell];
    for (let e = 0; e < plan.entities.length; e++) {
      const { entity, corners, own, orders } = plan.entities[e];
      const count = corners.length;
      if (count === 1) {
        const node = nodes.index[firstNode + corners[0]];
        if (ofNode[node] < 0) ofNode[node] = size++;
        index[first + own[0]] = ofNode[node];
      } else if (count === plan.cornerCount) {
        for (let k = 0; k < own.length; k++) index[first + own[k]] = size++;
      } else if (count === 2 && own.length === 1) {
        // The one node of an edge has no order to agree on.
        const a = nodes.index[firstNode + corners[0]];
        const b = nodes.index[firstNode + corners[1]];
        if (a === b) refuseCollapsed(cell, a);
        const base = shared.claim(Math.min(a, b), Math.max(a, b), -1, size);
        if (base === size) size++;
        index[first + own[0]] = base;
      } else {
        for (let i = 0; i < count; i++) ids[i] = nodes.index[firstNode + corners[i]];
        let orientation = 0;
        for (let i = 0; i < count; i++) {
          rank[i] = 0;
          for (let j = 0; j < count; j++) {
            if (ids[j] < ids[i]) rank[i]++;
            else if (j < i && ids[j] === ids[i]) refuseCollapsed(cell, ids[i]);
          }
          sorted[rank[i]] = ids[i];
          orientation = 4 * orientation + rank[i];
        }
        const base = shared.claim(sorted[0], sorted[1], count > 2 ? sorted[2] : -1, size);
        if (base === size) size += own.length;
        if (own.length === 1) {
          index[first + own[0]] = base;
          continue;
        }
        let order = orders.get(orientation);
        if (!order) orders.set(orientation, (order = nodesInOrder(entity, rank)));
        for (let k = 0; k < order.length; k++) index[first + order[k]] = base + k;
      }
    }
    for (let mode = first + plan.nodeCount; mode < start[cell + 1]; mode++) index[mode] = size++;
  }
  return { size, cellFunctions: { start, index } };
}
