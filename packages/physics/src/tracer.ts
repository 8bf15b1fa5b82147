import { CONTRACT, definePhysics, dot } from '@schwarzkit/core';
import type { BoundaryTerms, Coefficient, Point, ScalarArgument } from '@schwarzkit/core';
import { readPointSources, scalarBoundaries } from './scalar/conditions.js';
import { transportModel, type ScalarModel } from './scalar/transport.js';
import { coefficient, exchange, pointSources, strict } from './schemas.js';

/** Returns what evaluates a vector, into one array. */
function evaluator(components: readonly Coefficient[]): (at: Point) => Float64Array {
  const vector = new Float64Array(3);
  return (at) => {
    for (let i = 0; i < components.length; i++) vector[i] = components[i].value(at);
    return vector;
  };
}

/** Through an opening, the total flux out is (a·n)⁺ u − (a·n)⁻ g. */
function openTerms(velocity: readonly Coefficient[], g: Coefficient): Partial<BoundaryTerms<ScalarArgument>> {
  const velocityAt = evaluator(velocity);
  let factor = 0;
  return {
    varies: 'by-point',
    prepare(at, form) {
      const outward = dot(velocityAt(at), at.normal);
      factor = form === 'bilinear' ? Math.max(outward, 0) : Math.max(-outward, 0) * g.value(at);
    },
    bilinear: (u, v) => factor * u.value * v.value,
    linear: (v) => factor * v.value,
  };
}

/** Adds the term −u a·∇v over cells. */
function advected(still: ScalarModel, velocity: readonly Coefficient[]): ScalarModel {
  const velocityAt = evaluator(velocity);
  const others = still.bilinear as (u: ScalarArgument, v: ScalarArgument, at: Point) => number;
  let a: Float64Array = new Float64Array(3);
  return {
    ...still,
    traits: { symmetric: false, definite: false },
    varies: 'by-point',
    frozen: undefined,
    prepare(at, form) {
      still.prepare?.(at, form);
      if (form === 'bilinear') a = velocityAt(at);
    },
    bilinear: (u, v, at) => others(u, v, at) - u.value * dot(a, v.grad),
  };
}

/**
 * capacity u_t + div(velocity u − diffusivity grad u) + reaction u = source. In this conservation form the natural
 * boundary is a wall that nothing crosses. The derived field `flux` is the diffusive one.
 */
export const tracer = definePhysics({
  name: 'tracer',
  contract: CONTRACT,
  description: 'A concentration u that a flow carries, in conservation form.',
  options: strict({
    velocity: coefficient().describe('The volume of fluid that crosses unit area in unit time.'),
    diffusivity: coefficient().default(0).describe('A scalar, or a tensor as a list of rows.'),
    reaction: coefficient().default(0).describe('The rate at which u decays; negative for growth.'),
    source: coefficient().default(0).describe('What is produced in unit volume and time.'),
    capacity: coefficient().default(1).describe('The factor of the time derivative, such as a porosity.'),
    pointSources,
  }),
  boundary: strict({
    dirichlet: coefficient().optional().describe('The value held. The fluid passes.'),
    open: coefficient().optional().describe('The fluid passes, and brings this value where it enters.'),
    flux: coefficient().optional().describe('What enters through a wall.'),
    robin: exchange.optional().describe('Adds coefficient (ambient − u) to that flux.'),
  }).superRefine((condition, context) => {
    const keys = Object.entries(condition).flatMap(([key, value]) => (value === undefined ? [] : [key]));
    if (keys.length < 2 || !(keys.includes('dirichlet') || keys.includes('open'))) return;
    const message = `A boundary cannot have both "${keys[0]}" and "${keys[1]}". Remove one`;
    context.addIssue({ code: 'custom', path: [keys[1]], message });
  }),
  create(options, context) {
    const { mesh, coefficients } = context;
    const velocity = coefficients.vector(options.velocity, 'physics.velocity');
    const capacity = coefficients.scalar(options.capacity, 'physics.capacity', 'positive');
    const without = transportModel(mesh, {
      field: 'u',
      fluxName: 'flux',
      capacity,
      diffusion: coefficients.tensor(options.diffusivity, 'physics.diffusivity', 'nonnegative'),
      reaction: coefficients.scalar(options.reaction, 'physics.reaction'),
      stabilization: 'none',
      source: coefficients.scalar(options.source, 'physics.source'),
      pointSources: readPointSources(options.pointSources, coefficients),
      boundaries: scalarBoundaries(context, { held: 'dirichlet', exchange: 'robin' }),
    });
    const brought = context.boundaries.map(({ name, condition: { dirichlet, open } }) => {
      const [key, source] = open === undefined ? ['dirichlet', dirichlet] : ['open', open];
      return source === undefined ? undefined : coefficients.scalar(source, `boundaries.${name}.${key}`);
    });
    const openings = without.boundaries.flatMap(({ name, facets }, b) =>
      brought[b] ? [{ name, facets, value: brought[b] }] : [],
    );
    const boundaries = without.boundaries.map((boundary, b) =>
      brought[b] && !boundary.dirichlet ? { ...boundary, ...openTerms(velocity, brought[b]) } : boundary,
    );
    return { ...advected(without, velocity), boundaries, advection: { velocity, capacity, openings, without } };
  },
});
