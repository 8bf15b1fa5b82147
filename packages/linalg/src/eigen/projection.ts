import type { Complex } from '@schwarzkit/core';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { modulus } from '../vectors/scalars.js';
import { complexEigenpairs } from './complex-qr.js';

/** A unit eigenvector this close to the span of others adds nothing but its error. */
const DEPENDENT = 1e-7;

// Small vectors here are complex and interleaved, and a small matrix is the list of its columns.

export interface RitzPair {
  readonly value: Complex;
  readonly y: Float64Array;
}

/** xᴴ y */
export function inner(x: Float64Array, y: Float64Array): [re: number, im: number] {
  let re = 0;
  let im = 0;
  for (let i = 0; i < x.length; i += 2) {
    re += x[i] * y[i] + x[i + 1] * y[i + 1];
    im += x[i] * y[i + 1] - x[i + 1] * y[i];
  }
  return [re, im];
}

/** y += (re + i im) x, where x may be the shorter. */
function addMultiple(re: number, im: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < x.length; i += 2) {
    y[i] += re * x[i] - im * x[i + 1];
    y[i + 1] += re * x[i + 1] + im * x[i];
  }
}

/** H y, for an H with one more row than columns. */
export function imageOf(H: readonly Float64Array[], y: Float64Array): Float64Array {
  const image = new Float64Array(y.length + 2);
  H.forEach((column, j) => addMultiple(y[2 * j], y[2 * j + 1], column, image));
  return image;
}

/** Real eigenvalues come out exactly real, and the others in exact conjugate pairs. */
function realEigenpairs(rows: readonly Float64Array[]): RitzPair[] {
  const dense = new Matrix(rows.map((row) => Array.from(row.filter((_, k) => k % 2 === 0))));
  const { realEigenvalues: re, imaginaryEigenvalues: im, eigenvectorMatrix: V } = new EigenvalueDecomposition(dense);
  return re.map((_, k) => {
    // A conjugate pair shares two columns: the real part, then the imaginary part for the upper eigenvalue.
    const column = im[k] < 0 ? k - 1 : k;
    const y = new Float64Array(2 * rows.length);
    for (let i = 0; i < rows.length; i++) {
      y[2 * i] = V.get(i, column);
      if (im[k] !== 0) y[2 * i + 1] = Math.sign(im[k]) * V.get(i, column + 1);
    }
    return { value: { re: re[k], im: im[k] }, y };
  });
}

/** Unit eigenpairs of the square part of H, largest modulus first. */
export function eigenpairs(H: readonly Float64Array[], complex: boolean): RitzPair[] {
  const unit = Math.max(...H.map((column) => column.reduce((sum, value) => sum + Math.abs(value), 0))) || 1;
  const rows = H.map((_, i) => new Float64Array(2 * H.length).map((_, k) => (H[k >> 1][2 * i + (k % 2)] ?? 0) / unit));
  return (complex ? complexEigenpairs(rows) : realEigenpairs(rows))
    .map(({ value: { re, im }, y }) => {
      const norm = Math.hypot(...y);
      return { value: { re: unit * re, im: unit * im }, y: y.map((value) => value / norm) };
    })
    .sort((a, b) => modulus(b.value) - modulus(a.value));
}

/** The real (0) or imaginary (1) part of y, as a complex vector. */
export function partOf(y: Float64Array, part: 0 | 1): Float64Array {
  return y.map((_, i) => (i % 2 === 0 ? y[i + part] : 0));
}

/** An orthonormal basis of the span of vectors no longer than 1. */
export function orthonormalize(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const w = vector.slice();
    for (const q of [...basis, ...basis]) {
      const [re, im] = inner(q, w);
      addMultiple(-re, -im, q, w);
    }
    const norm = Math.hypot(...w);
    if (norm > DEPENDENT) basis.push(w.map((value) => value / norm));
  }
  return basis;
}
