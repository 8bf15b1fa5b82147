import * as z from 'zod';
import { defineIntegrator, type IntegratorPlugin, type TimeIntegrator } from './contract.js';
import { bdf2 } from './schemes/bdf2.js';
import { backwardEuler, imex, sdirk } from './schemes/diagonally-implicit.js';
import { forwardEuler, sspRungeKutta } from './schemes/explicit.js';
import { crankNicolson, theta } from './schemes/theta.js';

function plain(name: string, create: () => TimeIntegrator, description: string): IntegratorPlugin {
  return defineIntegrator({ name, contract: 1, description, options: z.strictObject({}), create });
}

const ORDER = 'The order of accuracy, which is also the number of stages.';

/** The built-in time integrators, for a registry. */
export const integratorPlugins: readonly IntegratorPlugin[] = [
  plain('forward-euler', forwardEuler, 'Explicit, of first order.'),
  plain('backward-euler', backwardEuler, 'Implicit, of first order. It damps stiff modes.'),
  defineIntegrator({
    name: 'theta',
    contract: 1,
    description: 'A weighted mean of forward and backward Euler.',
    options: z.strictObject({
      theta: z.number().min(0).max(1).default(0.5).describe('The share of the new time. From 0.5 any step is stable.'),
    }),
    create: (options) => theta(options.theta),
  }),
  plain('crank-nicolson', crankNicolson, 'Implicit, of second order, without damping.'),
  plain('bdf2', bdf2, 'Implicit, of second order, over two steps. It damps stiff modes.'),
  defineIntegrator({
    name: 'sdirk',
    contract: 1,
    description: 'L-stable Runge-Kutta, with an error estimate for step control.',
    options: z.strictObject({ order: z.literal([2, 3]).default(2).describe(ORDER) }),
    create: sdirk,
  }),
  defineIntegrator({
    name: 'ssp-rk',
    contract: 1,
    description: 'Explicit Runge-Kutta that keeps the bounds that forward Euler keeps.',
    options: z.strictObject({ order: z.literal([2, 3]).default(3).describe(ORDER) }),
    create: sspRungeKutta,
  }),
  defineIntegrator({
    name: 'imex',
    contract: 1,
    description: 'Implicit in diffusion and constraints, explicit in advection, reaction and sources.',
    options: z.strictObject({ order: z.literal([1, 2]).default(2).describe(ORDER) }),
    create: imex,
  }),
];
