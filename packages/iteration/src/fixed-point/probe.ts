import { type Operator, SolveError, type SparseMatrix } from '@schwarzkit/core';
import { colour, graphOf } from '@schwarzkit/graph';
import { fromTriplets } from '@schwarzkit/linalg';
import { demand } from '../stopping.js';
import { along, type WeightedSpace } from '../vectors.js';
import type { FixedPointMap } from './contract.js';
import { imageOf, type Point, pointAt, spaceOf } from './points.js';

/** A difference step for a nonlinear map, relative to the data: the root of the noise, 1e-10, of an inner solve. */
const DIFFERENCE_STEP = 1e-5;

/** How far to move for a difference. An affine map has no truncation error, so a long step only buries the noise. */
function reach({ affine }: FixedPointMap, { size }: Point): number {
  return (size || 1) * (affine ? 1 : DIFFERENCE_STEP);
}

/** Blocks that no block reads two of can be probed together (Curtis, Powell and Reid, 1974). */
function plan({ size, blocks }: FixedPointMap): { start: Int32Array; readers: number[][]; groups: number[][] } {
  const { start, reads } = blocks ?? { start: Int32Array.of(0, size), reads: [[0]] };
  const count = reads.length;
  const rising = start.every((first, b) => (b === 0 ? first === 0 : first >= start[b - 1]));
  const covers = start.length === count + 1 && rising && start[count] === size;
  demand(covers, 'blocks.start', `${count + 1} offsets that rise from 0 to ${size}`, start);
  const readers = reads.map((): number[] => []);
  reads.forEach((list, b) => {
    for (const read of new Set(list)) {
      demand(readers[read] !== undefined, `blocks.reads.${b}`, `blocks from 0 to ${count - 1}`, read);
      readers[read].push(b);
    }
  });
  const rivals = readers.map((list) => [...new Set(list.flatMap((reader) => reads[reader]))]);
  const offsets = new Int32Array(count + 1);
  rivals.forEach((list, b) => (offsets[b + 1] = offsets[b] + list.length));
  const colouring = colour(graphOf({ start: offsets, index: Int32Array.from(rivals.flat()) }));
  const groups = Array.from({ length: colouring.count }, (): number[] => []);
  colouring.colourOf.forEach((group, b) => readers[b].length > 0 && groups[group].push(b));
  return { start, readers, groups };
}

/** The derivative of the map at a point, from differences of the images that `sample` gives. */
export function probeAt(
  map: FixedPointMap,
  space: WeightedSpace,
  at: Point,
  sample: (x: Float64Array) => Float64Array,
): SparseMatrix {
  const { size, complex = false } = map;
  const width = complex ? 2 : 1;
  const { start, readers, groups } = plan(map);
  const length = reach(map, at);
  const [row, column, values]: number[][] = [[], [], []];
  for (const group of groups) {
    for (let k = 0; ; k++) {
      const probed = group.filter((b) => start[b] + k < start[b + 1]);
      if (probed.length === 0) break;
      const x = at.x.slice();
      for (const b of probed) x[width * (start[b] + k)] += length / space.weights[width * (start[b] + k)];
      const image = sample(x);
      for (const b of probed) {
        const j = start[b] + k;
        const step = x[width * j] - at.x[width * j];
        for (const reader of readers[b]) {
          for (let i = start[reader]; i < start[reader + 1]; i++) {
            const re = (image[width * i] - at.image[width * i]) / step;
            const im = complex ? (image[2 * i + 1] - at.image[2 * i + 1]) / step : 0;
            if (re === 0 && im === 0) continue;
            row.push(i);
            column.push(j);
            values.push(re);
            if (complex) values.push(im);
          }
        }
      }
    }
  }
  if (!values.every(Number.isFinite)) {
    throw new SolveError('not-finite', 'The map gave a NaN or an infinity when probed. Check where it is defined.');
  }
  return fromTriplets({ rows: size, columns: size, row, column, values, complex });
}

/**
 * The matrix T of an affine map S(x) = T x + c, or the derivative at `at` of another. It takes an application of the
 * map for each unknown, or fewer where `blocks` allows. A complex map is taken to be linear over the complex numbers.
 */
export function probeMap(map: FixedPointMap, at: Float64Array): SparseMatrix {
  const space = spaceOf(map, at, 'at');
  return probeAt(map, space, pointAt(map, space, at), (x) => imageOf(map, x));
}

/** The T of `probeMap` as an operator, which applies the map once for each product. */
export function linearPart(map: FixedPointMap, at: Float64Array): Operator {
  const space = spaceOf(map, at, 'at');
  const base = pointAt(map, space, Float64Array.from(at));
  return {
    size: map.size,
    complex: space.complex,
    apply(v, y) {
      const length = space.norm(v);
      if (length === 0) return void y.fill(0);
      const step = reach(map, base) / length;
      map.apply(along(base.x, step, v), y);
      for (let i = 0; i < y.length; i++) y[i] = (y[i] - base.image[i]) / step;
    },
  };
}
