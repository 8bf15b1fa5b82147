import type { SparseMatrix } from '@schwarzkit/core';
import { Halo } from './halo.js';
import type { DistributedMatrix } from './matrix.js';
import { relabelColumns, sliceRows, stackRows } from './rows.js';

/** The square block of a distributed matrix on a rank's own unknowns and some ghosts, numbered by `halo.position`. */
export interface Neighbourhood {
  readonly halo: Halo;
  readonly block: SparseMatrix;
}

/** Collective. The ghosts are the unknowns of `sets` that other ranks own, then `layers` of graph neighbours. */
export function neighbourhood(matrix: DistributedMatrix, sets: readonly Int32Array[], layers = 0): Neighbourhood {
  const distribution = matrix.rowDistribution;
  const owned = matrix.rows();
  let halo = new Halo(distribution, distribution.ghostsOf(...sets));
  if (distribution.communicator.size === 1) return { halo, block: owned };

  let ghostRows = halo.rows(owned);
  for (let layer = 0; layer < layers; layer++) {
    const reached = layer === 0 ? [ghostRows.index, owned.index] : [ghostRows.index];
    halo = new Halo(distribution, distribution.ghostsOf(halo.ghosts, ...reached));
    ghostRows = halo.rows(owned);
  }
  const pieces = [sliceRows(ghostRows, 0, halo.below), owned, sliceRows(ghostRows, halo.below, ghostRows.rows)];
  const rows = stackRows(pieces, owned);
  return { halo, block: relabelColumns(rows, rows.rows, (column) => halo.position(column)) };
}
