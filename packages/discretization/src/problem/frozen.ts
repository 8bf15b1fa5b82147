import { dot, frozenModel, type DiscreteProblem, type FrozenModel } from '@schwarzkit/core';
import type { ProbedForm } from '../forms/probed-form.js';
import { CellPoint } from '../integration/cell-point.js';
import { centreTables } from '../integration/table.js';
import type { Formulation } from './formulation.js';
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
function readOff({ values, width }: ProbedForm, at: CellPoint, dimension: number): FrozenModel {
  const mean = (r: number, s: number): number => {
    let sum = 0;
    for (let first = 0; first < width; first += 4) sum += values[0]?.[(first + r) * width + first + s] ?? 0;
    return (4 * sum) / width;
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
  });
}

/** The model beside the centre of a facet. */
export function freezer({ space, model, terms }: Formulation): DiscreteProblem['frozenModel'] {
  const at = new CellPoint(space.mesh);
  const tables = centreTables(space, INSET);
  return (cell, side) => {
    requireFacet(space, cell, side);
    at.enter(cell);
    at.moveTo(tables(cell, side), 0);
    if (model.frozen) return model.frozen(at);
    terms.bilinear.probe(at.asInterior());
    return readOff(terms.bilinear, at, space.mesh.dimension);
  };
}
