import { InputError, within } from '@schwarzkit/core';
import {
  checkNested,
  distribute,
  multigrid as multigridOn,
  relaxation,
  smoothingWords,
  type LevelSolver,
} from '@schwarzkit/schwarz';
import * as z from 'zod';
import { defineMethod, type MethodRequest } from '../method.js';
import { localSolverFor } from '../resolve.js';
import { checkKrylov, ITERATION_KEYS, preconditioned } from './iterative.js';

const word = z.string().regex(/^[fb]*$/, 'Expected a word in f and b, such as "fb", or "" for no smoothing');

const multigridOptions = z.strictObject({
  coarsening: z
    .enum(['algebraic', 'classical', 'geometric'])
    .optional()
    .describe('Smoothed aggregation (the default), classical coarsening, or lower degrees and unrefined meshes.'),
  operator: z
    .enum(['galerkin', 'rediscretized'])
    .optional()
    .describe('The matrices of geometric levels. Default: galerkin.'),
  cycle: z.enum(['multiplicative', 'additive']).optional().describe('Default: multiplicative, the V-cycle.'),
  pre: word.optional().describe('Smoothing before the coarse correction: f is a step, b its adjoint. Default: f.'),
  post: word.optional().describe('Smoothing after it. Default: the mirror image of pre.'),
  threshold: z.number().min(0).max(1).optional().describe("The share of a row's strongest coupling that counts."),
  coarsest: z.int().positive().optional().describe('A level with no more unknowns is factorized.'),
});

function check(options: z.output<typeof multigridOptions>, request: MethodRequest): void {
  const { coarsening, operator, cycle } = options;
  const { subject, settings } = request;
  if (coarsening !== undefined && coarsening !== 'geometric' && operator === 'rediscretized') {
    const message = 'Algebraic levels have no mesh to discretize on.';
    throw new InputError('not-nested', { key: 'method.operator', message, hint: 'Set coarsening to geometric.' });
  }
  if (coarsening === 'geometric' || operator === 'rediscretized') checkNested(subject.problem, 'method.coarsening');
  if (cycle === 'additive' && settings.krylov === 'none' && settings.damping === undefined) {
    throw new InputError('needs-damping', {
      key: 'krylov',
      message: 'Additive levels each correct the same error, so the plain iteration overshoots.',
      hint: 'Leave krylov at auto, or set damping below 2 over the number of levels.',
    });
  }
  const { pre, post, symmetric } = within({ key: 'method' }, () => smoothingWords(options, cycle));
  // Another smoother may be its own adjoint, as Jacobi is. Its traits decide, once it is built.
  const lopsided = !symmetric && settings.local === undefined;
  checkKrylov(request, lopsided ? `the sweeps "${post}" are not the mirror image of "${pre}"` : undefined);
}

export const multigrid = defineMethod({
  name: 'multigrid',
  contract: 1,
  description: 'Algebraic or geometric multigrid: multilevel Schwarz on single unknowns.',
  options: multigridOptions,
  create: (options) => ({
    uses: ['local', ...ITERATION_KEYS],
    pieces: options.coarsening === 'geometric' || options.operator === 'rediscretized' ? 'nested' : true,
    check: (request) => check(options, request),
    prepare({ subject, settings: { local }, registry }, communicator) {
      const solver = local === undefined ? undefined : localSolverFor(registry, local);
      const smoother: LevelSolver | undefined = solver && ((level) => relaxation(level, solver));
      const system = distribute(subject.source, { communicator });
      return preconditioned(system, communicator.size, [], () => multigridOn(system, { ...options, smoother }));
    },
  }),
});
