import {
  InputError,
  type Inverse,
  type Solved,
  SolveError,
  type SolveReport,
  type SparseMatrix,
  type Traits,
  type Workspace,
} from '@schwarzkit/core';
import { graphOf } from '@schwarzkit/graph';
import { borrowHeap, type Heap } from '../memory/heap.js';
import { requireLength, requireNonNegative, requireOneOf, widthOf } from '../sparse/check.js';
import { checkSquare } from './entries.js';
import type { FactorMethod } from './factors.js';
import { adjointOf } from './heap-factors.js';
import type { Inertia } from './inertia.js';
import { checkOrdering, orderGraph, type Ordering } from './ordering.js';
import { refine, type Refined } from './refinement.js';
import { checkMethod, computeFactors, type Factored, KeptPattern, type Request } from './strategy.js';

/** How to factorize. */
export interface FactorizeOptions {
  /** `auto`, the default, takes the first of Cholesky, LDLᵀ and LU that suits the matrix. */
  readonly method?: FactorMethod | 'auto';
  readonly ordering?: Ordering;
  /** Holds the factors. Without one, the factorization owns its memory. */
  readonly workspace?: Workspace;
  /** A matrix that is said to be symmetric may miss that by 1e-10, not just by rounding. */
  readonly traits?: Partial<Traits>;
}

/** How to judge a direct solve. */
export interface RefinementOptions {
  /** The largest ‖b − A x‖₂ / ‖b‖₂ that counts as success; 1e-8 by default. Refinement goes on to round-off. */
  readonly tolerance?: number;
  /** Whether a solve that misses the tolerance throws a SolveError (the default) or returns its report. */
  readonly onFailure?: 'throw' | 'return';
}

/** The factors of a matrix. `apply` is the bare substitution. */
export interface Factorization extends Inverse {
  readonly method: FactorMethod;
  /** The entries stored: those of L, or of L and U, with the diagonal once. */
  readonly nonzeros: number;
  /** Given by Cholesky and LDLᵀ for a real symmetric or Hermitian matrix. */
  readonly inertia: Inertia | undefined;
  /** Solves with iterative refinement, and reports the true residual. */
  solve(b: ArrayLike<number>, options?: RefinementOptions): Solved;
  /** The bare substitution for right-hand sides that are stored one after another. */
  solveMany(B: Float64Array): Float64Array;
  /** Factorizes new values on the same pattern, without ordering again. If it throws, the old factors remain. */
  refactorize(A: SparseMatrix): void;
  dispose(): void;
}

function checkFinite(values: ArrayLike<number>, key: string): void {
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    throw new InputError('not-finite', { key, message: `Entry ${i} of the right-hand side is ${values[i]}.` });
  }
}

/** Throws unless b and the options suit a solve with A. */
export function checkSolve(A: SparseMatrix, b: ArrayLike<number>, { tolerance, onFailure }: RefinementOptions): void {
  requireLength(b, widthOf(A) * A.rows, 'b');
  checkFinite(b, 'b');
  if (tolerance !== undefined) requireNonNegative(tolerance, 'tolerance');
  if (onFailure !== undefined) requireOneOf(onFailure, ['throw', 'return'], 'onFailure');
}

function describeFailure({ reason, residual }: Refined, tolerance: number): string {
  if (reason === 'not-finite') return 'The solution overflows double precision. Rescale the system.';
  const ending = `The direct solve reached relative residual ${residual.toExponential(1)} (wanted ${tolerance}).`;
  return reason === 'round-off'
    ? `${ending} Double precision allows no less for this system: loosen the tolerance or rescale the equations.`
    : `${ending} Refinement stopped improving it: the matrix is close to singular.`;
}

class KeptFactorization implements Factorization {
  readonly size: number;
  readonly complex: boolean;
  private matrix: SparseMatrix;
  private current: Factored;

  constructor(
    A: SparseMatrix,
    private readonly pattern: KeptPattern,
    private readonly request: Request,
    private readonly heap: Heap,
    private readonly ownsHeap: boolean,
  ) {
    this.size = A.rows;
    this.complex = A.complex;
    this.current = computeFactors(A, pattern, heap, request);
    this.matrix = pattern.copyOf(A);
  }

