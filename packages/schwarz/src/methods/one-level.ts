// Notation: Rᵢ picks the unknowns of subdomain i, Ãᵢ is its matrix under the transmission condition, and the weights Dᵢ
// sum to one. Source: St-Cyr, Gander and Thomas, SIAM J. Sci. Comput. 29 (2007), 2402-2425.
import { InputError } from '@schwarzkit/core';
import { blockDiagonal } from '../corrections/block-diagonal.js';
import { colourSets } from '../corrections/colours.js';
import { sequence } from '../corrections/combinators.js';
import { subspaceCorrection, type Correction, type Subspace } from '../corrections/correction.js';
import { keptOf, localProblems, type LocalOptions, type LocalProblem } from '../corrections/local-problems.js';
import type { Decomposition, Subdomain } from '../decomposition/decomposition.js';
import { coreWeights, gradedWeights, ownerWeights, rampWeights } from '../decomposition/overlap-weights.js';
import { lazy, range } from '../distributed/indices.js';
import { Stack } from '../distributed/stack.js';

/**
 * `owner` takes each unknown from the one subdomain that owns it, and `core` in equal shares from the parts that meet
 * there. `smooth` blends them across the overlap, and `ramp` does so along a straight line.
 */
export type Weighting = 'owner' | 'core' | 'smooth' | 'ramp';

function stackOf({ matrix }: Decomposition, problems: readonly LocalProblem[]): Stack {
  return new Stack(
    matrix.context,
    matrix.rowDistribution,
    problems.map(({ unknowns }) => unknowns),
  );
}

/** Up to this degree a cell has so few nodes across it that one weight serves for all inside. */
const LEVEL_DEGREE = 3;

function smoothProfile({ problem }: Decomposition): (subdomain: Subdomain) => Float64Array {
  if (!problem || problem.degree <= LEVEL_DEGREE) return ({ depth }) => depth;
  const positions = lazy(() => problem.positions());
  return (subdomain) => gradedWeights(subdomain, problem, positions());
}

function weightsOf(parts: Decomposition, problems: readonly LocalProblem[], weighting: Weighting): Float64Array[] {
  if (weighting !== 'owner') {
    const profile = { core: coreWeights, smooth: smoothProfile(parts), ramp: rampWeights }[weighting];
    const weights = problems.map(({ subdomain, kept }) => keptOf(profile(subdomain, parts.problem), kept));
    return stackOf(parts, problems).normalize(weights);
  }
  return problems.map(({ subdomain, kept }) => keptOf(ownerWeights(subdomain), kept));
}

/** Σ Rᵢᵀ Dᵢ Ãᵢ⁻¹ Rᵢ over the given problems, with Dᵢ = I unless there are weights. */
function inParallel(
  parts: Decomposition,
  problems: readonly LocalProblem[],
  { weights, ...rest }: { weights?: readonly Float64Array[] } & Partial<Omit<Subspace, 'solver'>>,
): Correction {
  const { matrix } = parts;
  const stack = stackOf(parts, problems);
  return subspaceCorrection(matrix, {
    restriction: stack.restriction(),
    solver: blockDiagonal(
      matrix.context,
      problems.map(({ inverse }) => inverse),
    ),
    prolongation: weights && stack.restriction(weights).adjoint(),
    ...rest,
  });
}

/** Without overlap a subdomain changes rows that it owns, and the iteration no longer has the right limit (3.7). */
function needOverlap({ overlap, count }: Decomposition, { transmission }: LocalOptions, method: string): void {
  if (overlap > 0 || count === 1 || !transmission) return;
  throw new InputError('needs-overlap', {
    key: 'overlap',
    message: `${method} with the condition "${transmission.name}" needs subdomains that overlap.`,
    hint: 'Set overlap to 1 or more.',
  });
}

/** AS: B = Σ Rᵢᵀ Ãᵢ⁻¹ Rᵢ. Symmetric, so it suits CG; it counts the overlap twice, so it does not converge alone. */
export function additiveSchwarz(parts: Decomposition, options: LocalOptions = {}): Correction {
  needOverlap(parts, options, 'Additive Schwarz');
  const { problems, choices } = localProblems(parts, options);
  return inParallel(parts, problems, { choices });
}

/**
 * RAS, and with a transmission condition ORAS (3.4): B = Σ Rᵢᵀ Dᵢ Ãᵢ⁻¹ Rᵢ. Not symmetric. RAS takes the `owner`'s
 * values by default. ORAS blends them, since its local solutions jump by more, above all across ragged cuts.
 */
export function restrictedSchwarz(
  parts: Decomposition,
  options: LocalOptions & { readonly weights?: Weighting } = {},
): Correction {
  needOverlap(parts, options, 'Restricted Schwarz');
  const { problems, classical, choices } = localProblems(parts, options);
  const weights = weightsOf(parts, problems, options.weights ?? (classical ? 'owner' : 'smooth'));
  return inParallel(parts, problems, { weights, choices });
}

/**
 * Additive Schwarz with harmonic extension: B = Σ Rᵢᵀ Aᵢ⁻¹ Dᵢ Rᵢ. The weights, by default a `ramp`, act on the residual,
 * and the corrections are added in full. For a symmetric matrix it is the adjoint of RAS.
 */
export function harmonicSchwarz(
  parts: Decomposition,
  { solver, weights = 'ramp' }: Pick<LocalOptions, 'solver'> & { readonly weights?: Weighting } = {},
): Correction {
  const { problems, choices } = localProblems(parts, { solver });
  const stack = stackOf(parts, problems);
  const restriction = stack.restriction(weightsOf(parts, problems, weights));
  return inParallel(parts, problems, { restriction, prolongation: stack.restriction().adjoint(), choices });
}

export interface SweepOptions extends LocalOptions {
  /**
   * `colours` solves uncoupled subdomains at once; `natural` takes them one by one, in the order of their numbers.
   * `odd-even` takes every second one and then the rest, which suits a chain.
   */
  readonly order?: 'colours' | 'natural' | 'odd-even';
  /** Restricts each update, as RAS does. Default: a subdomain updates all of its unknowns. */
  readonly weights?: Weighting;
}

/**
 * MS, and with a transmission condition OMS (3.13): x += Rᵢᵀ Dᵢ Ãᵢ⁻¹ Rᵢ (b − A x) for each subdomain in turn.
 * Dᵢ = I, unless `weights` make it the restricted method, RMS.
 */
export function multiplicativeSchwarz(parts: Decomposition, options: SweepOptions = {}): Correction {
  if (options.weights) needOverlap(parts, options, 'Restricted multiplicative Schwarz');
  const { problems, choices } = localProblems(parts, options);
  const weights = options.weights && weightsOf(parts, problems, options.weights);
  const period = options.order === 'odd-even' ? Math.min(2, parts.count) : parts.count;
  const { count, colourOf } =
    options.order === 'natural' || options.order === 'odd-even'
      ? { count: period, colourOf: problems.map(({ subdomain }) => subdomain.id % period) }
      : colourSets(
          parts.matrix,
          problems.map(({ unknowns }) => unknowns),
        );
  const steps = Array.from(range(count), (colour) => {
    const inColour = (_: unknown, k: number): boolean => colourOf[k] === colour;
    return inParallel(parts, problems.filter(inColour), {
      weights: weights?.filter(inColour),
      narrow: count > 1,
      choices,
    });
  });
  return sequence(...steps);
}
