import * as z from 'zod';
import { defineInterfaceSolver, type InterfaceSolverPlugin } from './contract.js';
import { probeAndFactorize } from './solvers/direct.js';
import { interfaceGmres } from './solvers/gmres.js';
import { iqnIls } from './solvers/iqn-ils.js';
import { aitken, relaxedIteration } from './solvers/relaxation.js';
import { fixedSweeps } from './solvers/sweeps.js';

const order = z.enum(['parallel', 'sequential']).describe('Whether the domains solve all at once, or in turn.');
const sweep = order.default('sequential');

/** The built-in interface solvers, for a registry. */
export const interfaceSolverPlugins: readonly InterfaceSolverPlugin[] = [
  defineInterfaceSolver({
    name: 'jacobi',
    contract: 1,
    description: 'Plain sweeps, all domains at once.',
    options: z.strictObject({ sweep: order.default('parallel') }),
    create: relaxedIteration,
  }),
  defineInterfaceSolver({
    name: 'gauss-seidel',
    contract: 1,
    description: 'Plain sweeps, each domain with the latest data of the others.',
    options: z.strictObject({ sweep }),
    create: relaxedIteration,
  }),
  defineInterfaceSolver({
    name: 'relaxation',
    contract: 1,
    description: 'Sweeps that take a fixed share of the new data.',
    options: z.strictObject({ factor: z.number().positive().default(0.5).describe('The share.'), sweep }),
    create: relaxedIteration,
  }),
  defineInterfaceSolver({
    name: 'aitken',
    contract: 1,
    description: 'Relaxation by a factor that is fitted to the last step.',
    options: z.strictObject({ sweep }),
    create: aitken,
  }),
  defineInterfaceSolver({
    name: 'gmres',
    contract: 1,
    description: 'GMRES on the interface data, for linear problems.',
    options: z.strictObject({
      restart: z.int().positive().default(200).describe('The most directions to keep.'),
      sweep,
    }),
    create: interfaceGmres,
  }),
  defineInterfaceSolver({
    name: 'iqn-ils',
    contract: 1,
    description: 'Quasi-Newton by least squares, for nonlinear problems and for many time windows.',
    options: z.strictObject({
      reuse: z.int().nonnegative().default(8).describe('How many earlier windows lend their columns.'),
      filter: z.number().gt(0).lt(1).optional().describe('A column is dropped if less than this fraction is new.'),
      sweep,
    }),
    create: iqnIls,
  }),
  defineInterfaceSolver({
    name: 'direct',
    contract: 1,
    description: 'Probes the interface operator, factorizes it and keeps the factors.',
    options: z.strictObject({ sweep: order.default('parallel') }),
    create: probeAndFactorize,
  }),
  defineInterfaceSolver({
    name: 'sweeps',
    contract: 1,
    description: 'A fixed number of plain sweeps in each window, with no test of convergence.',
    options: z.strictObject({ count: z.int().positive().default(1).describe('The sweeps in a window.'), sweep }),
    create: fixedSweeps,
  }),
];
