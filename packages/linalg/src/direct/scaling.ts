import type { Adjacency, SparseMatrix } from '@schwarzkit/core';
import { entrySizes, singular } from './entries.js';
import { heaviestMatching } from './matching.js';

/** Scales under which the pivot tests compare like with like. They are powers of two, so they round nothing. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
  /** The row to pair with each column, where the diagonal is a poor start. */
  readonly rowOf?: Int32Array;
}

const MOST_SWEEPS = 20;
/** An equilibrated diagonal entry below this calls for a matching. */
const WEAK = 0.05;
/** A matching's scales can grow exponentially along a chain. Past 2 to this power they are not used. */
const WIDEST_EXPONENT = 200;

function powerOfTwo(exponent: number): number {
  return 2 ** Math.max(-1022, Math.min(1023, Math.round(exponent)));
}

/** Ruiz's iteration: divides rows and columns by the roots of their largest entries, until all of those are near 1. */
function equilibrate({ start, index }: Adjacency, sizes: Float64Array): Scaling {
  const n = start.length - 1;
  const rows = new Float64Array(n).fill(1);
  const columns = new Float64Array(n).fill(1);
  const rowMost = new Float64Array(n);
  const columnMost = new Float64Array(n);
  for (let sweep = 0, balanced = false; sweep < MOST_SWEEPS && !balanced; sweep++) {
    columnMost.fill(0);
    for (let i = 0; i < n; i++) {
      let most = 0;
      for (let e = start[i]; e < start[i + 1]; e++) {
        const size = rows[i] * sizes[e] * columns[index[e]];
        if (size > most) most = size;
        if (size > columnMost[index[e]]) columnMost[index[e]] = size;
      }
      rowMost[i] = most;
    }
    balanced = true;
    for (let i = 0; i < n; i++) {
      if (rowMost[i] === 0) throw singular('structurally singular', `row ${i} is zero`);
      if (columnMost[i] === 0) throw singular('structurally singular', `unknown ${i} is in no equation`);
      if (sweep === 0 || Math.min(rowMost[i], columnMost[i]) < 0.5) balanced = false;
      rows[i] /= Math.sqrt(rowMost[i]);
      columns[i] /= Math.sqrt(columnMost[i]);
    }
  }
  return { rows, columns };
}

/** The share of entries whose mirror image is stored too. */
function patternSymmetry({ start, index }: Adjacency): number {
  const cursor = start.slice();
  let mirrored = 0;
  for (let i = 0; i < start.length - 1; i++) {
    for (let e = start[i]; e < start[i + 1]; e++) {
      const j = index[e];
      while (cursor[j] < start[j + 1] && index[cursor[j]] < i) cursor[j]++;
      if (cursor[j] < start[j + 1] && index[cursor[j]] === i) mirrored++;
    }
  }
  return mirrored / index.length;
}

/**
 * Equilibrates A, and where its diagonal stays weak, rescales it by a matching. With `symmetric`, rows and columns get
 * the same scales and no row moves. With `plain`, a matching may move rows but sets no scale.
 */
export function chooseScaling(A: SparseMatrix, symmetric: boolean, plain: boolean): Scaling {
  const { rows: n, start, index } = A;
  const sizes = entrySizes(A);
  const { rows, columns } = equilibrate(A, sizes);
  let weak = n;
  for (let i = 0; i < n; i++) {
    for (let e = start[i]; e < start[i + 1]; e++) if (index[e] === i && rows[i] * sizes[e] * columns[i] >= WEAK) weak--;
  }

  let rowOf: Int32Array | undefined;
  if (weak > 0) {
    for (let i = 0; i < n; i++) {
      for (let e = start[i]; e < start[i + 1]; e++) {
        if (sizes[e] > 0) sizes[e] = Math.max(Number.MIN_VALUE, rows[i] * sizes[e] * columns[index[e]]);
      }
    }
    const { rowExponent, columnExponent, ...matching } = heaviestMatching(A, sizes);
    const moderate = (exponent: number): boolean => Math.abs(exponent) <= WIDEST_EXPONENT;
    if (!plain && rowExponent.every(moderate) && columnExponent.every(moderate)) {
      for (let i = 0; i < n; i++) {
        rows[i] *= 2 ** rowExponent[i];
        columns[i] *= 2 ** columnExponent[i];
      }
    }
    // Moving the rows of a saddle point would spoil its symmetric pattern, which costs more fill than delays do.
    const saddle = weak <= n / 2 && patternSymmetry(A) > 0.9;
    if (!symmetric && !saddle && matching.rowOf.some((i, j) => i !== j)) rowOf = matching.rowOf;
  }

  for (let i = 0; i < n; i++) {
    const row = Math.log2(rows[i]);
    const column = Math.log2(columns[i]);
    rows[i] = powerOfTwo(symmetric ? (row + column) / 2 : row);
    columns[i] = symmetric ? rows[i] : powerOfTwo(column);
  }
  return { rows, columns, rowOf };
}
