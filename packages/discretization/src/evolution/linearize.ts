import type { DiscreteProblem, Evaluation, Model } from '@schwarzkit/core';
import { withCoarsening } from '../coarsening/coarsen.js';
import { floatingPieces } from '../problem/floating.js';
import { Formulation, type Tangency, type View } from '../problem/formulation.js';
import type { Layout } from '../problem/layout.js';
import { problemOf } from '../problem/problem.js';
import { traitsOf } from '../problem/traits.js';
import { continuousField } from '../solution/cell-field.js';
import { plainState } from '../solution/solution.js';

function tangencyAt(layout: Layout, at: Evaluation): Tangency {
  const { space, model, kind, pressure } = layout;
  const along = (given: Float64Array): NonNullable<Tangency['rate']> => {
    const state = plainState(layout, given);
    return { state, field: continuousField(space, model.field, kind, state) };
  };
  const { state, field } = along(at.state);
  const size = state.subarray(0, pressure?.offset).reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  return { state, field, size, rate: at.rate && along(at.rate) };
}

/** What the model's claims still settle of a matrix that is not just its own. The rest is read off the forms. */
function inheritedTraits({ model, view: { cells, shift, tangency } }: Formulation): Model['traits'] {
  const { traits, upwind, mass } = model;
  if (upwind || (cells === 'all' && traits.symmetric === false)) return { symmetric: false, definite: false };
  return cells === 'all' && !tangency && (shift === 0 || !mass) ? traits : {};
}

/** The problem whose matrix is `shift` M + ∂F/∂u. `moves` tells that the steady operator leaves a rigid motion free. */
export function linearization(
  layout: Layout,
  view: Pick<View, 'moment' | 'nonlinear'>,
  at: Evaluation,
  { shift, newton, moves }: { readonly shift: number; readonly newton: boolean; readonly moves: boolean },
  guard?: <T>(work: () => T) => T,
): DiscreteProblem {
  const { part = 'all', blend } = at;
  const formulation = new Formulation(layout, {
    ...view,
    shift,
    cells: part,
    sides: part === 'all' || part === 'stiff',
    only: 'matrix',
    blend,
    tangency: newton && view.nonlinear?.size ? tangencyAt(layout, at) : undefined,
  });
  function traits(): DiscreteProblem['traits'] {
    const { symmetric, definite } = traitsOf(formulation, inheritedTraits(formulation), () => true);
    // A piece is taken to be held by the rest of its mesh.
    if (layout.space.mesh.piece) return { symmetric, definite };
    const still = !moves || (shift > 0 && layout.model.mass !== undefined);
    return { symmetric, definite: definite && still && floatingPieces(formulation).length === 0 };
  }
  const problem = problemOf(formulation, traits, guard);
  return view.nonlinear?.size ? problem : withCoarsening(problem, formulation);
}
