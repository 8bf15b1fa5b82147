import { fromTriplets, multiply } from '../../src/index.js';

/** Seeded numbers in [−1, 1). */
export function randomSource(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) / 2 ** 31;
  };
}

export const randomVector = (length, seed = 1) => Float64Array.from({ length }, randomSource(seed));

export const square = (n, entries) => fromTriplets(entries, { rows: n, columns: n });

/** Five-point diffusion on side × side nodes. `conductance(x, y)` takes the middle of an edge, in [0, 1]². */
export function gridEntries(side, { conductance = (_x, _y) => 1, neumann = false, shift = 0, wind = 0 } = {}) {
  const entries = [];
  for (let j = 0; j < side; j++) {
    for (let i = 0; i < side; i++) {
      const row = j * side + i;
      let diagonal = shift;
      for (const [di, dj] of [
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ]) {
        const inside = Math.min(i + di, j + dj) >= 0 && Math.max(i + di, j + dj) < side;
        const weight = conductance((i + di / 2) / side, (j + dj / 2) / side) + wind * di;
        if (inside) entries.push([row, row + di + dj * side, -weight]);
        if (inside || !neumann) diagonal += weight;
      }
      entries.push([row, row, diagonal]);
    }
  }
  return entries;
}

export const grid = (side, options = {}) => square(side * side, gridEntries(side, options));

/** Stokes or Oseen flow on a staggered grid: two velocity blocks, and one pressure for each of side² cells. */
export function stokes(side, { viscosity = 1, wind = 0 } = {}) {
  const cells = side * side;
  const entries = gridEntries(side, { wind }).flatMap(([i, j, value]) => [
    [i, j, viscosity * value],
    [cells + i, cells + j, viscosity * value],
  ]);
  const couple = (cell, face, value) => entries.push([2 * cells + cell, face, value], [face, 2 * cells + cell, value]);
  for (let cell = 0; cell < cells; cell++) {
    couple(cell, cell, 1);
    couple(cell, cells + cell, 1);
    if (cell % side > 0) couple(cell, cell - 1, -1);
    if (cell >= side) couple(cell, cells + cell - side, -1);
  }
  return square(3 * cells, entries);
}

/** A random matrix of a kind: definite, hermitian, symmetric or general. All but the first have weak diagonals. */
export function randomMatrix({ n, kind, complex, perRow, seed }) {
  const random = randomSource(seed);
  const pick = (count) => Math.floor(((random() + 1) / 2) * count);
  const entries = [];
  const put = (i, j, re, im) => entries.push(complex ? [i, j, re, im] : [i, j, re]);
  const link = (i, j, re = random()) => {
    const im = i === j && (kind === 'hermitian' || kind === 'definite') ? 0 : random();
    put(i, j, re, im);
    if (kind !== 'general' && i !== j) put(j, i, re, kind === 'symmetric' ? im : -im);
    if (kind === 'definite') for (const k of [i, j]) put(k, k, 1 + Math.abs(re) + Math.abs(im), 0);
  };
  const shuffled = Array.from({ length: n }, (_, i) => i);
  for (let i = 1; i < n; i++) {
    const j = pick(i + 1);
    [shuffled[i], shuffled[j]] = [shuffled[j], shuffled[i]];
  }
  for (let i = 0; i < n; i++) {
    // A transversal keeps the matrix nonsingular.
    if (kind === 'general') link(i, shuffled[i], 2 + random());
    else if (i % 2 === 0) link(shuffled[i], shuffled[Math.min(i + 1, n - 1)], 2 + random());
    for (let k = 0; k < perRow; k++) link(i, pick(n));
  }
  return square(n, entries);
}

export const largest = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const relativeError = (x, exact) => largest(x.map((value, i) => value - exact[i])) / largest(exact);

/** max|b − A x| / (max|A| max|x|) */
export const backwardError = (A, x, b) =>
  largest(multiply(A, x).map((value, i) => value - b[i])) / (largest(A.values) * largest(x));
