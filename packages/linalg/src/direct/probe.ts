// Two solves that tell whether fresh factors can be trusted, and whether their matrix is singular.
//
// The size of a pivot cannot tell: round-off leaves pivots of 1e-11 in a large singular matrix, and high contrast leaves
// smaller ones in a sound one. So inverse iteration finds the right and left vectors z and w that A shrinks most, and A
// is called singular if |wᴴ A z| ≤ ε |w|ᵀ |A| |z|: a relative change of ε in each entry could cancel that. The ratio
// does not depend on the units of the rows and columns; their scales only steer the iteration.
import type { SparseMatrix } from '@schwarzkit/core';
import type { HeapFactors } from './heap-factors.js';
import type { Scaling } from './scaling.js';

/** A row whose sum is this small beside its entries is taken to sum to zero, as a conservation law's does. */
const CONSERVATIVE = 16 * Number.EPSILON;

/** A product A z, and the sum of the sizes of each row's terms. */
interface Image {
  readonly image: Float64Array;
  readonly sizes: Float64Array;
}

/** Σⱼ aᵢⱼ zⱼ, but Σⱼ aᵢⱼ (zⱼ − zᵢ) in the rows that are marked `centred`. */
function imageOf({ rows, start, index, values, complex }: SparseMatrix, z: Float64Array, centred?: Uint8Array): Image {
  const image = new Float64Array(z.length);
  const sizes = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const centreRe = centred?.[i] ? z[complex ? 2 * i : i] : 0;
    const centreIm = centred?.[i] && complex ? z[2 * i + 1] : 0;
    let re = 0;
    let im = 0;
    let size = 0;
    for (let e = start[i], end = start[i + 1]; e < end; e++) {
      if (complex) {
        const zRe = z[2 * index[e]] - centreRe;
        const zIm = z[2 * index[e] + 1] - centreIm;
        const termRe = values[2 * e] * zRe - values[2 * e + 1] * zIm;
        const termIm = values[2 * e] * zIm + values[2 * e + 1] * zRe;
        re += termRe;
        im += termIm;
        size += Math.abs(termRe) + Math.abs(termIm);
      } else {
        const term = values[e] * (z[index[e]] - centreRe);
        re += term;
        size += Math.abs(term);
      }
    }
    image[complex ? 2 * i : i] = re;
    if (complex) image[2 * i + 1] = im;
    sizes[i] = size;
  }
  return { image, sizes };
}

/** The real part of wᴴ A z, or 0 if rounding could account for it. */
function resolvedProduct(w: Float64Array, { image, sizes }: Image): number {
  const shift = w.length > sizes.length ? 1 : 0;
  let product = 0;
  let bound = 0;
  for (let i = 0; i < w.length; i++) {
    product += w[i] * image[i];
    bound += Math.abs(w[i]) * sizes[i >> shift];
  }
  return Math.abs(product) > (Number.EPSILON * bound) / (1 + shift) ? product : 0;
}

/**
 * A large, stiff inclusion in a soft medium fails the test too, and is only held by what leaks from it. Rows that sum
 * to zero can be evaluated in differences, without cancellation. That gives a leak the size that the factors `claimed`,
 * and a pure Neumann problem none.
 */
function isHeld(A: SparseMatrix, w: Float64Array, z: Float64Array, claimed: number): boolean {
  const ones = z.map((_, i) => (A.complex ? 1 - (i % 2) : 1));
  const { image, sizes } = imageOf(A, ones);
  const centred = new Uint8Array(A.rows).fill(1);
  for (let i = 0; i < image.length; i++) {
    const row = A.complex ? i >> 1 : i;
    if (Math.abs(image[i]) > CONSERVATIVE * sizes[row]) centred[row] = 0;
  }
  const ratio = resolvedProduct(w, imageOf(A, z, centred)) / claimed;
  return ratio > 0.5 && ratio < 2;
}

/** What the probe found. */
export interface Finding {
  /** Of one bare substitution, in the largest entries of the scaled system. */
  readonly backwardError: number;
  /** If the matrix is singular, the largest unknown of its null vector. */
  readonly undetermined?: number;
}

/** Probes factors of A. */
export function probe(A: SparseMatrix, factors: HeapFactors, { rows, columns }: Scaling): Finding {
  if (A.rows === 0) return { backwardError: 0 };
  const { length } = factors;
  const shift = A.complex ? 1 : 0;
  const z = new Float64Array(length);
  const w = new Float64Array(length);
  for (let i = 0, state = 1; i < length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    w[i] = (state / 2 ** 31 + 0.25) / rows[i >> shift];
  }
  factors.apply(w, z);

  let most = 0;
  let unknown = 0;
  for (let i = 0; i < length; i++) {
    const size = Math.abs(z[i]) / columns[i >> shift];
    if (size > most) {
      most = size;
      unknown = i >> shift;
    }
  }
  for (let i = 0; i < length; i++) z[i] /= most;
  const Az = imageOf(A, z);

  let residual = 0;
  let size = 0;
  let claimed = 0;
  for (let i = 0; i < length; i++) {
    residual = Math.max(residual, rows[i >> shift] * Math.abs(w[i] / most - Az.image[i]));
    size = Math.max(size, rows[i >> shift] * Az.sizes[i >> shift]);
    const scaled = z[i] / columns[i >> shift];
    w[i] = scaled / columns[i >> shift];
    claimed += scaled * scaled;
  }
  // With exact factors, this w makes wᴴ A z equal to `claimed`.
  factors.applyAdjoint(w, w);
  const sound = resolvedProduct(w, Az) !== 0 || isHeld(A, w, z, claimed);
  return { backwardError: residual / size, undetermined: sound ? undefined : unknown };
}
