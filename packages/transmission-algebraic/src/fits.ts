// Sparse blocks D that minimize ‖D X − Y‖_F (4.7).
import type { Adjacency, SparseMatrix, SubdomainBlocks } from '@schwarzkit/core';
import { add, identity, submatrix } from '@schwarzkit/linalg';
import { leastSquares } from './least-squares.js';
import type { Settings } from './options.js';
import { widthOf, type Solves } from './responses.js';
import { embed } from './rim.js';
import { sample, type Samples } from './samples.js';

type Fit = Exclude<Settings['block'], 'optimal'>;

/** A row fitted to hardly more samples than it has entries would follow their noise. */
const LEAST_PROBES = 16;
const PROBES_PER_ENTRY = 4;

function tridiagonal(size: number): Adjacency {
  const start = new Int32Array(size + 1);
  const index: number[] = [];
  for (let i = 0; i < size; i++) {
    for (let j = Math.max(i - 1, 0); j <= Math.min(i + 1, size - 1); j++) index.push(j);
    start[i + 1] = index.length;
  }
  return { start, index: Int32Array.from(index) };
}

/** Where a fit may have entries, given the block A₃₃ that it will be added to. */
function patternOf(fit: Fit, A33: SparseMatrix): Adjacency {
  if (fit === 'tridiagonal') return tridiagonal(A33.rows);
  return fit === 'pattern' ? add(A33, identity(A33.rows)) : identity(A33.rows);
}

/** The most entries in a row. */
function longestRow({ start }: Adjacency): number {
  let longest = 0;
  for (let i = 1; i < start.length; i++) longest = Math.max(longest, start[i] - start[i - 1]);
  return longest;
}

/** D = β I with β = ⟨X, Y⟩ / ⟨X, X⟩ (4.8). Returns the diagonal. */
function fitScalar(size: number, { X, Y }: Samples, complex: boolean): Float64Array {
  const beta = new Float64Array(widthOf({ complex }));
  leastSquares(X.length, 1, complex)(X, Int32Array.of(0), Y, beta);
  return new Float64Array(beta.length * size).map((_, k) => beta[k % beta.length]);
}

/** Row i of D minimizes ‖Σⱼ dᵢⱼ Xⱼ − Yᵢ‖ over its pattern, where Xⱼ and Yᵢ are rows (4.10). Returns the entries. */
function fitRows(pattern: Adjacency, { X, Y, length }: Samples, complex: boolean): Float64Array {
  const { start, index } = pattern;
  const width = widthOf({ complex });
  const solve = leastSquares(length, longestRow(pattern), complex);
  const values = new Float64Array(width * index.length);
  for (let i = 0; i + 1 < start.length; i++) {
    const row = values.subarray(width * start[i], width * start[i + 1]);
    solve(X, index.subarray(start[i], start[i + 1]), Y.subarray(i * length, (i + 1) * length), row);
  }
  return values;
}

/** The block of the given shape that comes closest to the optimal one, on the errors that reach the rim. */
export function fittedBlock(
  blocks: SubdomainBlocks,
  rim: Int32Array,
  fit: Fit,
  { support, probes }: Settings,
  solves: Solves,
): SparseMatrix {
  const { matrix, size, borrowed } = blocks;
  const { complex } = matrix;
  const rows = support === 'rim' ? rim : borrowed;
  const pattern = patternOf(fit, submatrix(matrix, rows));
  const count = probes ?? Math.max(LEAST_PROBES, PROBES_PER_ENTRY * longestRow(pattern));
  const samples = sample(blocks, rows, count, solves);
  const values = fit === 'scalar' ? fitScalar(rows.length, samples, complex) : fitRows(pattern, samples, complex);
  return embed({ ...pattern, values, complex }, rows, rows, size);
}
