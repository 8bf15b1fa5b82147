import type { Plugin } from '@schwarzkit/core';
import { directSolverPlugins, iterativeSolverPlugins } from '@schwarzkit/linalg';
import { coarseSpacePlugins } from '@schwarzkit/schwarz';
import { dirichletPlugin } from '@schwarzkit/transmission-classical';
import { robinPlugin } from '@schwarzkit/transmission-robin';
import { auto } from './methods/auto.js';
import { direct } from './methods/direct.js';
import { multigrid } from './methods/multigrid.js';
import { schwarzMethods } from './methods/schwarz.js';

/** Everything that the `solver` key can name without further plugins. */
export const solverPlugins: readonly Plugin[] = [
  auto,
  direct,
  ...schwarzMethods,
  multigrid,
  dirichletPlugin,
  robinPlugin,
  ...coarseSpacePlugins,
  ...directSolverPlugins,
  ...iterativeSolverPlugins,
];
