import { CONTRACT, defineLocalSolver, type LocalSolverPlugin } from '@schwarzkit/core';
import * as z from 'zod';
import { fastDiagonalization } from './diagonalization/solver.js';
import { gaussSeidel } from './gauss-seidel.js';
import { incompleteCholesky, incompleteLu } from './incomplete/solvers.js';
import { innerKrylov } from './inner-krylov.js';
import { jacobi } from './jacobi.js';

function definePlugins(): LocalSolverPlugin[] {
  const factorOptions = {
    level: z.int().nonnegative().optional().describe('The level of fill. Default 0: the pattern of the matrix.'),
    modified: z.boolean().default(false).describe('Move dropped entries to the diagonal, keeping row sums.'),
    shift: z
      .union([z.literal('auto'), z.number().nonnegative()])
      .default('auto')
      .describe('Raise the diagonal by this fraction; auto does so only if a pivot fails.'),
  };
  const preconditioners = {
    none: undefined,
    jacobi,
    'gauss-seidel': gaussSeidel,
    ic: incompleteCholesky,
    ilu: incompleteLu,
  };
  return [
    defineLocalSolver({
      name: 'ic',
      contract: CONTRACT,
      description: 'Incomplete Cholesky, for symmetric positive definite matrices.',
      options: z.strictObject(factorOptions),
      create: incompleteCholesky,
    }),
    defineLocalSolver({
      name: 'ilu',
      contract: CONTRACT,
      description: 'Incomplete LU, by level of fill or by threshold.',
      options: z
        .strictObject({
          ...factorOptions,
          dropTolerance: z
            .number()
            .nonnegative()
            .optional()
            .describe('Keep entries above this fraction of the largest in their row.'),
        })
        .refine(({ level, dropTolerance }) => level === undefined || dropTolerance === undefined, {
          path: ['dropTolerance'],
          message: 'Give a level or a drop tolerance, not both',
        }),
      create: incompleteLu,
    }),
    defineLocalSolver({
      name: 'gauss-seidel',
      contract: CONTRACT,
      description: 'Forward and backward Gauss-Seidel sweeps.',
      options: z.strictObject({
        sweeps: z
          .string()
          .regex(/^[fb]+$/, 'Expected a word in f and b, such as "fb"')
          .default('fb')
          .describe('The sweeps in order: f is forward, b backward.'),
      }),
      create: gaussSeidel,
    }),
    defineLocalSolver({
      name: 'jacobi',
      contract: CONTRACT,
      description: 'Division by the diagonal.',
      options: z.strictObject({ damping: z.number().positive().default(1).describe('The factor on each correction.') }),
      create: jacobi,
    }),
    defineLocalSolver({
      name: 'krylov',
      contract: CONTRACT,
      description: 'An inner Krylov iteration. It needs a flexible outer method.',
      options: z.strictObject({
        method: z
          .enum(['cg', 'gmres', 'fgmres', 'bicgstab', 'richardson'])
          .default('gmres')
          .describe('The inner method.'),
        preconditioner: z
          .enum(['none', 'jacobi', 'gauss-seidel', 'ic', 'ilu'])
          .default('ilu')
          .describe('Its preconditioner.'),
        tolerance: z.number().nonnegative().optional().describe('Relative to the local right-hand side. Default 1e-6.'),
        absoluteTolerance: z.number().nonnegative().optional().describe('On the norm of the local residual.'),
        maxIterations: z.int().positive().optional().describe('A budget for each solve, which may be used up.'),
        restart: z.int().positive().optional().describe('Iterations between restarts of GMRES.'),
      }),
      create: ({ preconditioner, ...rest }) =>
        innerKrylov({ ...rest, preconditioner: preconditioners[preconditioner]?.() }),
    }),
    defineLocalSolver({
      name: 'fast-diagonalization',
      contract: CONTRACT,
      description: 'Exact and without fill, for a symmetric operator that separates on a box.',
      options: z.strictObject({
        inexact: z.boolean().default(false).describe('Approximate a matrix that does not separate, and not refuse it.'),
      }),
      create: fastDiagonalization,
    }),
  ];
}

/** The local solvers that need no exact factorization, for a registry. */
export const iterativeSolverPlugins: LocalSolverPlugin[] = /* @__PURE__ */ definePlugins();
