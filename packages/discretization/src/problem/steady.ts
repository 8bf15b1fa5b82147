import { InputError, type Model } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import { withCoarsening } from '../coarsening/coarsen.js';
import { TIMELESS } from '../integration/moment.js';
import { inflowCheck } from '../mixed/enclosure.js';
import type { Space } from '../space/space.js';
import { addResidual } from './assembler.js';
import { floatingPieces, levelled, requireCompatible } from './floating.js';
import { Formulation } from './formulation.js';
import { layOut, type Layout } from './layout.js';
import { problemOf, type FiniteElementProblem } from './problem.js';
import { traitsOf } from './traits.js';

/** A trial run integrates cells until their matrices have had this many entries. */
const TRIAL_ENTRIES = 5000;

/** Integrates a spread of cells and facets, so that most faults in forms and coefficients show before any solve. */
export function trialRun(formulation: Formulation): void {
  const { space, terms, boundaries } = formulation;
  const system = formulation.system();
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

/** For each level, the uniform source that makes up for what the discrete data miss of a balance, split among the cells. */
function balancingLoad(layout: Layout, held: Float64Array): Float64Array {
  const residual = new Float64Array(layout.size);
  addResidual(new Formulation(layout), held, residual);
  if (layout.pressure) inflowCheck(layout)(0);
  else requireCompatible(layout, residual);
  const load = new Float64Array(layout.size);
  for (const level of layout.levels) level.spread(level.total(residual).net, load);
  const cellsAround = new Int32Array(layout.size);
  for (const k of layout.cellCoefficients.index) cellsAround[k]++;
  return load.map((value, k) => value / cellsAround[k]);
}

/** The steady linear problem of a layout. `anchored` tells whether the level of the field is fixed everywhere. */
export function steadyProblem(
  layout: Layout,
  anchored?: boolean,
  traits: Model['traits'] = layout.model.traits,
): FiniteElementProblem {
  const held = new Float64Array(layout.kind.parts * layout.size);
  layout.constraints.hold(TIMELESS, held);
  const extraLoad = layout.levels.length > 0 ? balancingLoad(layout, held) : undefined;
  const formulation = new Formulation(layout, { held, extraLoad });
  trialRun(formulation);
  const problem = problemOf(formulation, () =>
    traitsOf(formulation, traits, () => anchored ?? floatingPieces(formulation).length === 0),
  );
  return withCoarsening(problem, formulation);
}

/**
 * Poses a steady linear model on a space. A scalar field with only fluxes given gets zero mean on each connected
 * piece, if they balance its sources there. Any other level that nothing fixes is refused. With `floating`, the problem is left singular instead.
 * One rank's piece of a mesh is taken to be held by the rest, and only says whether it needs to be.
 */
export function discretize(
  space: Space,
  model: Model,
  { floating = false }: { readonly floating?: boolean } = {},
): FiniteElementProblem {
  const layout = layOut(space, model, 'physics.');
  const motion = model.freeMotion?.();
  if (motion && !floating && !space.mesh.piece) throw new InputError('rigid-motion', motion);
  const formulation = new Formulation(layout);
  const pieces = floatingPieces(formulation);
  if (space.mesh.piece)
    return Object.assign(steadyProblem(layout, true), { floating: pieces.length > 0 || motion !== undefined });
  if (floating && (pieces.length > 0 || motion))
    return steadyProblem(layout, false, { ...model.traits, definite: false });
  return steadyProblem(levelled(layout, pieces), true);
}
