import type { Plugin } from '@schwarzkit/core';
import { strategyPlugins } from '@schwarzkit/iteration';
import { algebraicPlugins } from '@schwarzkit/transmission-algebraic';
import { directSolverPlugins, iterativeSolverPlugins } from '@schwarzkit/linalg';
import { coarseSpacePlugins } from '@schwarzkit/schwarz';
import { dirichletPlugin } from '@schwarzkit/transmission-classical';
import { nicemPlugin } from '@schwarzkit/transmission-mortar';
import { robinPlugins } from '@schwarzkit/transmission-robin';
import { auto } from './methods/auto.js';
import { direct } from './methods/direct.js';
import { explicitImplicit } from './methods/explicit-implicit.js';
import { fewSweepsMethod } from './methods/few-sweeps.js';
import { localSweeps } from './methods/local-sweeps.js';
import { multigrid } from './methods/multigrid.js';
import { augmentedPlugins } from './methods/augmented.js';
import { substructuringPlugins } from './methods/substructuring.js';
import { stripsPlugins } from './methods/strips.js';
import { nestedPlugins } from './methods/nested.js';
import { schwarzMethods } from './methods/schwarz.js';
import { waveform } from './methods/waveform.js';

/** Everything that the `solver` key can name without further plugins. */
export const solverPlugins: readonly Plugin[] = [
  auto,
  direct,
  ...schwarzMethods,
  multigrid,
  waveform,
  explicitImplicit,
  localSweeps,
  fewSweepsMethod,
  ...nestedPlugins,
  ...stripsPlugins,
  ...substructuringPlugins,
  ...augmentedPlugins,
  dirichletPlugin,
  ...robinPlugins,
  nicemPlugin,
  ...algebraicPlugins,
  ...strategyPlugins,
  ...coarseSpacePlugins,
  ...directSolverPlugins,
  ...iterativeSolverPlugins,
];
