import type { Adjacency, Mesh } from '@schwarzkit/core';
import { requireCount, requireIndex } from '../arguments.js';
import { elementType } from '../reference/element-types.js';
import { perMesh } from './cache.js';
import { accumulate, cellCount, doubled, nodeCount } from './elements.js';
import { topology } from './topology.js';

/** List k of the result is list `chosen[k]`. */
function pickLists({ start, index }: Adjacency, chosen: Int32Array): Adjacency {
  const picked = new Int32Array(chosen.length + 1);
  for (let k = 0; k < chosen.length; k++) picked[k + 1] = picked[k] + start[chosen[k] + 1] - start[chosen[k]];
  const entries = new Int32Array(picked[chosen.length]);
  for (let k = 0, size = 0; k < chosen.length; k++) {
    for (let at = start[chosen[k]]; at < start[chosen[k] + 1]; at++) entries[size++] = index[at];
  }
  return { start: picked, index: entries };
}

/** For each node, the ascending cells that have it, or a periodic image of it, as a corner. Cached. */
export const nodeCells: (mesh: Mesh) => Adjacency = perMesh((mesh) => {
  const { periodic } = mesh;
  const { types, nodes } = mesh.elements[mesh.dimension];
  const corners = periodic ? nodes.index.map((node) => periodic[node]) : nodes.index;
  const start = new Int32Array(nodeCount(mesh) + 1);
  for (let cell = 0; cell < types.length; cell++) {
    const end = nodes.start[cell] + elementType(types[cell]).reference.cornerCount;
    for (let at = nodes.start[cell]; at < end; at++) start[corners[at] + 1]++;
  }
  const next = accumulate(start).slice();
  const index = new Int32Array(start[start.length - 1]);
  for (let cell = 0; cell < types.length; cell++) {
    const end = nodes.start[cell] + elementType(types[cell]).reference.cornerCount;
    for (let at = nodes.start[cell]; at < end; at++) index[next[corners[at]]++] = cell;
  }
  return periodic ? pickLists({ start, index }, periodic) : { start, index };
});

/** For each cell, the ascending cells that share a facet with it. At a junction, all are neighbours. */
export function cellGraph(mesh: Mesh): Adjacency {
  const { facetStart, neighbour, neighbourSide } = topology(mesh);
  const count = cellCount(mesh);
  const start = new Int32Array(count + 1);
  const seenBy = new Int32Array(count).fill(-1);
  let index = new Int32Array(neighbour.length);
  let size = 0;
  for (let cell = 0; cell < count; cell++) {
    seenBy[cell] = cell;
    for (let own = facetStart[cell]; own < facetStart[cell + 1]; own++) {
      if (neighbour[own] < 0) continue;
      let at = own;
      do {
        const other = neighbour[at];
        at = facetStart[other] + neighbourSide[at];
        if (seenBy[other] === cell) continue;
        seenBy[other] = cell;
        if (size === index.length) index = doubled(index);
        let to = size++;
        for (; to > start[cell] && index[to - 1] > other; to--) index[to] = index[to - 1];
        index[to] = other;
      } while (at !== own);
    }
    start[cell + 1] = size;
  }
  return { start, index: index.slice(0, size) };
}

/** Ascending cells, and the layer in which each was added: 0 for those that were given. */
export interface GrownCells {
  readonly cells: Int32Array;
  readonly layerOf: Int32Array;
}

/** Grows sets of cells. A layer is every cell that shares a corner; a call costs in proportion to its result. */
export function cellGrower(mesh: Mesh): (cells: Int32Array, layers: number) => GrownCells {
  const { types, nodes } = mesh.elements[mesh.dimension];
  const { start, index } = nodeCells(mesh);
  const layerAt = new Int32Array(types.length).fill(-1);
  const queue = new Int32Array(types.length);
  const visitedIn = new Int32Array(nodeCount(mesh));
  let call = 0;

  return (seeds, layers) => {
    requireCount('layers', layers, 0);
    for (let k = 0; k < seeds.length; k++) requireIndex('cell', seeds[k], types.length);
    call++;
    let size = 0;
    for (let k = 0; k < seeds.length; k++) {
      if (layerAt[seeds[k]] < 0) layerAt[(queue[size++] = seeds[k])] = 0;
    }
    for (let head = 0; head < size && layerAt[queue[head]] < layers; head++) {
      const cell = queue[head];
      const end = nodes.start[cell] + elementType(types[cell]).reference.cornerCount;
      for (let corner = nodes.start[cell]; corner < end; corner++) {
        const node = nodes.index[corner];
        if (visitedIn[node] === call) continue;
        visitedIn[node] = call;
        for (let at = start[node]; at < start[node + 1]; at++) {
          if (layerAt[index[at]] < 0) layerAt[(queue[size++] = index[at])] = layerAt[cell] + 1;
        }
      }
    }
    const cells = queue.slice(0, size).sort();
    const layerOf = new Int32Array(size);
    for (let k = 0; k < size; k++) {
      layerOf[k] = layerAt[cells[k]];
      layerAt[cells[k]] = -1;
    }
    return { cells, layerOf };
  };
}
