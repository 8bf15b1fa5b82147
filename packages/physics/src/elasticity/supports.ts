import type { Adjacency, BoundaryTerms, Fault, Mesh, VectorArgument } from '@schwarzkit/core';
import { connectedComponents, partMembers } from '@schwarzkit/graph';
import { cellGraph, elementType, referenceShape } from '@schwarzkit/mesh';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { AXES } from '../schemas.js';

/** A motion that the supports feel this much less than another, squared, is free but for rounding. */
const FREE = 1e-13;
const ALL_HELD = 0b111;

/** For each node, a bit for each component that is held there. Periodic images share the first one's. */
function heldComponents(mesh: Mesh, boundaries: readonly BoundaryTerms<VectorArgument>[]): Uint8Array {
  const { types, nodes } = mesh.elements[mesh.dimension];
  const held = new Uint8Array(mesh.coordinates.length / 3);
  for (const { facets, dirichlet = [] } of boundaries) {
    const bits = dirichlet.reduce((bits, value, c) => (value ? bits | (1 << c) : bits), 0);
    facets.cells.forEach((cell, k) => {
      for (const corner of referenceShape(elementType(types[cell]).shape).facets[facets.sides[k]].corners) {
        const node = nodes.index[nodes.start[cell] + corner];
        held[mesh.periodic?.[node] ?? node] |= bits;
      }
    });
  }
  return held;
}

/** The nodes of each body, where a body is the cells that facets join. */
function bodiesOf(mesh: Mesh): number[][] {
  const { start, index } = mesh.elements[mesh.dimension].nodes;
  const { count, componentOf } = connectedComponents(cellGraph(mesh));
  const cells = partMembers(componentOf, count);
  const lastBody = new Int32Array(mesh.coordinates.length / 3).fill(-1);
  return Array.from({ length: count }, (_, body) => {
    const nodes: number[] = [];
    for (const cell of cells.index.subarray(cells.start[body], cells.start[body + 1])) {
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        if (lastBody[index[k]] !== body) nodes.push(index[k]);
        lastBody[index[k]] = body;
      }
    }
    return nodes;
  });
}

/** A rigid motion t + ω × x of these nodes that moves nothing held and keeps periodic images together, in words. */
function unresisted(mesh: Mesh, nodes: readonly number[], held: Uint8Array): string | undefined {
  const { coordinates, periodic, spaceDimension: dimension } = mesh;
  const origin = 3 * nodes[0];
  const offset = (node: number, axis: number): number => coordinates[3 * node + axis] - coordinates[origin + axis];
  const size = nodes.reduce((most, node) => Math.max(most, Math.hypot(...AXES.map((_, a) => offset(node, a)))), 0);
  const turns = dimension === 2 ? [2] : [0, 1, 2];
  /** Component c, at a node, of the unit turn about each axis. */
  const turned = (node: number, c: number): number[] =>
    turns.map((axis) => (axis === c ? 0 : (((axis + 2) % 3 === c ? 1 : -1) * offset(node, 3 - axis - c)) / size));

  // A slide can cancel a turn at one held node, so what resists it is the spread over the nodes that hold a component.
  const gram = new Matrix(turns.length, turns.length);
  function resist(node: number, other: number, c: number): void {
    const there = turned(other, c);
    const gap = turned(node, c).map((value, i) => value - there[i]);
    gap.forEach((a, i) => gap.forEach((b, j) => gram.set(i, j, gram.get(i, j) + a * b)));
  }
  for (let c = 0; c < dimension; c++) {
    const holding = nodes.filter((node) => held[periodic?.[node] ?? node] & (1 << c));
    if (holding.length === 0) return `slide along ${AXES[c]}`;
    for (const node of holding) resist(node, holding[0], c);
    if (periodic) for (const node of nodes) if (periodic[node] !== node) resist(node, periodic[node], c);
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
  if (realEigenvalues[0] > FREE * gram.trace() + FREE ** 2) return undefined;
  if (dimension === 2) return 'turn in its plane';
  const axis = eigenvectorMatrix.getColumn(0).map((x) => Number(x.toFixed(3)));
  const named = AXES[axis.findIndex((x) => Math.abs(x) === 1)];
  return `turn about an axis along ${named ?? `(${axis.join(', ')})`}`;
}

/**
 * Finds a rigid motion that the held displacements allow: of all the bodies that touch, together; or of one of them,
 * about the corners and edges by which it hangs. A linkage of several moving bodies is left to the solver to find.
 */
export function freeRigidMotion(mesh: Mesh, boundaries: readonly BoundaryTerms<VectorArgument>[]): Fault | undefined {
  const held = heldComponents(mesh, boundaries);
  const bodies = bodiesOf(mesh);

  const pinned = held.slice();
  const firstBody = new Int32Array(held.length).fill(-1);
  const touched = bodies.map((nodes, body) =>
    nodes.flatMap((node) => {
      const joint = mesh.periodic?.[node] ?? node;
      if (firstBody[joint] < 0) firstBody[joint] = body;
      if (firstBody[joint] === body) return [];
      pinned[joint] = ALL_HELD;
      return firstBody[joint];
    }),
  );
  const contacts: Adjacency = { start: new Int32Array(bodies.length + 1), index: Int32Array.from(touched.flat()) };
  touched.forEach(({ length }, body) => (contacts.start[body + 1] = contacts.start[body] + length));
  const { count, componentOf } = connectedComponents(contacts);
  const { start, index } = partMembers(componentOf, count);
  const clusters = Array.from({ length: count }, (_, k) =>
    Array.from(index.subarray(start[k], start[k + 1])).flatMap((body) => bodies[body]),
  );

  function faultIn(pieces: readonly number[][], holds: Uint8Array, reason: string): Fault | undefined {
    for (const nodes of pieces) {
      const motion = unresisted(mesh, nodes, holds);
      if (motion === undefined) continue;
      const node = nodes.find((node) => !pinned[node]) ?? nodes[0];
      const x = Array.from(mesh.coordinates.subarray(3 * node, 3 * node + mesh.spaceDimension));
      const place = x.map((x) => Number(x.toPrecision(6))).join(', ');
      const who = pieces.length === 1 ? 'The body' : `The piece of the mesh at (${place}), which ${reason},`;
      return {
        key: 'boundaries',
        message: `${who} is free to ${motion}, so its displacement is not determined.`,
        hint: 'Hold the displacement on a boundary, or its normal component on a plane of symmetry, as in { x: 0 }.',
      };
    }
    return undefined;
  }
  return (
    faultIn(clusters, held, 'does not touch the rest') ??
    (count < bodies.length ? faultIn(bodies, pinned, 'shares no facet with the rest') : undefined)
  );
}
