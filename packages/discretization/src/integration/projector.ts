import { Matrix, solve } from 'ml-matrix';
import { memoize } from '../memoize.js';
import type { Table } from './table.js';

/** For each point of a table, what a unit value there adds to each coefficient of the L2 projection: M⁻¹ Φᵀ W. */
export const projector = memoize((table: Table): Float64Array => {
  const { size, count, jets, weights } = table;
  const weighted = new Matrix(size, count);
  for (let q = 0; q < count; q++)
    for (let i = 0; i < size; i++) weighted.set(i, q, weights[q] * jets[4 * q * size + i]);
  return Float64Array.from(
    solve(Matrix.from1DArray(size, size, table.product(0, 0)), weighted)
      .transpose()
      .to1DArray(),
  );
});
