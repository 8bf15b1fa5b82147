import { InputError } from '@schwarzkit/core';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { requireOneOf } from '../sparse/check.js';
import { withOperators, type Operand } from '../vectors/operands.js';
import { conclude, settle, type EigenOptions, type Eigenpairs, type Settings } from './options.js';
import { NOISE, Space } from './space.js';

const STEPS_BETWEEN_CHECKS = 10;
/** A Ritz value is surely short of the cut-off once its residual is this fraction of the distance. */
const CLEAR = 1e-5;
const TOLERATED_ASYMMETRY = 1e-3;

export interface LanczosOptions extends EigenOptions {
  /** Which end of the spectrum, by signed value. Default largest. */
  readonly which?: 'largest' | 'smallest';
  /** Finds every eigenvalue beyond this, towards that end; at most `count`, if that is given. */
  readonly threshold?: number;
  /** A Hermitian positive definite B. The eigenpairs are then those of B A, with norms in the inner product of B⁻¹. */
  readonly preconditioner?: Operand;
}

/** Values are multiplied by `sign`, so that the wanted ones are always the largest. */
interface Goal extends Settings {
  readonly sign: number;
  readonly threshold: number;
}

interface Estimate {
  readonly value: number;
  readonly residual: number;
}

interface Ritz extends Estimate {
  readonly y: number[];
}

/** The eigenpairs of the projection, given by its lower triangle, with `beta` the coupling to the next vector. */
function ritzPairs(lower: number[][], beta: number, sign: number): Ritz[] {
  const size = lower.length;
  const H = new Matrix(lower.map((_, i) => lower.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)])));
  const unit = Math.max(H.max(), -H.min()) || 1;
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(H.div(unit), { assumeSymmetric: true });
  return realEigenvalues
    .map((value, k) => {
      const y = eigenvectorMatrix.getColumn(k);
      return { value: sign * unit * value, residual: Math.abs(beta * y[size - 1]), y };
    })
    .sort((a, b) => b.value - a.value);
}

/** Symmetry predicts all of a new column but its diagonal. */
function requireSymmetric({ width, scale }: Space, column: Float64Array, predicted: number[]): void {
  const worst = column.reduce((most, value, k) => {
    const expected = k % width === 1 ? 0 : (predicted[k / width] ?? value);
    return Math.max(most, Math.abs(value - expected));
  }, 0);
  if (worst <= TOLERATED_ASYMMETRY * scale) return;
  throw new InputError('not-symmetric', {
    message: 'Lanczos needs symmetric (Hermitian) operators, and these are not.',
    hint: 'Use arnoldi.',
  });
}

/**
 * One thick-restart run (Wu and Simon 2000), from the last vector of the space and orthogonal to the `locked` ones
 * before it. Leaves behind those the vectors of the wanted pairs that it found.
 */
function search(space: Space, locked: readonly Estimate[], goal: Goal): { found: Estimate[]; converged: boolean } {
  const { count, tolerance, sign } = goal;
  const first = locked.length;
  const rivals = locked.map(({ value }) => value).sort((a, b) => b - a);
  const margin = (value: number): number => Math.max(tolerance * Math.abs(value), NOISE * space.scale);
  /** What Ritz value k must exceed to be wanted. */
  const cutOff = (k: number): number => {
    if (k >= count) return Infinity;
    const rival = rivals.at(count - 1 - k);
    return Math.max(goal.threshold, rival === undefined ? -Infinity : rival + margin(rival));
  };
  const coefficients = ({ y }: Ritz): number[] => (space.width === 1 ? y : y.flatMap((value) => [value, 0]));
  let lower: number[][] = [];
  let coupling: number[] = [];
  let limit = goal.basisSize;

  for (let steps = 1; ; steps++) {
    const { h, norm } = space.expand();
    const column = h.subarray(space.width * first);
    requireSymmetric(space, column, coupling);
    const size = lower.push([...coupling, column[space.width * lower.length]]);
    coupling = lower.map((_, k) => (k === size - 1 ? norm : 0));
    const spent = space.iterations >= goal.maxIterations;
    if (norm > 0 && !spent && size < limit && steps % STEPS_BETWEEN_CHECKS !== 0) continue;

    const pairs = ritzPairs(lower, norm, sign);
    const wanted = pairs.filter(({ value }, k) => value > cutOff(k));
    const settled = ({ value, residual }: Ritz): boolean => residual <= margin(value);
    const converged =
      wanted.length > 0
        ? wanted.every(settled)
        : settled(pairs[0]) || pairs[0].residual <= CLEAR * (cutOff(0) - pairs[0].value);
    if (converged || spent) {
      space.rotate(first, size, wanted.map(coefficients));
      space.truncate(first + wanted.length);
      return { found: wanted.map(({ value, residual }) => ({ value, residual })), converged };
    }
    limit = Math.max(limit, 2 * wanted.length + STEPS_BETWEEN_CHECKS);
    if (size < limit) continue;
    const kept = pairs.slice(0, wanted.length + Math.floor((size - wanted.length) / 3) || 1);
    space.rotate(first, size, kept.map(coefficients));
    lower = kept.map(({ value }, i) => Array.from({ length: i + 1 }, (_, j) => (j === i ? sign * value : 0)));
    coupling = kept.map(({ y }) => norm * y[size - 1]);
  }
}

