import { defineStrategy, type ParameterStrategy, type StrategyPlugin } from '@schwarzkit/core';
import * as z from 'zod';
import { asymptotic } from './asymptotic.js';
import { equioscillationPlugin } from './equioscillation.js';
import { minMax } from './min-max.js';
import { taylor } from './taylor.js';

function plugin(name: string, strategy: ParameterStrategy, description: string): StrategyPlugin {
  return defineStrategy({ name, contract: 1, description, options: z.strictObject({}), create: () => strategy });
}

/** The built-in parameter strategies, for a registry. */
export const strategyPlugins: readonly StrategyPlugin[] = [
  plugin('min-max', minMax, "Minimizes the worst reflection over the interface's wavenumbers."),
  plugin('asymptotic', asymptotic, 'Closed forms for p and q: the limit of min-max on a fine mesh.'),
  plugin('taylor', taylor, 'Closed forms for p and q: exact for the smoothest mode. Needs a reaction or a cross flow.'),
  equioscillationPlugin,
];
