import { CONTRACT, definePhysics, dot, type Model, type Point, type VectorArgument } from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import * as z from 'zod';
import { coefficient, strict } from '../schemas.js';
import { flowBoundaries, wallOrOpening, type FlowContext } from './conditions.js';
import { frozenFluid } from './symbol.js';

const fluid = strict({
  viscosity: coefficient().describe('The dynamic viscosity; positive.'),
  density: coefficient().default(1).describe('Positive.'),
  force: coefficient().optional().describe('The force on unit volume, a vector.'),
});

/** ∫ ρ (u_t + w·∇u)·v + 2 μ ε(u) : ε(v) − p div v − q div u = ∫ f·v, where w is u itself or, without inertia, zero. */
function flowModel(options: z.output<typeof fluid>, context: FlowContext, inertial: boolean): Model {
  const { coefficients } = context;
  const viscosity = coefficients.scalar(options.viscosity, 'physics.viscosity', 'positive');
  const density = coefficients.scalar(options.density, 'physics.density', 'positive');
  const force = options.force === undefined ? [] : coefficients.vector(options.force, 'physics.force');

  // The coefficients at the point last prepared.
  const here = { viscosity: NaN, density: NaN };
  const [drift, load] = [new Float64Array(3), new Float64Array(3)];

  function prepareOperator(at: Point): void {
    here.viscosity = viscosity.value(at);
    if (!inertial) return;
    const { state } = at;
    const rho = density.value(at);
    for (let i = 0; i < state.length; i++) drift[i] = rho * state[i];
  }

  function carried({ grad }: VectorArgument, { value }: VectorArgument): number {
    let sum = 0;
    for (let i = 0; i < 3; i++)
      sum += value[i] * (drift[0] * grad[3 * i] + drift[1] * grad[3 * i + 1] + drift[2] * grad[3 * i + 2]);
    return sum;
  }

  return {
    field: 'velocity',
    rank: 'vector',
    pressure: 'pressure',
    boundaries: flowBoundaries(context),
    traits: { symmetric: !inertial, definite: false },
    varies: { bilinear: inertial ? 'by-point' : viscosity.varies, linear: variationOf(force) },
    prepare(at, form) {
      if (form === 'bilinear') prepareOperator(at);
      else for (let i = 0; i < force.length; i++) load[i] = force[i].value(at);
    },
    bilinear: (u, v) => 2 * here.viscosity * dot(u.symGrad, v.symGrad) + carried(u, v),
    linear: (v) => dot(load, v.value),
    mass: {
      varies: density.varies,
      prepare: (at) => void (here.density = density.value(at)),
      bilinear: (u, v) => here.density * dot(u.value, v.value),
    },
    frozen(at) {
      prepareOperator(at);
      const normalVelocity = dot(drift, at.normal);
      return frozenFluid({
        viscosity: here.viscosity,
        density: density.value(at),
        normalVelocity,
        tangentialVelocity: Math.hypot(...drift.map((a, k) => a - normalVelocity * at.normal[k])),
        leastWavenumber: 1e-8 / at.h,
      });
    },
  };
}

/** density u_t − div(2 viscosity sym grad u − p I) = force and div u = 0, for `velocity` and `pressure`. */
export const stokes = definePhysics({
  name: 'stokes',
  contract: CONTRACT,
  description: 'Creeping flow of an incompressible fluid.',
  options: fluid,
  boundary: wallOrOpening,
  create: (options, context) => flowModel(options, context, false),
});

/** The equations of `stokes`, with density u·grad u on the left. */
export const navierStokes = definePhysics({
  name: 'navier-stokes',
  contract: CONTRACT,
  description: 'Laminar flow of an incompressible fluid.',
  options: strict({
    ...fluid.shape,
    stabilization: z
      .enum(['auto', 'none'])
      .default('none')
      .describe("auto upwinds along the streamlines (SUPG) where a cell's Péclet number is above 1."),
  }),
  boundary: wallOrOpening,
  create: (options, context) => ({ ...flowModel(options, context, true), upwind: options.stabilization === 'auto' }),
});
