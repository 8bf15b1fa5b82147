import type { SparseMatrix } from '@schwarzkit/core';
import { Halo } from './halo.js';
import type { DistributedMatrix } from './matrix.js';
import { blank, copyRows, relabelColumns, stackRows, trimmed, widthOf } from './rows.js';

/** The square block of a distributed matrix on a rank's own unknowns and some ghosts, numbered by `halo.position`. */
export interface Neighbourhood {
  readonly halo: Halo;
  readonly block: SparseMatrix;
}

/** `copyRows` with the columns moved on by `shift`. A loop is quicker than `set` from shared memory. */
function copyShifted(source: SparseMatrix, from: number, to: number, target: SparseMatrix, shift: number): void {
  const { start, index, values } = target;
  const { start: oldStart, index: oldIndex, values: oldValues } = source;
  const width = widthOf(source);
  const offset = start[from + shift] - oldStart[from];
  for (let i = from + 1; i <= to; i++) start[i + shift] = oldStart[i] + offset;
  for (let k = oldStart[from], end = oldStart[to]; k < end; k++) index[k + offset] = oldIndex[k] + shift;
  for (let k = width * oldStart[from], end = width * oldStart[to]; k < end; k++)
    values[k + width * offset] = oldValues[k];
}

/** Lays a rank's rows between the ghosts', in one copy. `rim` and `ghosts` have the block's columns already. */
function joined(
  { inner, rimRows }: DistributedMatrix,
  rim: SparseMatrix,
  ghosts: SparseMatrix,
  below: number,
): SparseMatrix {
  const room = inner.index.length + rim.index.length + ghosts.index.length;
  const block = blank(inner.rows + ghosts.rows, room, rim);
  copyRows(ghosts, 0, below, block, 0);
  for (let k = 0, from = 0; k <= rimRows.length; k++) {
    const to = k < rimRows.length ? rimRows[k] : inner.rows;
    copyShifted(inner, from, to, block, below);
    if (k < rimRows.length) copyRows(rim, k, k + 1, block, below + to);
    from = to + 1;
  }
  copyRows(ghosts, below, ghosts.rows, block, below + inner.rows);
  return trimmed(block);
}

/** Collective. The ghosts are the unknowns of `sets` that other ranks own, then `layers` of graph neighbours. */
export function neighbourhood(matrix: DistributedMatrix, sets: readonly Int32Array[], layers = 0): Neighbourhood {
  const distribution = matrix.rowDistribution;
  let halo = new Halo(distribution, distribution.ghostsOf(...sets));
  if (distribution.communicator.size === 1) return { halo, block: matrix.rows() };

  const rim = matrix.rowsAt(matrix.rimRows);
  const fetchGhosts = (): SparseMatrix =>
    stackRows(
      halo.collect((positions) => matrix.rowsAt(positions)),
      rim,
    );
  let ghosts = fetchGhosts();
  for (let layer = 0; layer < layers; layer++) {
    halo = new Halo(distribution, distribution.ghostsOf(halo.ghosts, ghosts.index, rim.index));
    ghosts = fetchGhosts();
  }
  const within = (rows: SparseMatrix): SparseMatrix =>
    relabelColumns(rows, matrix.size + ghosts.rows, (column) => halo.position(column));
  return { halo, block: joined(matrix, within(rim), within(ghosts), halo.below) };
}
