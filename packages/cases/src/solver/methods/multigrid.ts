import { distribute, multigrid as vCycle, relaxation, type LevelSolver } from '@schwarzkit/schwarz';
import { z } from 'zod';
import { defineMethod } from '../method.js';
import { localSolverFor } from '../resolve.js';
import { checkKrylov, ITERATION_KEYS, preconditioned } from './iterative.js';

export const multigrid = defineMethod({
  name: 'multigrid',
  contract: 1,
  description: 'Algebraic multigrid: multilevel Schwarz on single unknowns, with smoothed aggregation.',
  options: z.strictObject({
    threshold: z.number().min(0).max(1).optional().describe("The share of a row's strongest coupling that counts."),
    coarsest: z.int().positive().optional().describe('A level with no more unknowns is factorized.'),
  }),
  create: (options) => ({
    uses: ['local', ...ITERATION_KEYS],
    check: checkKrylov,
    prepare({ subject, settings: { local }, registry }, communicator) {
      const solver = local === undefined ? undefined : localSolverFor(registry, local);
      const smoother: LevelSolver | undefined = solver && ((level) => relaxation(level, solver));
      const system = distribute(subject.source, { communicator });
      return preconditioned(system, communicator.size, [], () => vCycle(system, { ...options, smoother }));
    },
  }),
});
