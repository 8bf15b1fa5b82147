import { InputError, type LocalSolver, type LocalSolverContext, type SparseMatrix } from '@schwarzkit/core';
import { inspect } from './diagonal.js';
import { sweeps, type Smoother } from './sweeps.js';

const TITLE = 'Gauss-Seidel';

/** A local solver whose inverses are smoothers. */
export interface Relaxation extends LocalSolver {
  prepare(matrix: SparseMatrix, context?: LocalSolverContext): Smoother;
}

/**
 * Gauss-Seidel on A = L + D + U. `sweeps` is a word, read from the left: f is x += (D + L)⁻¹ (b − A x), and b is the
 * same with U. It is symmetric when A is and the word equals its reverse with f and b swapped, as 'fb' and 'ffbb' do.
 */
export function gaussSeidel({ sweeps: word = 'fb' }: { readonly sweeps?: string } = {}): Relaxation {
  if (typeof word !== 'string' || !/^[fb]+$/.test(word)) {
    throw new InputError('invalid-option', {
      key: 'sweeps',
      message: `Expected a word in f (forward) and b (backward), got ${JSON.stringify(word)}.`,
      hint: 'Try "f", "fb" or "ffbb".',
    });
  }
  return {
    name: 'gauss-seidel',
    prepare: (matrix, context = {}) =>
      sweeps(matrix, { word, hermitian: inspect(matrix, context, TITLE), title: TITLE, workspace: context.workspace }),
  };
}
