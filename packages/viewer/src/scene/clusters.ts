// Thinning by vertex clustering (Rossignac and Borrel, 1993): the nodes in each box of a grid become one of their own.
// Outer nodes cluster apart from inner ones, so that the shape, thin walls included, outlasts the detail within.
import type { Mesh } from '@schwarzkit/core';
import { byType, type Cells } from './corners.js';
import { inBatches, INNER, OUTER, scrambled } from './outer.js';

export interface Clusters {
  /** The cluster of each node. */
  readonly of: Int32Array;
  /** The node that stands for each cluster. */
  readonly nodes: readonly number[];
  readonly thinned: boolean;
}

/** How many cells are measured to size the grid. */
const SAMPLES = 199;
/** The boxes grow by this factor until they are few enough. */
const GROWTH = 1.25;

/** The mean extent of a cell along each axis, so that boxes are as flat as the cells are. */
function cellExtents(coordinates: Float64Array, { types, nodes }: Cells): number[] {
  const cornerCounts = byType(({ reference }) => reference.cornerCount);
  const extents = [0, 0, 0];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const cell = (scrambled(sample) >>> 0) % types.length;
    const corners = Array.from(nodes.index.subarray(nodes.start[cell], nodes.start[cell] + cornerCounts[types[cell]]));
    for (let axis = 0; axis < 3; axis++) {
      const places = corners.map((node) => coordinates[3 * node + axis]);
      extents[axis] += (Math.max(...places) - Math.min(...places)) / SAMPLES;
    }
  }
  return extents.map((extent) => Math.max(extent, 1e-9 * Math.max(...extents)) || 1);
}

/**
 * Clusters the nodes of one kind, numbering from `first`, or gives up if there are over `most`. The node furthest from
 * `centre` stands for its box, which keeps convex edges sharp.
 */
function binned(
  {
    coordinates,
    kinds,
    centre,
    of,
  }: { coordinates: Float64Array; kinds: Uint8Array; centre: number[]; of: Int32Array },
  { kind, first, most, box }: { kind: number; first: number; most: number; box: number[] },
): number[] | undefined {
  const mask = 2 ** Math.ceil(Math.log2(2 * most + 2)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const [boxes, distances, nodes] = [new Int32Array(3 * most), new Float64Array(most), [] as number[]];
  const [perX, perY, perZ] = box.map((side) => 1 / side);
  let isFull = false;
  inBatches(kinds.length, (from, to) => {
    for (let node = from; node < to && !isFull; node++) {
      if (kinds[node] !== kind) continue;
      const x = coordinates[3 * node] - centre[0];
      const y = coordinates[3 * node + 1] - centre[1];
      const z = coordinates[3 * node + 2] - centre[2];
      const i = Math.floor(x * perX + 0.49) | 0;
      const j = Math.floor(y * perY + 0.49) | 0;
      const k = Math.floor(z * perZ + 0.49) | 0;
      let slot = scrambled(i + Math.imul(j, 0x9e3779b1) + Math.imul(k, 0x7feb352d)) & mask;
      let cluster = slots[slot];
      while (
        cluster >= 0 &&
        (boxes[3 * cluster] !== i || boxes[3 * cluster + 1] !== j || boxes[3 * cluster + 2] !== k)
      ) {
        cluster = slots[(slot = (slot + 1) & mask)];
      }
      if (cluster < 0) {
        if ((isFull = nodes.length === most)) return;
        cluster = slots[slot] = nodes.push(node) - 1;
        boxes[3 * cluster] = i;
        boxes[3 * cluster + 1] = j;
        boxes[3 * cluster + 2] = k;
      }
      const distance = x * x + y * y + z * z;
      if (distance > distances[cluster]) {
        distances[cluster] = distance;
        nodes[cluster] = node;
      }
      of[node] = first + cluster;
    }
  });
  return isFull ? undefined : nodes;
}

/** At most `most` clusters of the corners. If that is enough for all, each is its own. */
export function clustersOf(
  { coordinates, dimension }: Mesh,
  cells: Cells,
  kinds: Uint8Array,
  { centre, most }: { centre: number[]; most: number },
): Clusters {
  const counts = [0, 0, 0];
  inBatches(kinds.length, (from, to) => {
    for (let node = from; node < to; node++) counts[kinds[node]]++;
  });
  const thinned = counts[INNER] + counts[OUTER] > most;
  const of = new Int32Array(kinds.length);
  let nodes: number[] = [];
  for (const kind of [OUTER, INNER]) {
    // An inner node of a solid brings six cells, and shows only in a slice.
    const allowed = Math.floor(
      kind === OUTER ? 0.75 * most : Math.min(most - nodes.length, dimension === 3 ? most / 3 : most),
    );
    if (!thinned || counts[kind] <= allowed) {
      for (let node = kinds.indexOf(kind); node >= 0; node = kinds.indexOf(kind, node + 1))
        of[node] = nodes.push(node) - 1;
      continue;
    }
    const extents = cellExtents(coordinates, cells);
    const directions = Math.max(kind === OUTER ? dimension - 1 : dimension, 1);
    let found: number[] | undefined;
    for (let factor = 1.05 * (counts[kind] / allowed) ** (1 / directions); !found; factor *= GROWTH) {
      const box = extents.map((extent) => factor * extent);
      found = binned({ coordinates, kinds, centre, of }, { kind, first: nodes.length, most: allowed, box });
    }
    nodes = nodes.concat(found);
  }
  return { of, nodes, thinned };
}
