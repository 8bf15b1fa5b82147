import {
  InputError,
  SolveError,
  within,
  type Adjacency,
  type LocalSolver,
  type LocalSolverContext,
  type SparseMatrix,
} from '@schwarzkit/core';
import { add } from '../../sparse/arithmetic.js';
import { checkMatrix, requireCount, requireNonNegative, widthOf } from '../../sparse/check.js';
import { diagonal, findEntry } from '../../sparse/properties.js';
import { transpose } from '../../sparse/transpose.js';
import { entryOf, modulus } from '../../vectors/scalars.js';
import { inspect } from '../diagonal.js';
import { sweeps, type LocalInverse, type Smoother } from '../sweeps.js';
import { eliminate, mirrorUpper, type Elimination } from './eliminate.js';
import { fillPattern } from './levels.js';

const FIRST_SHIFT = 1e-3;
const LAST_SHIFT = 1e6;

export interface IncompleteCholeskyOptions {
  /** The level of fill. Default 0: the pattern of A. */
  readonly level?: number;
  /** The positions to keep in place of those of A, with ascending rows. The diagonal is always kept. */
  readonly pattern?: Adjacency;
  /** Moves what is dropped to the diagonal, so that the product of the factors has the row sums of A. */
  readonly modified?: boolean;
  /** Factorizes A + shift · diag(A). The default, `auto`, is 0, raised for as long as a pivot fails (Manteuffel 1980). */
  readonly shift?: number | 'auto';
}

export interface IncompleteLuOptions extends IncompleteCholeskyOptions {
  /** Keeps entries by size instead of position: those above this fraction of the largest in their row of A. */
  readonly dropTolerance?: number;
}

export interface IncompleteFactors extends LocalInverse {
  /** Entries in both triangles and the diagonal. */
  readonly nonzeros: number;
  /** The shift that was used. */
  readonly shift: number;
  adjoint(): IncompleteFactors;
}

export interface IncompleteSolver extends LocalSolver {
  prepare(matrix: SparseMatrix, context?: LocalSolverContext): IncompleteFactors;
}

function hasSymmetricPattern(pattern: Adjacency): boolean {
  const { start, index } = pattern;
  for (let i = 0; i + 1 < start.length; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) if (findEntry(pattern, index[p], i) < 0) return false;
  }
  return true;
}

function hasDiagonal(matrix: SparseMatrix): boolean {
  for (let i = 0; i < matrix.rows; i++) if (findEntry(matrix, i, i) < 0) return false;
  return true;
}

function patternFor(A: SparseMatrix, { level = 0, pattern }: IncompleteLuOptions, symmetric: boolean): Adjacency {
  let seed = A;
  if (pattern) {
    const { start, index } = pattern;
    seed = { rows: A.rows, columns: A.rows, start, index, values: new Float64Array(index.length), complex: false };
    within({ key: 'pattern' }, () => checkMatrix(seed));
  }
  if (symmetric && !hasSymmetricPattern(seed)) seed = add(seed, transpose(seed));
  return level === 0 && hasDiagonal(seed) ? seed : fillPattern(seed, level);
}

/** Eliminates with the least shift that works, of those tried. */
function factorsOf(
  A: SparseMatrix,
  rule: Omit<Elimination, 'shift'>,
  wanted: number | 'auto',
  title: string,
): { factors: SparseMatrix; shift: number } {
  for (let shift = wanted === 'auto' ? 0 : wanted; ; shift = Math.max(FIRST_SHIFT, 4 * shift)) {
    const outcome = eliminate(A, { ...rule, shift });
    if (typeof outcome !== 'number') return { factors: outcome, shift };
    const entry = entryOf(diagonal(A), outcome, widthOf(A));
    const where = `in row ${outcome} (counted from 0)`;
    const positive = rule.pivots === 'positive';
    if (modulus(entry) === 0)
      throw new SolveError('singular', `${title} met a zero diagonal ${where}. Use a direct solver, which pivots.`);
    if (positive && entry.re < 0)
      throw new SolveError('indefinite', `${title} met the negative diagonal ${entry.re} ${where}. Use incomplete LU.`);
    if (wanted === 'auto' && shift < LAST_SHIFT) continue;
    const advice = wanted === 'auto' ? 'Use a direct solver.' : 'Try a larger shift, or "auto".';
    throw new SolveError(
      positive ? 'indefinite' : 'singular',
      `${title} with shift ${shift} has no ${positive ? 'positive' : 'nonzero'} pivot ${where}. ${advice}`,
    );
  }
}

/** The sweeps as a bare inverse: their `improve` would be for the matrix of the factors, not for A. */
function expose(
  solver: Smoother,
  facts: { nonzeros: number; shift: number },
  mirror?: IncompleteFactors,
): IncompleteFactors {
  const { size, complex, traits, workspace } = solver;
  const self: IncompleteFactors = {
    size,
    complex,
    traits,
    workspace,
    ...facts,
    apply: (b, x) => solver.apply(b, x),
    adjoint: () => (traits.symmetric ? self : (mirror ??= expose(solver.adjoint(), facts, self))),
    dispose: () => solver.dispose(),
  };
  return self;
}

function incomplete(name: 'ic' | 'ilu', title: string, options: IncompleteLuOptions): IncompleteSolver {
  const { level, pattern, dropTolerance, modified = false, shift: wanted = 'auto' } = options;
  const bySize = dropTolerance !== undefined;
  if (level !== undefined) requireCount(level, 'level');
  if (wanted !== 'auto') requireNonNegative(wanted, 'shift');
  if (bySize) requireNonNegative(dropTolerance, 'dropTolerance');
  if (bySize && (name === 'ic' || level !== undefined || pattern)) {
    const hint = 'Give it to incomplete LU, without a level or a pattern.';
    throw new InputError('invalid-option', {
      key: 'dropTolerance',
      message: 'Entries are kept by size or by position, not both.',
      hint,
    });
  }
  return {
    name,
    prepare(A, context = {}) {
      const hermitian = inspect(A, context, title);
      if (name === 'ic' && !hermitian) {
        throw new SolveError(
          'indefinite',
          `${title} needs a symmetric (Hermitian) matrix, and this one is not. Use incomplete LU.`,
        );
      }
      const symmetric = name === 'ic' || (hermitian && !bySize && !pattern && !(modified && A.complex));
      const rule = {
        pattern: bySize ? undefined : patternFor(A, options, symmetric),
        dropTolerance: dropTolerance ?? 0,
        modified,
        pivots: name === 'ic' ? 'positive' : symmetric ? 'real' : 'any',
      } as const;
      const { factors, shift } = factorsOf(A, rule, wanted, title);
      if (symmetric) mirrorUpper(factors);
      const solver = sweeps(factors, { word: 'fb', hermitian: symmetric, title, workspace: context.workspace });
      return expose(solver, { nonzeros: factors.index.length, shift });
    },
  };
}

/**
 * Incomplete Cholesky, IC(k) (Meijerink and van der Vorst 1977), or modified IC (Gustafsson 1978), for Hermitian
 * positive definite matrices. A given pattern may be one triangle. Pivots are real, so the modified form of a complex
 * matrix keeps only the real parts of its row sums.
 */
export function incompleteCholesky(options: IncompleteCholeskyOptions = {}): IncompleteSolver {
  return incomplete('ic', 'Incomplete Cholesky', options);
}

/** Incomplete LU without pivoting: ILU(k), on a given pattern, or by threshold (Saad 1994). */
export function incompleteLu(options: IncompleteLuOptions = {}): IncompleteSolver {
  return incomplete('ilu', 'Incomplete LU', options);
}