/**
 * Extreme eigenpairs of a Hermitian A, or of B A. For the pencil M x = λ K x, pass M, which may be semidefinite, and
 * K⁻¹ as the preconditioner; the vectors are then K-orthonormal. One start sees a multiple eigenvalue once, so the
 * search is repeated, with what it has found deflated, until it finds nothing more that is wanted.
 */
export function lanczos(A: Operand, options: LanczosOptions = {}): Eigenpairs<number> {
  const { which = 'largest', threshold, preconditioner, communicator, workspace } = options;
  requireOneOf(which, ['largest', 'smallest'], 'which');
  if (threshold !== undefined && !Number.isFinite(threshold)) {
    throw new InputError('invalid-option', {
      key: 'threshold',
      message: `Expected a finite number, got ${threshold}.`,
    });
  }
  const settings = settle(options);
  const sign = which === 'largest' ? 1 : -1;
  return withOperators({ A, preconditioner }, workspace, ([operator, B], lease) => {
    const space = new Space(operator, B, lease, communicator, settings.seed);
    if (threshold === undefined) space.requireRoomFor(settings.count);
    const count = threshold === undefined ? settings.count : (options.count ?? space.dimension);
    const goal = { ...settings, count, sign, threshold: threshold === undefined ? -Infinity : sign * threshold };
    const locked: Estimate[] = [];
    let converged = true;
    while (converged && !(count === 1 && locked.length > 0) && space.addRandom()) {
      const outcome = space.iterations < goal.maxIterations ? search(space, locked, goal) : undefined;
      converged = outcome?.converged ?? false;
      if (!outcome?.found.length) break;
      locked.push(...outcome.found);
    }
    const order = [...locked.keys()].sort((i, j) => locked[j].value - locked[i].value).slice(0, count);
    const result = {
      values: order.map((k) => sign * locked[k].value),
      vectors: order.map((k) => space.v[k].slice()),
      residuals: order.map((k) => locked[k].residual),
      converged,
      iterations: space.iterations,
    };
    return conclude('Lanczos', result, settings);
  });
}

export interface SpectrumBounds {
  readonly smallest: number;
  readonly largest: number;
  /** Their ratio, or Infinity unless the spectrum is on one side of zero. */
  readonly condition: number;
  readonly converged: boolean;
}

/** Both ends of the spectrum of a Hermitian A or of B A, approached from inside. The default tolerance is 1e-4. */
export function spectrumBounds(
  A: Operand,
  options: Omit<LanczosOptions, 'which' | 'threshold' | 'count'> = {},
): SpectrumBounds {
  const { tolerance = 1e-4 } = options;
  const [low, high] = (['smallest', 'largest'] as const).map((which) => lanczos(A, { ...options, tolerance, which }));
  const [smallest, largest] = [low.values[0], high.values[0]];
  const condition = smallest > 0 ? largest / smallest : largest < 0 ? smallest / largest : Infinity;
  return { smallest, largest, condition, converged: low.converged && high.converged };
}
