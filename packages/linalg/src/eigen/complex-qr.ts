import { SolveError, type Complex } from '@schwarzkit/core';

/** A small complex matrix by rows, each interleaved. */
type Rows = Float64Array[];

/** The rotation [c s; −s̄ c] with a real c. */
type Rotation = readonly [c: number, sRe: number, sIm: number];

const SWEEPS_PER_VALUE = 100;

const entry = (A: Rows, i: number, j: number): Complex => ({ re: A[i][2 * j], im: A[i][2 * j + 1] });
const size = ({ re, im }: Complex): number => Math.hypot(re, im);
const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
const times = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const over = (a: Complex, b: Complex): Complex =>
  times(a, { re: b.re / size(b) / size(b), im: -b.im / size(b) / size(b) });

/** Takes (a, b) to (·, 0). */
function rotationFor(a: Complex, b: Complex): Rotation {
  if (size(a) === 0) return [0, 1, 0];
  const norm = Math.hypot(size(a), size(b));
  const s = times({ re: a.re / size(a), im: a.im / size(a) }, { re: b.re / norm, im: -b.im / norm });
  return [size(a) / norm, s.re, s.im];
}

/** A ← G A Gᴴ and Q ← Q Gᴴ, in rows and columns k and k + 1. */
function rotate(A: Rows, Q: Rows, k: number, [c, sRe, sIm]: Rotation): void {
  const mix = (x: Float64Array, i: number, y: Float64Array, j: number, im: number): void => {
    const [xRe, xIm, yRe, yIm] = [x[i], x[i + 1], y[j], y[j + 1]];
    x[i] = c * xRe + sRe * yRe - im * yIm;
    x[i + 1] = c * xIm + sRe * yIm + im * yRe;
    y[j] = c * yRe - sRe * xRe - im * xIm;
    y[j + 1] = c * yIm - sRe * xIm + im * xRe;
  };
  for (let j = 0; j < A[k].length; j += 2) mix(A[k], j, A[k + 1], j, sIm);
  for (const rows of [A, Q]) for (const row of rows) mix(row, 2 * k, row, 2 * k + 2, -sIm);
}

/** Wilkinson's shift: the eigenvalue of the 2 × 2 block that ends at `last` that is nearer to its corner. */
function shiftAt(A: Rows, last: number): Complex {
  const corner = entry(A, last, last);
  const half = times(minus(entry(A, last - 1, last - 1), corner), { re: 0.5, im: 0 });
  const coupling = times(entry(A, last - 1, last), entry(A, last, last - 1));
  const square = times(half, half);
  const [re, im] = [square.re + coupling.re, square.im + coupling.im];
  const [length, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2];
  const sign = half.re * Math.cos(angle) + half.im * Math.sin(angle) < 0 ? -1 : 1;
  const sum = { re: half.re + sign * length * Math.cos(angle), im: half.im + sign * length * Math.sin(angle) };
  return size(sum) === 0 ? corner : minus(corner, over(coupling, sum));
}

/** Makes A upper triangular by unitary similarity, and returns the Q of A = Q T Qᴴ. */
function triangularize(A: Rows): Rows {
  const n = A.length;
  const Q = A.map((_, i) => new Float64Array(2 * n).fill(1, 2 * i, 2 * i + 1));
  const annul = (i: number, j: number): void => {
    if (size(entry(A, i, j)) > 0) rotate(A, Q, i - 1, rotationFor(entry(A, i - 1, j), entry(A, i, j)));
    A[i].fill(0, 2 * j, 2 * j + 2);
  };
  for (let j = 0; j < n - 2; j++) for (let i = n - 1; i > j + 1; i--) annul(i, j);
  for (let last = n - 1, sweeps = 0; last > 0;) {
    let first = last;
    while (first > 0 && size(entry(A, first, first - 1)) > Number.EPSILON) first--;
    if (first > 0) A[first].fill(0, 2 * first - 2, 2 * first);
    if (first === last) {
      [last, sweeps] = [last - 1, 0];
      continue;
    }
    if (++sweeps > SWEEPS_PER_VALUE) throw new SolveError('breakdown', 'The QR iteration found no eigenvalue.');
    // An occasional shift from elsewhere breaks cycles.
    const shift = sweeps % 10 === 0 ? { re: size(entry(A, last, last - 1)), im: sweeps / 100 } : shiftAt(A, last);
    rotate(A, Q, first, rotationFor(minus(entry(A, first, first), shift), entry(A, first + 1, first)));
    for (let j = first; j + 2 <= last; j++) annul(j + 2, j);
  }
  return Q;
}

/**
 * The eigenpairs of a small complex matrix whose norm is about one, by the shifted QR iteration. It overwrites A.
 * ml-matrix is real only, and its iteration has no limit: on the real form of a complex matrix it can cycle for ever.
 */
export function complexEigenpairs(A: Rows): { value: Complex; y: Float64Array }[] {
  const Q = triangularize(A);
  /** −Σ row[j] x[j] over the columns from `from` on. */
  const negatedSum = (rows: Rows, i: number, x: readonly Complex[], from: number): Complex =>
    x.slice(from).reduce((sum, value, j) => minus(sum, times(entry(rows, i, from + j), value)), { re: 0, im: 0 });
  return A.map((_, k) => {
    const value = entry(A, k, k);
    let x = new Array<Complex>(k + 1).fill({ re: 1, im: 0 });
    for (let i = k - 1; i >= 0; i--) {
      const gap = minus(entry(A, i, i), value);
      x[i] = over(negatedSum(A, i, x, i + 1), size(gap) < Number.EPSILON ? { re: Number.EPSILON, im: 0 } : gap);
      const growth = size(x[i]);
      if (growth > 1) x = x.map(({ re, im }) => ({ re: re / growth, im: im / growth }));
    }
    const parts = Q.map((_, i) => negatedSum(Q, i, x, 0));
    return { value, y: Float64Array.from(parts.flatMap(({ re, im }) => [re, im])) };
  });
}
