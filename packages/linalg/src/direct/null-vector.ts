import type { SparseMatrix } from '@schwarzkit/core';
import type { Factors } from './factors.js';

/** Scales x so that its largest number is 1, and returns where that is. */
function normalize(x: Float64Array): number {
  let at = 0;
  for (let i = 1; i < x.length; i++) if (!(Math.abs(x[i]) <= Math.abs(x[at])) && !Number.isNaN(x[at])) at = i;
  const factor = 1 / Math.abs(x[at]);
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return at;
}

/**
 * Looks for a vector that A annihilates to within the rounding of its entries, and returns its largest unknown.
 *
 * The size of a pivot cannot tell: round-off leaves pivots of 1e-11 in a large singular matrix, and high contrast
 * leaves smaller ones in a sound one. So inverse iteration finds the right and left vectors z and w that A shrinks
 * most, and A is called singular if |wᴴ A z| ≤ ε |w|ᵀ |A| |z|: a relative change of ε in each entry could cancel that.
 * The ratio does not depend on the units of the rows and columns; their scales only steer the iteration.
 */
export function undeterminedUnknown(
  { rows: n, start, index, values, complex }: SparseMatrix,
  factors: Factors,
  rowScale: Float64Array,
  columnScale: Float64Array,
): number | undefined {
  if (n === 0) return undefined;
  const shift = complex ? 1 : 0;
  const z = new Float64Array(factors.length);
  const w = new Float64Array(factors.length);
  for (let i = 0, state = 1; i < z.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    w[i] = (state / 2 ** 31 + 0.25) / rowScale[i >> shift];
  }
  factors.apply(w, z);
  for (let i = 0; i < z.length; i++) z[i] /= columnScale[i >> shift];
  const unknown = normalize(z) >> shift;
  for (let i = 0; i < z.length; i++) {
    w[i] = z[i] / columnScale[i >> shift];
    z[i] *= columnScale[i >> shift];
  }
  factors.applyAdjoint(w, w);

  // With this w, the exact wᴴ A z is real and positive.
  let product = 0;
  let bound = 0;
  for (let i = 0; i < n; i++) {
    let re = 0;
    let im = 0;
    let size = 0;
    for (let e = start[i]; e < start[i + 1]; e++) {
      const j = index[e];
      if (complex) {
        const termRe = values[2 * e] * z[2 * j] - values[2 * e + 1] * z[2 * j + 1];
        const termIm = values[2 * e] * z[2 * j + 1] + values[2 * e + 1] * z[2 * j];
        re += termRe;
        im += termIm;
        size += Math.abs(termRe) + Math.abs(termIm);
      } else {
        re += values[e] * z[j];
        size += Math.abs(values[e] * z[j]);
      }
    }
    const wIm = complex ? w[2 * i + 1] : 0;
    product += w[i << shift] * re + wIm * im;
    bound += Math.max(Math.abs(w[i << shift]), Math.abs(wIm)) * size;
  }
  return Math.abs(product) > Number.EPSILON * bound ? undefined : unknown;
}
