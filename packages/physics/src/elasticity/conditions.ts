import {
  dot,
  InputError,
  type BoundaryTerms,
  type Coefficient,
  type CoefficientSource,
  type PhysicsContext,
  type VectorArgument,
} from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import type { z } from 'zod';
import { AXES, coefficient, isByAxis, partialVector, strict, type PartialVector } from '../schemas.js';

/** One entry under `boundaries`. */
export const supportOrLoad = strict({
  displacement: partialVector()
    .optional()
    .describe('The displacement held: 0, a vector, or some components, as in { x: 0 } or [0, null].'),
  traction: coefficient().optional().describe('The force on unit area, a vector.'),
  pressure: coefficient().optional().describe('Adds −pressure n to the traction: positive pushes in.'),
});

type Context = PhysicsContext<z.output<typeof supportOrLoad>>;

const isList = (given: PartialVector): given is readonly (CoefficientSource | null)[] => Array.isArray(given);

/** The value held for each component, undefined where it is free. */
function readHeld(given: PartialVector, key: string, context: Context): readonly (Coefficient | undefined)[] {
  const { coefficients, mesh } = context;
  const axes = AXES.slice(0, mesh.spaceDimension);
  const refuse = (message: string): never => {
    throw new InputError('coefficient-invalid', { key, message });
  };
  if (given === 0) return axes.map(() => coefficients.scalar(0, key));
  if (isByAxis(given)) {
    if (given.z !== undefined && axes.length < 3) refuse('A plane mesh has no z component.');
    return axes.map((axis) =>
      given[axis] === undefined ? undefined : coefficients.scalar(given[axis], `${key}.${axis}`),
    );
  }
  if (!isList(given)) return coefficients.vector(given, key);
  if (given.length !== axes.length) refuse(`Expected ${axes.length} entries, but found ${JSON.stringify(given)}.`);
  return given.map((entry, k) => (entry === null ? undefined : coefficients.scalar(entry, `${key}.${k}`)));
}

/** uᵢ = gᵢ for the components held, and σ n = traction − pressure n for the others. */
export function elasticBoundaries(context: Context): BoundaryTerms<VectorArgument>[] {
  const { boundaries, coefficients } = context;
  return boundaries.map(({ name, facets, condition }) => {
    const key = `boundaries.${name}`;
    const { displacement, traction: pull, pressure: push } = condition;
    const dirichlet = displacement === undefined ? undefined : readHeld(displacement, `${key}.displacement`, context);
    if (pull === undefined && push === undefined) return { name, facets, dirichlet };
    if (dirichlet?.every((value) => value !== undefined)) {
      throw new InputError('boundary-conflict', {
        key: `${key}.${pull === undefined ? 'pressure' : 'traction'}`,
        message: 'Every component of the displacement is held here, so a load would have no effect.',
        hint: 'Remove the load, or hold only some components, as in { x: 0 }.',
      });
    }
    const traction = pull === undefined ? [] : coefficients.vector(pull, `${key}.traction`);
    const pressure = coefficients.scalar(push ?? 0, `${key}.pressure`);
    const load = new Float64Array(3);
    return {
      name,
      facets,
      dirichlet,
      varies: variationOf([...traction, pressure]),
      prepare(at) {
        const p = pressure.value(at);
        for (let i = 0; i < 3; i++) load[i] = (traction[i]?.value(at) ?? 0) - p * at.normal[i];
      },
      linear: (v) => dot(load, v.value),
    };
  });
}
