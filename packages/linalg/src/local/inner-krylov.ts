import {
  isSolveError,
  type Inverse,
  type LocalSolver,
  type LocalSolverContext,
  type Solved,
  type SparseMatrix,
  type StopReason,
} from '@schwarzkit/core';
import { bicgstab } from '../krylov/bicgstab.js';
import { cg } from '../krylov/cg.js';
import { fgmres, gmres } from '../krylov/gmres.js';
import { richardson } from '../krylov/richardson.js';
import { Lease } from '../memory/lease.js';
import { requireCount, requireLength, requireNonNegative, requireOneOf, widthOf } from '../sparse/check.js';
import { matrixOperator, type MatrixOperator } from '../vectors/matrix-operator.js';
import { vectorOps } from '../vectors/vector-ops.js';
import { inspect } from './diagonal.js';
import type { LocalInverse } from './sweeps.js';

const METHODS = { cg, gmres, fgmres, bicgstab, richardson };

export interface InnerKrylovOptions {
  /** Default gmres, or fgmres if the preconditioner varies. */
  readonly method?: keyof typeof METHODS;
  readonly preconditioner?: LocalSolver;
  /** On ‖r‖ / ‖b‖. A function is read at each solve. Default 1e-6, or 0 beside an absolute tolerance. */
  readonly tolerance?: number | (() => number);
  /** On ‖r‖. A function is read at each solve. The looser of the two tolerances holds. */
  readonly absoluteTolerance?: number | (() => number);
  /** A budget: a solve that uses it up returns what it has. Without one, missing the tolerance throws. */
  readonly maxIterations?: number;
  readonly restart?: number;
}

/** Running totals. */
export interface InnerCounts {
  readonly iterations: number;
  readonly solves: number;
}

/** Its counts include those of its adjoint. */
export interface InnerInverse extends LocalInverse, InnerCounts {
  adjoint(): InnerInverse;
}

/** Its counts are over every matrix that it has prepared. */
export interface InnerKrylov extends LocalSolver, InnerCounts {
  prepare(matrix: SparseMatrix, context?: LocalSolverContext): InnerInverse;
}

function read(setting: number | (() => number), key: string): number {
  const value = typeof setting === 'function' ? setting() : setting;
  requireNonNegative(value, key);
  return value;
}

/** Solves each local problem by a Krylov method. That is no fixed linear map, so the outer method must be flexible. */
export function innerKrylov(options: InnerKrylovOptions = {}): InnerKrylov {
  const { method, preconditioner, absoluteTolerance = 0, maxIterations, restart } = options;
  const { tolerance = options.absoluteTolerance === undefined ? 1e-6 : 0 } = options;
  if (method !== undefined) requireOneOf(method, Object.keys(METHODS), 'method');
  if (typeof tolerance !== 'function') requireNonNegative(tolerance, 'tolerance');
  if (typeof absoluteTolerance !== 'function') requireNonNegative(absoluteTolerance, 'absoluteTolerance');
  if (maxIterations !== undefined) requireCount(maxIterations, 'maxIterations', 1);
  if (restart !== undefined) requireCount(restart, 'restart', 1);
  const tolerated: StopReason[] = maxIterations === undefined ? ['round-off'] : ['round-off', 'max-iterations'];

  function prepare(matrix: SparseMatrix, context: LocalSolverContext = {}): InnerInverse {
    const traits = { ...context.traits, symmetric: inspect(matrix, context, 'An inner iteration') };
    const lease = new Lease(context.workspace);
    const workspace = lease.heap;
    const ops = vectorOps(workspace);
    const length = widthOf(matrix) * matrix.rows;
    const [operator, approximation] = lease.guard(() => {
      const resident = lease.adoptMatrix(matrix);
      return [
        matrixOperator(resident, { workspace, traits }),
        preconditioner?.prepare(resident, { workspace, traits }),
      ] as const;
    });
    const iterate = METHODS[method ?? (approximation?.traits.variable ? 'fgmres' : 'gmres')];
    const counts = { iterations: 0, solves: 0 };

    function solve(A: MatrixOperator, B: Inverse | undefined, b: Float64Array): Solved {
      const absolute = read(absoluteTolerance, 'absoluteTolerance');
      const relative = Math.max(read(tolerance, 'tolerance'), absolute && Math.min(1, absolute / ops.norm(b) || 0));
      try {
        return iterate(A, b, { preconditioner: B, tolerance: relative, maxIterations, restart, workspace });
      } catch (error) {
        if (!isSolveError(error) || !tolerated.includes(error.code) || !error.report || !error.solution) throw error;
        return { solution: error.solution, report: error.report };
      }
    }

    function inverse(A: MatrixOperator, B: Inverse | undefined, mirror?: InnerInverse): InnerInverse {
      const self: InnerInverse = {
        size: matrix.rows,
        complex: matrix.complex,
        traits: { symmetric: false, definite: false, variable: true },
        workspace,
        get iterations() {
          return counts.iterations;
        },
        get solves() {
          return counts.solves;
        },
        apply(b, x) {
          const rhs = lease.input(b, length, 0, 'b');
          requireLength(x, length, 'x');
          // A NaN here is the outer iteration's failure, not bad input, so it is passed on for that to report.
          if (!Number.isFinite(ops.norm(rhs))) return void x.fill(NaN);
          const { solution, report } = solve(A, B, rhs);
          x.set(solution);
          for (const total of [counts, solver]) {
            total.iterations += report.iterations;
            total.solves++;
          }
        },
        adjoint: () => (mirror ??= inverse(A.adjoint(), B?.adjoint(), self)),
        dispose() {
          approximation?.dispose?.();
          operator.dispose();
          lease.end();
        },
      };
      return self;
    }
    return inverse(operator, approximation);
  }

  const solver = { name: 'krylov', iterations: 0, solves: 0, prepare };
  return solver;
}
