import { SolveError, type Communicator, type Workspace } from '@schwarzkit/core';
import { brief } from '../krylov/failure.js';
import { requireCount, requireOneOf, requirePositive } from '../sparse/check.js';

export interface EigenOptions {
  /** How many eigenpairs. Default 1. */
  readonly count?: number;
  /** On ‖A x − λ x‖ / |λ| for a unit x, down to the round-off of the largest eigenvalue. Default 1e-8. */
  readonly tolerance?: number;
  /** The most applications of the operator that build the space. Default 10,000. */
  readonly maxIterations?: number;
  /** The vectors held between restarts. Default 40; raised as the number of wanted pairs requires. */
  readonly basisSize?: number;
  /** Of the random start. Default 1. */
  readonly seed?: number;
  /** With several ranks, vectors are this rank's share and the operators do their own exchange. */
  readonly communicator?: Communicator;
  readonly workspace?: Workspace;
  /** Whether missing the tolerance throws a SolveError (the default) or returns the estimates so far. */
  readonly onFailure?: 'throw' | 'return';
}

export interface Eigenpairs<Value> {
  /** The most extreme first. */
  readonly values: Value[];
  readonly vectors: Float64Array[];
  /** ‖A x − λ x‖ for each unit vector x. */
  readonly residuals: number[];
  readonly converged: boolean;
  readonly iterations: number;
}

export type Settings = Required<Omit<EigenOptions, 'communicator' | 'workspace'>>;

export function settle(options: EigenOptions): Settings {
  const {
    count = 1,
    tolerance = 1e-8,
    maxIterations = 10_000,
    basisSize = 40,
    seed = 1,
    onFailure = 'throw',
  } = options;
  requireCount(count, 'count', 1);
  requirePositive(tolerance, 'tolerance');
  requireCount(maxIterations, 'maxIterations', 1);
  requireCount(basisSize, 'basisSize', 2);
  requireCount(seed, 'seed');
  requireOneOf(onFailure, ['throw', 'return'], 'onFailure');
  return { count, tolerance, maxIterations, basisSize, seed, onFailure };
}

/** Returns the result, unless it did not converge and the caller wants that thrown. */
export function conclude<Value>(
  title: string,
  result: Eigenpairs<Value>,
  { tolerance, onFailure }: Settings,
): Eigenpairs<Value> {
  if (result.converged || onFailure === 'return') return result;
  const worst = result.residuals.reduce((a, b) => Math.max(a, b), 0);
  throw new SolveError(
    'max-iterations',
    `${title} had not settled the wanted eigenvalues after ${result.iterations} iterations, with residuals up to ` +
      `${brief(worst)} (wanted ${brief(tolerance)} of each eigenvalue). Try a larger maxIterations or basisSize, ` +
      'a looser tolerance, or the inverse of a shifted matrix.',
  );
}
