import type { SubdomainBlocks } from '@schwarzkit/core';
import { identity, submatrix, toComplex } from '@schwarzkit/linalg';
import { noise } from './noise.js';
import { requireAffordable, responses, widthOf, type Solves } from './responses.js';

/** Errors on some rows, X, and what the optimal block makes of them, Y. Both are dense, by rows. */
export interface Samples {
  readonly X: Float64Array;
  readonly Y: Float64Array;
  /** The numbers in a row. */
  readonly length: number;
}

/**
 * The errors that the neighbours leave: e = A₂⁻¹ f, with A₂ the block on the sets 2, 3 and 4, and f on set 2.
 * Unit sources give X = B₁₂ and Y = A₃₄ B₁₃ of (3.16). Where those would be more than `probes`, random sources take
 * their place, which leaves ‖D X − Y‖²_F the same in the mean, up to a factor.
 */
export function sample(blocks: SubdomainBlocks, rows: Int32Array, probes: number, solves: Solves): Samples {
  const { matrix, lent, borrowed, exterior } = blocks;
  const width = widthOf(matrix);
  const others = Int32Array.from([...lent, ...borrowed, ...exterior]);
  const A2 = submatrix(matrix, others);
  const count = Math.min(probes, lent.length);
  if (probes === Infinity) requireAffordable(A2, rows.length, count, solves);

  const random = noise();
  const source = (column: number, f: Float64Array): void => {
    if (count === lent.length) f[width * column] = 1;
    else for (let k = 0; k < lent.length; k++) f[width * k] = random();
  };
  const trace = submatrix(identity(matrix.rows), rows, others);
  const A34 = submatrix(matrix, rows, exterior);
  const shift = others.length - exterior.length;
  const flux = { ...A34, columns: others.length, index: A34.index.map((j) => j + shift) };
  const [X, Y] = responses(A2, count, source, [matrix.complex ? toComplex(trace) : trace, flux], solves);
  return { X, Y, length: width * count };
}
