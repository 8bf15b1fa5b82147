// Solves with a block of the matrix, for many right-hand sides, and what they cost.
import { InputError, type Inverse, type SparseMatrix, type Workspace } from '@schwarzkit/core';
import { directSolver, estimateFactorization, incompleteLu, multiply } from '@schwarzkit/linalg';

/** What one subdomain may spend: entries of one dense block, entries of the factors, and operations. */
const MOST_DENSE = 2 ** 24;
const MOST_FACTORS = 2 ** 27;
const MOST_FLOPS = 2e11;
/** Blocks up to this size cannot pass the last two limits, so they need not be ordered twice. */
const SURELY_SMALL = 4000;

export interface Solves {
  readonly workspace: Workspace;
  /** Of threshold ILU. Undefined for exact solves. */
  readonly dropTolerance?: number;
}

export const widthOf = ({ complex }: Pick<SparseMatrix, 'complex'>): number => (complex ? 2 : 1);

/** Refuses `count` solves with `block` that fill a dense matrix of `rows` rows, if they would not fit. */
export function requireAffordable(block: SparseMatrix, rows: number, count: number, { dropTolerance }: Solves): void {
  const refuse = (reason: string): never => {
    throw new InputError('too-large', {
      key: 'transmission',
      message: `The algebraic condition would need ${reason} for one subdomain.`,
      hint: 'Choose a fitted block, and leave layers and probes at their defaults.',
    });
  };
  if (rows * count > MOST_DENSE) refuse(`a dense block of ${rows} × ${count}`);
  if (dropTolerance !== undefined || block.rows <= SURELY_SMALL) return;
  const { nonzeros, flops } = estimateFactorization(block);
  if (nonzeros > MOST_FACTORS) refuse(`factors with ${nonzeros.toExponential(1)} entries`);
  const work = flops + 4 * nonzeros * count;
  if (work > MOST_FLOPS) refuse(`${work.toExponential(1)} operations, in ${count} solves with ${block.rows} unknowns`);
}

/** Lends `work` the factors of a block, and frees them after. */
export function usingInverse<T>(block: SparseMatrix, solves: Solves, work: (inverse: Inverse) => T): T {
  const { workspace, dropTolerance } = solves;
  const solver = dropTolerance === undefined ? directSolver() : incompleteLu({ dropTolerance });
  const inverse = solver.prepare(block, { workspace });
  try {
    return work(inverse);
  } finally {
    inverse.dispose?.();
  }
}

/**
 * C B⁻¹ F for each of the `readers` C, dense and by rows. `source` writes a column of F into a vector of zeros.
 * B⁻¹ F itself is never held.
 */
export function responses(
  block: SparseMatrix,
  count: number,
  source: (column: number, f: Float64Array) => void,
  readers: readonly SparseMatrix[],
  solves: Solves,
): Float64Array[] {
  const width = widthOf(block);
  const results = readers.map(({ rows }) => new Float64Array(width * rows * count));
  const readings = readers.map(({ rows }) => new Float64Array(width * rows));
  const f = new Float64Array(width * block.rows);
  const x = new Float64Array(width * block.rows);
  usingInverse(block, solves, (inverse) => {
    for (let column = 0; column < count; column++) {
      source(column, f.fill(0));
      inverse.apply(f, x);
      for (let r = 0; r < readers.length; r++) {
        const reading = multiply(readers[r], x, readings[r]);
        for (let i = 0; i < readers[r].rows; i++) {
          for (let c = 0; c < width; c++) results[r][width * (i * count + column) + c] = reading[width * i + c];
        }
      }
    }
  });
  return results;
}
