import { collectively, singleRank } from '@schwarzkit/parallel';
import { scatterRows, type RowBlock } from '@schwarzkit/schwarz';
import { checkSolver, firstCandidate } from './check.js';
import { subdomainsFor } from './methods/cutting.js';
import type { SolverSettings } from './settings.js';
import type { SolveSystemOptions } from './solve-system.js';
import { subjectOf, type System } from './subject.js';

/**
 * Collective. Deals out a system that rank 0 alone passes, cut as these settings will want it. Solving the blocks then
 * takes the iterations that the whole matrix would.
 */
export function scatterSystem(
  system: Extract<System, { matrix: unknown }> | undefined,
  settings: SolverSettings,
  { registry, communicator = singleRank() }: Omit<SolveSystemOptions, 'onProgress'>,
): RowBlock {
  const plan = collectively(communicator, () => {
    if (communicator.rank > 0 || !system) return undefined;
    checkSolver(settings, registry, system);
    const subject = subjectOf(system);
    const { method, request } = firstCandidate({ subject, settings, registry });
    const { partition } = request.settings;
    const cut = method.uses.includes('partition') ? { subdomains: subdomainsFor(request), partition } : {};
    return { source: { ...system, traits: subject.traits }, cut };
  });
  return scatterRows(communicator, plan?.source, plan?.cut);
}