  get method(): FactorMethod {
    return this.current.factors.method;
  }

  get nonzeros(): number {
    return this.current.factors.nonzeros;
  }

  get inertia(): Inertia | undefined {
    return this.current.factors.inertia;
  }

  get traits(): Traits {
    return this.current.factors.traits;
  }

  apply(b: Float64Array, x: Float64Array): void {
    this.current.factors.apply(b, x);
  }

  adjoint(): Inverse {
    return adjointOf(this, (b, x) => this.current.factors.applyAdjoint(b, x));
  }

  solve(b: ArrayLike<number>, options: RefinementOptions = {}): Solved {
    this.current.factors.checkLive();
    checkSolve(this.matrix, b, options);
    const { tolerance = 1e-8, onFailure = 'throw' } = options;
    const rhs = new Float64Array(b);
    let refined = refine(this.matrix, this, rhs, tolerance);
    if (refined.reason === 'stagnation' && this.current.relaxed) {
      this.replace(this.matrix, true);
      refined = refine(this.matrix, this, rhs, tolerance);
    }

    const { solution, reason, residual, history } = refined;
    const { choices } = this.current;
    const converged = reason === 'tolerance';
    const report: SolveReport = {
      method: this.method,
      converged,
      reason,
      iterations: history.length - 1,
      residual,
      history,
      choices,
    };
    if (converged || onFailure === 'return') return { solution, report };
    throw new SolveError(reason, describeFailure(refined, tolerance), { report, solution });
  }

  solveMany(B: Float64Array): Float64Array {
    const { factors } = this.current;
    if (B?.length !== 0 && B?.length % factors.length !== 0) {
      throw new InputError('size-mismatch', {
        key: 'B',
        message: `${B?.length} numbers are not whole right-hand sides of ${factors.length} each.`,
      });
    }
    checkFinite(B, 'B');
    const X = new Float64Array(B);
    factors.applyToColumns(X);
    return X;
  }

  refactorize(A: SparseMatrix): void {
    this.current.factors.checkLive();
    checkSquare(A);
    if (A.complex !== this.complex || !this.pattern.fits(A)) {
      throw new InputError('pattern-changed', {
        message: 'The matrix differs from the one first factorized in its pattern, or in being real or complex.',
        hint: 'Store zeros to keep the pattern, or call factorize.',
      });
    }
    this.replace(A, false);
    this.matrix = this.pattern.copyOf(A);
  }

  dispose(): void {
    this.current.factors.dispose();
    if (this.ownsHeap && !this.heap.disposed) this.heap.dispose();
  }

  private replace(A: SparseMatrix, strict: boolean): void {
    const next = computeFactors(A, this.pattern, this.heap, { ...this.request, strict });
    this.current.factors.dispose();
    this.current = next;
  }
}

/** Factorizes a square matrix. Throws a SolveError if it is `singular`, or `indefinite` when Cholesky was asked for. */
export function factorize(A: SparseMatrix, options: FactorizeOptions = {}): Factorization {
  const { method = 'auto', ordering = 'auto', workspace, traits } = options;
  checkSquare(A);
  checkMethod(method);
  checkOrdering(ordering, A.rows);
  const pattern = new KeptPattern(A, typeof ordering === 'string' ? ordering : Int32Array.from(ordering));
  const { heap, owned } = borrowHeap(workspace);
  try {
    return new KeptFactorization(A, pattern, { method, traits }, heap, owned);
  } catch (error) {
    if (owned) heap.dispose();
    throw error;
  }
}

/**
 * The entries of L and the operations of a Cholesky factorization on the pattern of A + Aᵀ, from ordering and counting
 * alone. LU needs twice as many of each. Delayed pivots and the zeros inside supernodes add a little.
 */
export function estimateFactorization(
  A: SparseMatrix,
  { ordering = 'auto' }: Pick<FactorizeOptions, 'ordering'> = {},
): { nonzeros: number; flops: number } {
  checkSquare(A);
  checkOrdering(ordering, A.rows);
  const { nonzeros, flops } = orderGraph(graphOf(A), ordering).tree;
  return { nonzeros, flops };
}
