import type { Elements, Facets, Mesh } from '@schwarzkit/core';
import { elementType } from '../reference/element-types.js';
import { perMesh } from './cache.js';
import { accumulate, nodeCount } from './elements.js';
import { pairPeriodicFacets } from './periodic.js';

/**
 * What lies across each side of each cell, at `facetStart[cell] + side`. Where three or more cells meet at a facet,
 * each names the next, in a ring.
 */
export interface Topology {
  readonly facetStart: Int32Array;
  /** The cell across, or −1. */
  readonly neighbour: Int32Array;
  /** Which of its sides that cell shows. */
  readonly neighbourSide: Uint8Array;
}

/** Facets, in buckets by their least corner. */
interface FacetBuckets {
  readonly start: Int32Array;
  readonly cells: Int32Array;
  readonly sides: Uint8Array;
  /** The other corners of each facet, ascending, `width` each; −1 where there are too few. */
  readonly keys: Int32Array;
  readonly width: number;
}

function bucketFacets({ types, nodes }: Elements, nodeCount: number): FacetBuckets {
  const { index } = nodes;
  const start = new Int32Array(nodeCount + 1);
  let width = 1;
  for (let cell = 0; cell < types.length; cell++) {
    const { facets } = elementType(types[cell]).reference;
    const first = nodes.start[cell];
    for (let side = 0; side < facets.length; side++) {
      const { corners } = facets[side];
      let least = index[first + corners[0]];
      for (let k = 1; k < corners.length; k++) least = Math.min(least, index[first + corners[k]]);
      start[least + 1]++;
      if (corners.length > width + 1) width = corners.length - 1;
    }
  }
  const next = accumulate(start).slice();
  const cells = new Int32Array(start[nodeCount]);
  const sides = new Uint8Array(cells.length);
  const keys = new Int32Array(width * cells.length);
  const sorted = new Int32Array(4);
  for (let cell = 0; cell < types.length; cell++) {
    const { facets } = elementType(types[cell]).reference;
    const first = nodes.start[cell];
    for (let side = 0; side < facets.length; side++) {
      const { corners } = facets[side];
      for (let k = 0; k < corners.length; k++) {
        const node = index[first + corners[k]];
        let to = k;
        for (; to > 0 && sorted[to - 1] > node; to--) sorted[to] = sorted[to - 1];
        sorted[to] = node;
      }
      const at = next[sorted[0]]++;
      cells[at] = cell;
      sides[at] = side;
      for (let k = 1; k <= width; k++) keys[width * at + k - 1] = k < corners.length ? sorted[k] : -1;
    }
  }
  return { start, cells, sides, keys, width };
}

/** Links equal facets. In a bucket they are chained by their second corner, so a node of high valence costs no more. */
function linkFacets({ start, cells, sides, keys, width }: FacetBuckets, links: Topology): void {
  const { facetStart, neighbour, neighbourSide } = links;
  const latest = new Int32Array(start.length).fill(-1);
  let largest = 0;
  for (let node = 0; node + 1 < start.length; node++) largest = Math.max(largest, start[node + 1] - start[node]);
  const earlier = new Int32Array(largest);

  for (let node = 0; node + 1 < start.length; node++) {
    const first = start[node];
    for (let at = first; at < start[node + 1]; at++) {
      const chain = keys[width * at] + 1;
      let match = latest[chain];
      for (; match >= first; match = earlier[match - first]) {
        let k = 1;
        while (k < width && keys[width * at + k] === keys[width * match + k]) k++;
        if (k === width) break;
      }
      if (match < first) {
        earlier[at - first] = latest[chain];
        latest[chain] = at;
        continue;
      }
      const own = facetStart[cells[at]] + sides[at];
      const other = facetStart[cells[match]] + sides[match];
      const alone = neighbour[other] < 0;
      neighbour[own] = alone ? cells[match] : neighbour[other];
      neighbourSide[own] = alone ? sides[match] : neighbourSide[other];
      neighbour[other] = cells[at];
      neighbourSide[other] = sides[at];
    }
  }
}

function unlinkedFacets({ facetStart, neighbour }: Pick<Topology, 'facetStart' | 'neighbour'>): Facets {
  let count = 0;
  for (let at = 0; at < neighbour.length; at++) if (neighbour[at] < 0) count++;
  const cells = new Int32Array(count);
  const sides = new Uint8Array(count);
  for (let cell = 0, size = 0; size < count; cell++) {
    for (let at = facetStart[cell]; at < facetStart[cell + 1]; at++) {
      if (neighbour[at] >= 0) continue;
      cells[size] = cell;
      sides[size++] = at - facetStart[cell];
    }
  }
  return { cells, sides };
}

/** The neighbours of every cell, across periodic sides too. Cached. */
export const topology: (mesh: Mesh) => Topology = perMesh((mesh) => {
  const cells = mesh.elements[mesh.dimension];
  const { types } = cells;
  const facetStart = new Int32Array(types.length + 1);
  for (let cell = 0; cell < types.length; cell++) {
    facetStart[cell + 1] = facetStart[cell] + elementType(types[cell]).reference.facets.length;
  }
  const count = facetStart[types.length];
  const links = { facetStart, neighbour: new Int32Array(count).fill(-1), neighbourSide: new Uint8Array(count) };
  linkFacets(bucketFacets(cells, nodeCount(mesh)), links);
  if (mesh.periodic) {
    for (const [own, other] of pairPeriodicFacets(mesh, mesh.periodic, unlinkedFacets(links))) {
      links.neighbour[facetStart[own.cell] + own.side] = other.cell;
      links.neighbourSide[facetStart[own.cell] + own.side] = other.side;
    }
  }
  return links;
});

/** The facets with no cell across them, by ascending cell and side, less the cut of a piece. Cached. */
export const outerFacets: (mesh: Mesh) => Facets = perMesh((mesh) => {
  if (!mesh.piece) return unlinkedFacets(topology(mesh));
  const { facetStart, neighbour } = topology(mesh);
  const { cells, sides } = mesh.piece.cut;
  const closed = neighbour.slice();
  cells.forEach((cell, k) => (closed[facetStart[cell] + sides[k]] = cell));
  return unlinkedFacets({ facetStart, neighbour: closed });
});
