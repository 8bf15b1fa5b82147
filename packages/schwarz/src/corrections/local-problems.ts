import type { BlockRule, Choice, Inverse, LocalSolver, ParameterStrategy } from '@schwarzkit/core';
import { minMax } from '@schwarzkit/iteration';
import { directSolver, submatrix } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import type { Decomposition, LocalOperator, Subdomain } from '../decomposition/decomposition.js';
import { onAllRanks } from '../distributed/context.js';
import { lazy, pick } from '../distributed/indices.js';
import { neighbourhood } from '../distributed/neighbourhood.js';
import { inPlace } from './block-diagonal.js';
import { blockOperators } from './block-operators.js';
import { acceptTransmission, Conditions, type TransmissionSource } from './conditions.js';

export interface LocalOptions {
  /** Default: Dirichlet, the classical condition. */
  readonly transmission?: TransmissionSource;
  /** Tunes the parameters that the condition leaves free. Default: `minMax`. */
  readonly strategy?: ParameterStrategy;
  /** Default: a sparse factorization. */
  readonly solver?: LocalSolver;
  /** The coarse level that this will be joined to. The condition is then tuned for the modes that it leaves. */
  readonly coarse?: { readonly coarseSize: number };
}

/** One subdomain, ready to solve. */
export interface LocalProblem {
  readonly subdomain: Subdomain;
  /** The unknowns that it solves for, as positions in the subdomain's. */
  readonly kept: Int32Array;
  /** The same, by their numbers in the system. */
  readonly unknowns: Int32Array;
  readonly inverse: Inverse;
}

export interface LocalProblems {
  readonly problems: readonly LocalProblem[];
  /** Whether every local matrix is the system's own block, Rᵢ A Rᵢᵀ. */
  readonly classical: boolean;
  readonly choices: readonly Choice[];
}

/** The entries at the ascending positions `kept`; not a copy, if that is all of them. */
export function keptOf<T extends Int32Array | Float64Array>(values: T, kept: Int32Array): T {
  return kept.length === values.length ? values : pick(values, kept);
}

/** Collective. Gives the block Rᵢ A Rᵢᵀ of each of this rank's subdomains, without the rim. */
export function dirichletOperators(parts: Decomposition): (subdomain: Subdomain) => LocalOperator {
  const sets = parts.subdomains.map(({ unknowns }) => unknowns);
  const { halo, block } = parts.neighbourhood ?? neighbourhood(parts.matrix, sets);
  return ({ unknowns, interior }) => ({
    kept: interior,
    matrix: submatrix(block, halo.positions(keptOf(unknowns, interior))),
  });
}

/** Collective. Gives the operators in the way that the condition has: none, a form on the rim, or a matrix. */
function operatorsUnder(
  parts: Decomposition,
  conditions?: Conditions,
  rule?: BlockRule,
): (subdomain: Subdomain) => LocalOperator {
  if (!conditions) return dirichletOperators(parts);
  if (rule) return blockOperators(parts, rule, (blocks) => conditions.matrixFor(rule, blocks));
  return (subdomain) => subdomain.operatorWith(conditions.forSubdomain());
}

/** The share of the wavenumbers along an axis that the coarse level resolves. A bare matrix counts as a surface. */
function coarseShare({ matrix, problem }: Decomposition, { coarse }: LocalOptions): number {
  if (!coarse?.coarseSize) return 0;
  return (coarse.coarseSize / matrix.rowDistribution.total) ** (1 / (problem?.mesh.dimension ?? 2));
}

/** How to build each subdomain's operator, and the record of the condition, if there is one. */
export interface LocalOperators {
  readonly operatorOf: (subdomain: Subdomain) => LocalOperator;
  readonly conditions?: Conditions;
}

/** Collective. The operators under the transmission condition of `options`. */
export function localOperators(parts: Decomposition, options: LocalOptions): LocalOperators {
  const { transmission, strategy = minMax } = options;
  const system = { mesh: parts.problem !== undefined, complex: parts.matrix.complex, blocks: true };
  const accepted = transmission && acceptTransmission(transmission, system);
  const conditions = accepted && new Conditions(accepted, strategy, coarseShare(parts, options));
  return { operatorOf: operatorsUnder(parts, conditions, accepted?.blockRule), conditions };
}

/** Collective. Builds each subdomain's operator, and prepares its solver. */
export function localProblems(
  parts: Decomposition,
  options: LocalOptions = {},
  { operatorOf, conditions }: LocalOperators = localOperators(parts, options),
): LocalProblems {
  const { solver = directSolver() } = options;
  const { communicator, heap } = parts.matrix.context;
  const { problem } = parts;
  const everywhere = problem && lazy(() => problem.positions());

  const problems = collectively(communicator, () =>
    parts.subdomains.map((subdomain): LocalProblem => {
      communicator.throwIfCancelled();
      const { kept, matrix } = operatorOf(subdomain);
      // A condition may spoil what the system has, so the solver must then look for itself.
      const traits = !conditions && parts.matrix.traits.definite ? parts.matrix.traits : undefined;
      const { assembled } = subdomain;
      const positions = assembled && everywhere && (() => pick(everywhere(), pick(assembled.unknowns, kept), 3));
      const context = { workspace: heap, traits, positions };
      const inverse = inPlace(`Subdomain ${subdomain.id}`, () => solver.prepare(matrix, context));
      return { subdomain, kept, unknowns: keptOf(subdomain.unknowns, kept), inverse };
    }),
  );
  return {
    problems,
    classical: onAllRanks(communicator, !conditions?.modified),
    choices: conditions?.choices(communicator) ?? [],
  };
}
