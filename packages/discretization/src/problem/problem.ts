import {
  InputError,
  type DiscreteProblem,
  type Model,
  type SolvableProblem,
  type SparseMatrix,
} from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import { describePosition } from '../integration/cell-point.js';
import { CellSystem } from '../integration/cell-system.js';
import { once } from '../memoize.js';
import { solutionOf, type FiniteElementSolution } from '../solution/solution.js';
import { functionPositions } from '../space/positions.js';
import type { Space } from '../space/space.js';
import { Assembler, cellUnknowns } from './assembler.js';
import { floatingPiece, type FloatingPiece } from './floating.js';
import { Formulation } from './formulation.js';
import { freezer } from './frozen.js';
import { traceAssembler } from './trace.js';
import { traitsOf } from './traits.js';

/** A problem on a finite element space. */
export interface FiniteElementProblem extends SolvableProblem {
  readonly space: Space;
  solution(unknowns: Float64Array): FiniteElementSolution;
}

/** A trial run integrates cells until their matrices have had this many entries. */
const TRIAL_ENTRIES = 5000;

/** Integrates a spread of cells and facets, so that most faults in forms and coefficients show before any solve. */
function trialRun({ space, kind, terms, boundaries }: Formulation): void {
  const system = new CellSystem(space, kind);
  const stride = (count: number): number => Math.ceil((count * space.element(0).size ** 2) / TRIAL_ENTRIES);
  for (let cell = 0, count = cellCount(space.mesh); cell < count; cell += stride(count)) {
    system.begin(cell);
    system.add(terms);
  }
  for (const { natural, terms } of boundaries) {
    for (let k = 0; k < natural.cells.length; k += stride(natural.cells.length)) {
      system.begin(natural.cells[k]);
      system.add(terms, natural.sides[k]);
    }
  }
}

/** Calls `visit` with each unknown, its basis function and its component. */
function forEachUnknown(
  { kind: { components }, constraints: { unknownOf } }: Formulation,
  visit: (unknown: number, basisFunction: number, component: number) => void,
): void {
  for (let k = 0; k < unknownOf.length; k++) {
    if (unknownOf[k] >= 0) visit(unknownOf[k], Math.floor(k / components), k % components);
  }
}

/** Constants, and for a vector field the rotations about the mean of the nodes. They leave modes at zero. */
function rigidMotions(formulation: Formulation, positions: () => Float64Array): Float64Array[] {
  const { space, kind, constraints } = formulation;
  const { start, index } = space.cellFunctions;
  const isMode = new Uint8Array(space.size);
  for (let cell = 0; cell + 1 < start.length; cell++) {
    for (let k = start[cell] + space.element(cell).nodes.length / 3; k < start[cell + 1]; k++) isMode[index[k]] = 1;
  }
  function motion(value: (basisFunction: number, component: number) => number): Float64Array {
    const vector = new Float64Array(constraints.size);
    forEachUnknown(formulation, (unknown, f, c) => (vector[unknown] = isMode[f] ? 0 : value(f, c)));
    return vector;
  }
  const motions = Array.from({ length: kind.components }, (_, axis) => motion((_, c) => Number(c === axis)));
  if (kind.components === 1) return motions;
  const x = positions();
  const centre = [0, 0, 0];
  for (let k = 0; k < x.length; k++) centre[k % 3] += x[k] / space.size;
  for (let a = 0; a < kind.components; a++) {
    for (let b = a + 1; b < kind.components; b++) {
      motions.push(motion((f, c) => (c === a ? centre[b] - x[3 * f + b] : c === b ? x[3 * f + a] - centre[a] : 0)));
    }
  }
  return motions;
}

/** The problem that a formulation poses. `anchored` tells whether the level of the field is fixed everywhere. */
export function problemOf(formulation: Formulation, anchored: () => boolean): FiniteElementProblem {
  const { space, kind, constraints } = formulation;
  const assembler = new Assembler(formulation);
  const traits = once((): DiscreteProblem['traits'] => traitsOf(formulation, anchored));
  const unknownsOfCells = once(() => cellUnknowns(formulation));
  const nodePositions = once(() => functionPositions(space));
  const components = kind.rank === 'vector' ? new Uint8Array(constraints.size) : undefined;
  if (components) forEachUnknown(formulation, (unknown, _, c) => (components[unknown] = c));
  trialRun(formulation);
  return {
    space,
    mesh: space.mesh,
    degree: space.degree,
    size: constraints.size,
    complex: kind.parts === 2,
    components,
    get traits() {
      return traits();
    },
    get cellUnknowns() {
      return unknownsOfCells();
    },
    assemble: (cells) => assembler.assemble(cells, traits().symmetric),
    assembleTrace: traceAssembler(formulation),
    frozenModel: freezer(formulation),
    positions() {
      const from = nodePositions();
      const positions = new Float64Array(3 * constraints.size);
      forEachUnknown(formulation, (unknown, f) => {
        for (let axis = 0; axis < 3; axis++) positions[3 * unknown + axis] = from[3 * f + axis];
      });
      return positions;
    },
    nearNullSpace: () => rigidMotions(formulation, nodePositions),
    solution: (unknowns) => solutionOf(formulation, unknowns),
  };
}

function refuseFloating({ space: { mesh }, model }: Formulation, { cell, component, whole }: FloatingPiece): never {
  const { start, index } = mesh.elements[mesh.dimension].nodes;
  const place = describePosition(mesh.coordinates.subarray(3 * index[start[cell]]), mesh.spaceDimension);
  const field = model.rank === 'vector' ? `the ${'xyz'[component]} component of ${model.field}` : model.field;
  const where = whole ? '' : ` on the piece of the mesh at ${place}, which does not touch the rest`;
  throw new InputError('level-not-fixed', {
    key: 'boundaries',
    message: `Nothing fixes the level of ${field}${where}: with only fluxes given (pure Neumann), the problem is singular.`,
    hint: 'Hold its value on a boundary, or add a Robin (convection) condition or a reaction.',
  });
}

/** Poses a model on a space. A piece of the mesh on which nothing fixes the level is refused, unless `floating` is set. */
export function discretize(
  space: Space,
  model: Model,
  { floating = false }: { readonly floating?: boolean } = {},
): FiniteElementProblem {
  const formulation = new Formulation(space, model, 'physics.');
  const motion = model.freeMotion?.();
  if (motion && !floating) throw new InputError('rigid-motion', motion);
  const piece = floatingPiece(formulation);
  if (piece && !floating) refuseFloating(formulation, piece);
  const problem = problemOf(formulation, () => !piece);
  return piece || motion ? { ...problem, traits: { ...problem.traits, definite: false } } : problem;
}

/** The whole system A x = b of a problem. */
export function assemble(problem: DiscreteProblem): { matrix: SparseMatrix; rhs: Float64Array } {
  const { matrix, rhs } = problem.assemble();
  return { matrix, rhs };
}
