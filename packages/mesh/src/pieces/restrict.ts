import type { Adjacency, Elements, Mesh } from '@schwarzkit/core';
import { elementType } from '../reference/element-types.js';
import { nodeCells } from '../structure/adjacency.js';
import { accumulate, cellCount, nodeCount, pickElements, pickRows } from '../structure/elements.js';

/** The position of a value in an ascending list, or −1. */
export function positionIn(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return ascending[low] === value ? low : -1;
}

/** Sorts in place, and gives the values without repeats. */
export function distinct<T extends Int32Array | Float64Array>(values: T): T {
  values.sort();
  let size = 0;
  for (let k = 0; k < values.length; k++) if (k === 0 || values[k] !== values[k - 1]) values[size++] = values[k];
  return values.slice(0, size) as T;
}

/** Given a name for each node that its periodic images share, the first node with that name. */
export function firstImages(names: ArrayLike<number>): Int32Array {
  const first = new Map<number, number>();
  return new Int32Array(names.length).map((_, node) => {
    if (!first.has(names[node])) first.set(names[node], node);
    return first.get(names[node]) as number;
  });
}

/** For each cell, the elements whose corners are all its own. One that is on no cell goes with the first, to be refused there. */
function elementsOnCells(mesh: Mesh, { types, nodes }: Elements): Adjacency {
  const cells = mesh.elements[mesh.dimension].nodes;
  const around = nodeCells(mesh);
  const has = (cell: number, node: number): boolean => {
    for (let at = cells.start[cell]; at < cells.start[cell + 1]; at++) if (cells.index[at] === node) return true;
    return false;
  };
  const [hosts, guests]: number[][] = [[], []];
  types.forEach((type, element) => {
    const first = nodes.start[element];
    const corners = nodes.index.subarray(first, first + elementType(type).reference.cornerCount);
    const before = hosts.length;
    for (let at = around.start[corners[0]]; at < around.start[corners[0] + 1]; at++) {
      if (corners.every((corner) => has(around.index[at], corner))) hosts.push(around.index[at]);
    }
    if (hosts.length === before) hosts.push(0);
    while (guests.length < hosts.length) guests.push(element);
  });
  const start = new Int32Array(cellCount(mesh) + 1);
  for (const cell of hosts) start[cell + 1]++;
  const next = accumulate(start).slice();
  const index = new Int32Array(hosts.length);
  hosts.forEach((cell, k) => (index[next[cell]++] = guests[k]));
  return { start, index };
}

function listedBy({ start, index }: Adjacency, cells: Int32Array): Int32Array {
  const found: number[] = [];
  for (const cell of cells) for (let at = start[cell]; at < start[cell + 1]; at++) found.push(index[at]);
  return distinct(Int32Array.from(found));
}

/**
 * Gives the mesh of some ascending cells, with every group and the grid. Unlike `submesh`, a call costs in proportion
 * to its result, so one rank can cut for thousands.
 */
export function restrictor(mesh: Mesh): (cells: Int32Array) => Mesh {
  const { dimension, spaceDimension, grid, periodic } = mesh;
  const lower = mesh.elements.slice(0, -1).map((list) => list.types.length > 0 && elementsOnCells(mesh, list));
  /** Zero between calls. */
  const marks = new Int32Array(nodeCount(mesh));

  /** Numbers the nodes of these elements afresh, in place, and returns their old numbers. */
  function renumber(elements: readonly Elements[]): Int32Array {
    const lists = elements.map(({ nodes }) => nodes.index);
    const found: number[] = [];
    for (const index of lists) {
      for (let at = 0; at < index.length; at++) if (marks[index[at]] === 0) marks[index[at]] = found.push(index[at]);
    }
    const nodes = Int32Array.from(found).sort();
    nodes.forEach((node, place) => (marks[node] = place));
    for (const index of lists) for (let at = 0; at < index.length; at++) index[at] = marks[index[at]];
    for (const node of nodes) marks[node] = 0;
    return nodes;
  }

  return (cells) => {
    const kept = [...lower.map((onCells) => (onCells ? listedBy(onCells, cells) : new Int32Array(0))), cells];
    const elements = kept.map((chosen, d) => pickElements(mesh.elements[d], chosen));
    const nodes = renumber(elements);
    const common = (chosen: Int32Array, members: Int32Array): Int32Array =>
      (members.length < chosen.length
        ? members.map((member) => positionIn(chosen, member))
        : chosen.map((element, place) => (positionIn(members, element) < 0 ? -1 : place))
      ).filter((place) => place >= 0);
    return {
      dimension,
      spaceDimension,
      coordinates: pickRows(mesh.coordinates, 3, nodes),
      elements,
      groups: mesh.groups.map((group) => ({ ...group, members: common(kept[group.dimension], group.members) })),
      data: mesh.data.map((data) => ({
        ...data,
        values: pickRows(data.values, data.components, data.on === 'nodes' ? nodes : cells),
      })),
      ...(grid && { grid }),
      ...(periodic && { periodic: firstImages(nodes.map((node) => periodic[node])) }),
    };
  };
}
