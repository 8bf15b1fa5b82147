import { InputError, suggest, type Choice, type SparseMatrix } from '@schwarzkit/core';
import { diagonal, directSolver } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { coarseCorrection, type LevelSolver } from '../coarse/coarse-correction.js';
import { coarseSolver } from '../coarse/coarse-space.js';
import { blockDiagonal, inPlace } from '../corrections/block-diagonal.js';
import { sequence, sum } from '../corrections/combinators.js';
import { subspaceCorrection, type Correction } from '../corrections/correction.js';
import { blank } from '../distributed/rows.js';
import { agreementOn, type Agreement } from './agreement.js';
import { classesAround, type InterfaceClass, type InterfaceKind, type PlacedClass } from './classes.js';
import { cleanMotions, completeConstraints, primalClasses, type PrimalClass } from './constraints.js';
import { neumannSolver } from './neumann.js';
import { primalBasis } from './primal-basis.js';
import { weightedRestriction, type InterfaceScaling, type ScalingName } from './scalings.js';
import type { Substructuring } from './substructures.js';

const KINDS: readonly InterfaceKind[] = ['vertex', 'edge', 'face'];

/** What BDDC keeps continuous, and how it averages the rest. */
export interface BddcOptions {
  /** The classes whose averages are continuous. Default: all. Others are added where a subdomain could move freely. */
  readonly constraints?: readonly InterfaceKind[];
  /** Default: `stiffness`. */
  readonly scaling?: ScalingName | InterfaceScaling;
  /** Solves the coarse problem. By default a small one is factorized, and a large one gets multigrid. */
  readonly coarse?: LevelSolver;
}

/** Cᵢ: a row for each average around a subdomain. */
function constraintMatrix(around: readonly PlacedClass<PrimalClass>[], columns: number): SparseMatrix {
  const rows = around.reduce((total, one) => total + one.class.count, 0);
  const entries = around.reduce((total, one) => total + one.class.averages.length, 0);
  const matrix = blank(rows, entries, { columns, complex: false });
  let row = 0;
  for (const { class: primal, places } of around) {
    matrix.values.set(primal.averages, matrix.start[row]);
    for (let j = 0; j < primal.count; j++, row++) {
      matrix.index.set(places, matrix.start[row]);
      matrix.start[row + 1] = matrix.start[row] + places.length;
    }
  }
  return matrix;
}

function describe(primal: readonly PrimalClass[], wanted: readonly InterfaceClass[], { sum, owns }: Agreement): Choice {
  const own = primal.filter(owns);
  const tally = KINDS.map((kind) => `${sum(own.filter((one) => one.kind === kind).length)} ${kind}`).join(', ');
  const added = sum(own.length - wanted.filter(owns).length);
  return {
    what: 'coarse.size',
    value: sum(own.reduce((total, { count }) => total + count, 0)),
    why: `averages on ${tally} classes${added > 0 ? `, of which ${added} were added so that no subdomain floats` : ''}`,
  };
}

/**
 * Collective. Balancing domain decomposition by constraints (Dohrmann, SIAM J. Sci. Comput. 25, 2003). Between two
 * rounds of Dirichlet solves, it solves on subdomains that are joined only by some averages Cᵢ w, and averages the result:
 *
 *     M = Σ Rᵢᵀ Dᵢ Nᵢ Dᵢᵀ Rᵢ + P (Σ Φᵢᵀ Kᵢ Φᵢ)⁻¹ Pᵀ,   P = Σ Rᵢᵀ Dᵢ Φᵢ.
 *
 * Nᵢ solves the Neumann problem with Cᵢ w = 0, and Φᵢ has the least energy with Cᵢ Φᵢ = I. The eigenvalues lie between
 * 1 and c (1 + log H/h)², whatever the number of subdomains and the jumps of the coefficient between them.
 */
export function bddc(structure: Substructuring, options: BddcOptions = {}): Correction {
  const { constraints = KINDS, scaling, coarse = coarseSolver } = options;
  for (const kind of constraints) {
    if (KINDS.includes(kind)) continue;
    const hint = suggest(kind, KINDS);
    throw new InputError('invalid-option', { key: 'constraints', message: `Unknown kind of class "${kind}".`, hint });
  }
  const { system, problem, substructures, interior } = structure;
  const { matrix } = system;
  const { context } = matrix;
  const restriction = weightedRestriction(structure, scaling);

  const classes = structure.classes();
  const motions = cleanMotions(problem.nearNullSpace());
  const wanted = classes.filter(({ kind }) => constraints.includes(kind));
  const stiffness = system.gather(diagonal(matrix.inner));
  const agreement = agreementOn(structure);
  const primal = primalClasses(completeConstraints(classes, wanted, motions, agreement), motions, stiffness, agreement);
  const around = classesAround(primal, substructures);

  const solver = directSolver();
  const solvers = collectively(context.communicator, () =>
    substructures.map((one, s) =>
      inPlace(`Subdomain ${one.id}`, () =>
        neumannSolver(context, one, solver, constraintMatrix(around[s], one.shared.length)),
      ),
    ),
  );
  const local = subspaceCorrection(matrix, {
    restriction,
    solver: blockDiagonal(context, solvers),
    choices: [describe(primal, wanted, agreement)],
  });
  const basis = primalBasis(structure, { primal, around, solvers, motions }, restriction.adjoint());
  return sequence(interior, sum(local, coarseCorrection(system, basis, coarse)), interior);
}
