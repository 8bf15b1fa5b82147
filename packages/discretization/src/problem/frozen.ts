import { dot, frozenModel, type DiscreteProblem, type FrozenModel } from '@schwarzkit/core';
import type { Form } from '../forms/form.js';
import { CellPoint } from '../integration/cell-point.js';
import { centreTables } from '../integration/table.js';
import { once } from '../memoize.js';
import { Formulation, type View } from './formulation.js';
import type { Layout } from './layout.js';
import { requireFacet } from './trace.js';

/** Far enough inside the cell that a coefficient which jumps at the facet takes this cell's value. */
const INSET = 1e-7;

/** The unit tangents of a cell that are normal to a facet's normal, by Gram-Schmidt on the gradients of its coordinates. */
function facetTangents({ inverse, normal }: CellPoint, dimension: number): Float64Array[] {
  const frame: Float64Array[] = [normal];
  for (let a = 0; a < dimension && frame.length < dimension; a++) {
    const tangent = inverse.slice(3 * a, 3 * a + 3);
    const before = dot(tangent, tangent);
    for (const unit of frame) {
      const along = dot(tangent, unit);
      for (let k = 0; k < 3; k++) tangent[k] -= along * unit[k];
    }
    const after = dot(tangent, tangent);
    if (after > 1e-20 * before) frame.push(tangent.map((x) => x / Math.sqrt(after)));
  }
  return frame.slice(1);
}

/** Reads κ, a and η off the real part of ∇v·κ∇u + v a·∇u + η u v; for a vector field, their means over the components. */
function readOff(operator: Form, mass: Form, at: CellPoint, dimension: number): FrozenModel {
  for (const form of [operator, mass]) form.probe(at.asInterior());
  const mean = (r: number, s: number, { values, width } = operator): number => {
    let sum = 0;
    for (let first = 0; first < width; first += 4) sum += values[0]?.[(first + r) * width + first + s] ?? 0;
    return sum && (4 * sum) / width;
  };
  const row = (r: number): number[] => [mean(r, 1), mean(r, 2), mean(r, 3)];
  const [velocity, ...kappa] = [0, 1, 2, 3].map(row);
  const along = (e: Float64Array): number =>
    dot(
      e,
      kappa.map((entries) => dot(entries, e)),
    );
  const tangents = facetTangents(at, dimension);
  return frozenModel({
    diffusion: along(at.normal),
    tangentialDiffusion: dimension > 1 ? tangents.reduce((sum, e) => sum + along(e), 0) / tangents.length : undefined,
    normalVelocity: dot(velocity, at.normal),
    tangentialVelocity: Math.hypot(...tangents.map((e) => dot(velocity, e))),
    reaction: mean(0, 0),
    capacity: mean(0, 0, mass),
  });
}

/** The model beside the centre of a facet, with the view's shift, and without the terms that it leaves explicit. */
export function freezer(layout: Layout, { moment, shift = 0, cells = 'all' }: View): DiscreteProblem['frozenModel'] {
  const { space, model } = layout;
  const at = new CellPoint(space.mesh, moment);
  const tables = centreTables(space, INSET);
  const forms = once((): [Form, Form] => {
    const formulation = new Formulation(layout, { sides: false });
    return [formulation.terms.bilinear, formulation.probed('mass', 'bilinear')];
  });
  return (cell, side) => {
    requireFacet(space, cell, side);
    at.enter(cell);
    at.moveTo(tables(cell, side), 0);
    const whole = model.frozen?.(at) ?? readOff(...forms(), at, space.mesh.dimension);
    if (shift === 0 && cells === 'all') return whole;
    const kept = cells === 'all' ? whole : { ...whole, normalVelocity: 0, tangentialVelocity: 0, reaction: 0 };
    return whole.shifted?.(shift) ?? frozenModel({ ...kept, reaction: kept.reaction + shift * kept.capacity });
  };
}
