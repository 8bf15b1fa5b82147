import { defineStrategy, type StrategyPlugin } from '@schwarzkit/core';
import { z } from 'zod';
import { minMax } from './min-max.js';

/** The built-in parameter strategies, for a registry. */
export const strategyPlugins: readonly StrategyPlugin[] = [
  defineStrategy({
    name: 'min-max',
    contract: 1,
    description: "Minimizes the worst reflection over the interface's wavenumbers.",
    options: z.strictObject({}),
    create: () => minMax,
  }),
];
