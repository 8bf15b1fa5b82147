import type { Analysis } from './analysis.js';

/** The most columns in a strip of the stored factor. */
export const STRIP = 4;

/** The registers that a strip's column needs for its rows: each holds one complex entry or two real ones. */
export function rowGroups(rows: number, complex: boolean): number {
  return complex ? rows : (rows + 1) >> 1;
}

/** The numbers that k columns of L take, from a front of order m. */
export function factorLength(m: number, k: number, complex: boolean): number {
  let length = 0;
  for (let first = 0; first < k; first += STRIP) {
    const width = Math.min(STRIP, k - first);
    length += (width * (width - 1)) / (complex ? 1 : 2) + 2 * width * rowGroups(m - first - width, complex);
  }
  return length;
}

/** The numbers in a contribution block of order q. */
export function blockLength(q: number, lower: boolean, complex: boolean): number {
  return (lower ? (q * (q + 1)) / 2 : q * q) * (complex ? 2 : 1);
}

/** The numbers in a front of order m, with the margin that the kernels' edge tiles reach into. */
export function frontLength(m: number, complex: boolean): number {
  return (m + 4) * (m + 1) * (complex ? 2 : 1);
}

/** The lengths of a factorization's arrays. They are exact if no pivot is delayed. */
export interface Sizes {
  readonly values: number;
  readonly indices: number;
  readonly strips: number;
  readonly stack: number;
  readonly largestFront: number;
}

/** Walks the fronts as the factorization will. */
export function predictSizes({ first, below, childCount }: Analysis, lower: boolean, complex: boolean): Sizes {
  const sizes = { values: 0, indices: 0, strips: 0, stack: 0, largestFront: 0 };
  const tops = new Float64Array(childCount.length + 1);
  for (let s = 0, depth = 0; s < childCount.length; s++) {
    const k = first[s + 1] - first[s];
    const q = below.start[s + 1] - below.start[s];
    sizes.values += factorLength(k + q, k, complex);
    sizes.indices += k + q + 1;
    sizes.strips += Math.ceil(k / STRIP);
    sizes.largestFront = Math.max(sizes.largestFront, k + q);
    depth -= childCount[s];
    if (q === 0) continue;
    tops[depth + 1] = tops[depth] + blockLength(q, lower, complex);
    sizes.stack = Math.max(sizes.stack, tops[++depth]);
  }
  return sizes;
}
