import type { DiscreteProblem, SolvableProblem, SparseMatrix } from '@schwarzkit/core';
import { once } from '../memoize.js';
import { solutionOf, type FiniteElementSolution } from '../solution/solution.js';
import type { Space } from '../space/space.js';
import { Assembler } from './assembler.js';
import type { Formulation } from './formulation.js';
import { freezer } from './frozen.js';
import { traceAssembler } from './trace.js';
import { unknownsOf } from './unknowns.js';

/** A problem on a finite element space. */
export interface FiniteElementProblem extends SolvableProblem {
  readonly space: Space;
  solution(unknowns: Float64Array): FiniteElementSolution;
}

/** The problem that a formulation poses. Whatever evaluates its coefficients runs inside `guard`. */
export function problemOf(
  formulation: Formulation,
  findTraits: () => DiscreteProblem['traits'],
  guard: <T>(work: () => T) => T = (work) => work(),
): FiniteElementProblem {
  const { space, kind, constraints, layout } = formulation;
  const assembler = new Assembler(formulation);
  const traits = once(() => guard(findTraits));
  const { cellUnknowns, ...unknowns } = unknownsOf(layout);
  const freeze = once(() => freezer(layout, formulation.view));
  const trace = once(() => traceAssembler(formulation));
  return {
    space,
    mesh: space.mesh,
    degree: space.degree,
    size: constraints.size,
    complex: kind.parts === 2,
    ...unknowns,
    get traits() {
      return traits();
    },
    get cellUnknowns() {
      return cellUnknowns();
    },
    assemble: (cells) => guard(() => assembler.assemble(cells, traits().symmetric)),
    assembleTrace: (facets, formOn, unknowns) => trace()(facets, formOn, unknowns),
    frozenModel: (cell, side) => guard(() => freeze()(cell, side)),
    solution: (unknowns) => solutionOf(formulation, unknowns),
  };
}

/** The whole system A x = b of a problem. */
export function assemble(problem: DiscreteProblem): { matrix: SparseMatrix; rhs: Float64Array } {
  const { matrix, rhs } = problem.assemble();
  return { matrix, rhs };
}
