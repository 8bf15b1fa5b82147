import type { Adjacency, SparseMatrix } from '@schwarzkit/core';
import { requireSquare, widthOf } from './check.js';

const ASSEMBLY_ROUND_OFF = 1e-12;
const GLANCED_ROWS = 16;
/** A relative difference that no round-off explains. */
const PLAIN = 1e-4;

/** Where entry (i, j) is stored, or −1. */
export function findEntry({ start, index }: Adjacency, i: number, j: number): number {
  for (let low = start[i], high = start[i + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (index[middle] === j) return middle;
    if (index[middle] < j) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The diagonal, with zeros where nothing is stored. */
export function diagonal(matrix: SparseMatrix): Float64Array {
  const size = Math.min(matrix.rows, matrix.columns);
  const width = widthOf(matrix);
  const result = new Float64Array(width * size);
  for (let i = 0; i < size; i++) {
    const p = findEntry(matrix, i, i);
    if (p >= 0) for (let c = 0; c < width; c++) result[width * i + c] = matrix.values[width * p + c];
  }
  return result;
}

/** The largest absolute value among the numbers. */
export function largestOf(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

/** The root of the sum of |aᵢⱼ|², free of overflow and underflow. */
export function frobeniusNorm({ values }: SparseMatrix): number {
  const largest = largestOf(values);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += (values[k] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** The asymmetry of W A W, for diagonal weights W or none. */
function weightedAsymmetry(matrix: SparseMatrix, conjugate: boolean, weights?: Float64Array): number {
  const { rows, start, index, values, complex } = matrix;
  // Rows are visited in order, so the search for each mirror entry resumes where the last one in its row ended.
  const cursor = start.slice();
  let largest = 0;
  let worst = 0;
  for (let i = 0; i < rows; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) {
      const j = index[p];
      const end = start[j + 1];
      let q = cursor[j];
      while (q < end && index[q] < i) q++;
      cursor[j] = q;
      const mirrored = q < end && index[q] === i;
      const weight = weights ? weights[i] * weights[j] : 1;
      if (complex) {
        const re = mirrored ? values[2 * q] : 0;
        const im = mirrored ? (conjugate ? -1 : 1) * values[2 * q + 1] : 0;
        largest = Math.max(largest, weight * Math.hypot(values[2 * p], values[2 * p + 1]));
        worst = Math.max(worst, weight * Math.hypot(values[2 * p] - re, values[2 * p + 1] - im));
      } else {
        largest = Math.max(largest, weight * Math.abs(values[p]));
        worst = Math.max(worst, weight * Math.abs(values[p] - (mirrored ? values[q] : 0)));
      }
    }
  }
  return largest === 0 ? 0 : worst / largest;
}

/** max|A − Aᴴ| / max|A|, or with Aᵀ when `conjugate` is false. Zero for a zero matrix. */
export function asymmetry(matrix: SparseMatrix, { conjugate = true }: { readonly conjugate?: boolean } = {}): number {
  requireSquare(matrix, 'asymmetry()');
  return weightedAsymmetry(matrix, conjugate);
}

/** Whether a few rows of a real matrix already differ from their columns, which saves reading the rest. */
function isPlainlyAsymmetric(matrix: SparseMatrix): boolean {
  const { rows, start, index, values } = matrix;
  const entry = (i: number, j: number): number => values[findEntry(matrix, i, j)] ?? 0;
  for (let i = 0; i < rows; i += Math.ceil(rows / GLANCED_ROWS)) {
    for (let p = start[i]; p < start[i + 1]; p++) {
      const j = index[p];
      const size = Math.max(Math.abs(values[p]), Math.sqrt(Math.abs(entry(i, i) * entry(j, j))));
      if (entry(i, i) * entry(j, j) !== 0 && Math.abs(values[p] - entry(j, i)) > PLAIN * size) return true;
    }
  }
  return false;
}

/** Whether A = Aᴴ up to the round-off of assembly. Judged at unit diagonal, so that large rows hide nothing. */
export function isHermitian(matrix: SparseMatrix): boolean {
  if (!matrix.complex && isPlainlyAsymmetric(matrix)) return false;
  const entries = diagonal(matrix);
  const weights = new Float64Array(matrix.rows);
  for (let i = 0; i < weights.length; i++) {
    const size = matrix.complex ? Math.hypot(entries[2 * i], entries[2 * i + 1]) : Math.abs(entries[i]);
    if (size === 0) return weightedAsymmetry(matrix, true) <= ASSEMBLY_ROUND_OFF;
    weights[i] = 1 / Math.sqrt(size);
  }
  return weightedAsymmetry(matrix, true, weights) <= ASSEMBLY_ROUND_OFF;
}
