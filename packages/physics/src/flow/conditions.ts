import { dot, type BoundaryTerms, type PhysicsContext, type VectorArgument } from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import * as z from 'zod';
import { coefficient, heldAlone, strict } from '../schemas.js';

/** One entry under `boundaries`. */
export const wallOrOpening = strict({
  velocity: coefficient().optional().describe('The velocity held: a vector, or 0.'),
  traction: coefficient().optional().describe('The force on unit area, a vector. With slip, its tangential part.'),
  slip: z.boolean().optional().describe('Lets nothing through, and exerts no friction.'),
}).superRefine(heldAlone('velocity'));

/** What a model of flow is made from, besides its options. */
export type FlowContext = PhysicsContext<z.output<typeof wallOrOpening>>;

/** u = g; or σ n = traction, in the directions that a slip leaves free. */
export function flowBoundaries({ mesh, boundaries, coefficients }: FlowContext): BoundaryTerms<VectorArgument>[] {
  return boundaries.map(({ name, facets, condition: { velocity, traction, slip } }) => {
    const key = `boundaries.${name}`;
    if (velocity !== undefined) {
      const held = velocity === 0 ? new Array<number>(mesh.spaceDimension).fill(0) : velocity;
      return { name, facets, dirichlet: coefficients.vector(held, `${key}.velocity`) };
    }
    if (traction === undefined) return { name, facets, slip };
    const force = coefficients.vector(traction, `${key}.traction`);
    const load = new Float64Array(3);
    return {
      name,
      facets,
      slip,
      varies: variationOf(force),
      prepare(at) {
        for (let i = 0; i < force.length; i++) load[i] = force[i].value(at);
      },
      linear: (v) => dot(load, v.value),
    };
  });
}
