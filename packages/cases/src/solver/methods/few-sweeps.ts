import type { Choice } from '@schwarzkit/core';
import { fewSweeps, stepSweep, sweepContraction, withCoarseTerm } from '@schwarzkit/schwarz';
import type { DecomposedSystem, StepSweep } from '@schwarzkit/schwarz';
import * as z from 'zod';
import { defineMethod, type MethodRequest } from '../method.js';
import { localSolverFor } from '../resolve.js';
import { nameOf } from '../settings.js';
import { coarseLevels } from './coarse-levels.js';
import { checkCut, cut } from './cutting.js';

/** Where a coarse correction has half of the mean, the errors that it cannot see fall by no more than this. */
const BEST_WITH_COARSE = 0.5;

/** Collective. Adds the coarse space that the settings name. At `auto`, it must make the sweep contract faster. */
function withCoarse(
  request: MethodRequest,
  parts: DecomposedSystem,
  local: StepSweep,
  choices: Choice[],
): { sweep: StepSweep; contraction?: number } {
  const joined = (noted: Choice[]): StepSweep => {
    const coarse = coarseLevels(request, parts, noted);
    return coarse ? withCoarseTerm(local, coarse) : local;
  };
  if (nameOf(request.settings.coarse ?? 'auto') !== 'auto') return { sweep: joined(choices) };

  const alone = sweepContraction(parts, local);
  const left = `a sweep without one leaves ${alone.toPrecision(2)} of the error`;
  if (alone > BEST_WITH_COARSE) {
    const noted: Choice[] = [];
    const sweep = joined(noted);
    const contraction = sweepContraction(parts, sweep);
    if (contraction < alone) {
      choices.push(...noted.map((choice) => ({ ...choice, why: `${left}; ${choice.why}` })));
      return { sweep, contraction };
    }
  }
  choices.push({ what: 'coarse', value: 'none', why: left });
  return { sweep: local, contraction: alone };
}

export const fewSweepsMethod = defineMethod({
  name: 'few-sweeps',
  contract: 1,
  description: 'A fixed number of Schwarz sweeps in each time step, with no inner product and no test of convergence.',
  options: z.strictObject({
    variant: z
      .enum(['restricted', 'averaged', 'weighted'])
      .default('restricted')
      .describe('The overlap is cut away, or the colours are averaged, or the residual is weighted by a ramp.'),
    sweeps: z.int().positive().optional().describe("In each solve. Default: the fewest that keep the scheme's order."),
    from: z
      .enum(['previous', 'extrapolated'])
      .optional()
      .describe('The level that they start from. Default: extrapolated under a scheme of second order or more.'),
  }),
  create: ({ variant, ...options }) => ({
    uses: ['subdomains', 'partition', 'overlap', 'local', 'coarse', 'maxIterations'],
    pieces: true,
    check: checkCut,
    prepare(request, communicator) {
      const { settings, registry } = request;
      const { parts, choices } = cut(request, communicator);
      try {
        const solver = settings.local === undefined ? undefined : localSolverFor(registry, settings.local);
        const { sweep, contraction } = withCoarse(request, parts, stepSweep(parts, variant, solver), choices);
        const { solve, save, restore } = fewSweeps(parts, sweep, { ...options, contraction });
        const { count: subdomains, partOf, assemblySeconds } = parts;
        return { subdomains, partOf, assemblySeconds, choices, solve, save, restore, dispose: () => parts.dispose() };
      } catch (error) {
        parts.dispose();
        throw error;
      }
    },
  }),
});
