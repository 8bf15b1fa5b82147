import type { SparseMatrix, SubdomainBlocks } from '@schwarzkit/core';
import { submatrix, transpose } from '@schwarzkit/linalg';
import { requireAffordable, responses, widthOf, type Solves } from './responses.js';
import { embed, readByExterior } from './rim.js';

/** D = −A₃₄ A₄₄⁻¹ A₄₃ (4.3): what eliminating the exterior, 4, adds to the rim, 3. It is dense. */
export function optimalBlock(blocks: SubdomainBlocks, rim: Int32Array, solves: Solves): SparseMatrix {
  const { matrix, size, exterior } = blocks;
  const width = widthOf(matrix);
  const read = readByExterior(blocks);
  const A44 = submatrix(matrix, exterior);
  requireAffordable(A44, rim.length, read.length, solves);

  const columns = transpose(submatrix(matrix, exterior, read));
  const negatedColumn = (j: number, f: Float64Array): void => {
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      for (let c = 0; c < width; c++) f[width * columns.index[k] + c] = -columns.values[width * k + c];
    }
  };
  const [values] = responses(A44, read.length, negatedColumn, [submatrix(matrix, rim, exterior)], solves);
  const start = new Int32Array(rim.length + 1).map((_, i) => i * read.length);
  const index = new Int32Array(rim.length * read.length).map((_, k) => k % read.length);
  return embed({ start, index, values, complex: matrix.complex }, rim, read, size);
}
