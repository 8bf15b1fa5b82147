// The keys `coarse` and `levels` of the overlapping methods.
import { InputError, type Choice } from '@schwarzkit/core';
import { coarseLevel, multilevelSchwarz, type Decomposition } from '@schwarzkit/schwarz';
import { contrastOf, isAdvective } from '../character.js';
import type { MethodRequest } from '../method.js';
import { coarseSpaceFor } from '../resolve.js';
import { nameOf } from '../settings.js';
import { isNearlyMonotone } from '../subject.js';

/** From about here, the smooth errors follow the coefficients, and no longer look like polynomials. */
const HIGH_CONTRAST = 100;

/** The name of the default coarse space, and the reason for it. */
function defaultCoarseSpace({ subject, settings: { levels } }: MethodRequest, subdomains: number): [string, string] {
  const { problem, traits, complex, ranks } = subject;
  if (levels === 1) return ['none', 'solver.levels is 1'];
  if (subdomains === 1) return ['none', 'there is one subdomain'];
  if (levels === undefined && !traits.definite && (traits.symmetric || complex)) {
    return ['none', 'the system is indefinite, and a small coarse space would not resolve its waves'];
  }
  if (!traits.symmetric && isNearlyMonotone(subject)) {
    return ['classical', 'the matrix has the signs of upwind transport, and this coarsening follows the flow'];
  }
  if (!problem) return ['aggregation', 'it needs only the matrix'];
  if (isAdvective(problem, ranks))
    return ['aggregation', 'advection outweighs diffusion, and aggregates follow the flow'];
  if (contrastOf(problem, ranks) > HIGH_CONTRAST) {
    return ['aggregation', `the coefficients vary more than ${HIGH_CONTRAST}-fold, and aggregates follow them`];
  }
  return ['linear', 'the coefficients vary little, so smooth errors are nearly linear on each subdomain'];
}

/** The subdomains of each coarse level but the last. They fall by a constant factor, from the fine level's to one. */
function coarserCuts(subdomains: number, levels: number): number[] {
  const steps = Math.min(levels - 1, Math.floor(Math.log2(subdomains)));
  return Array.from({ length: steps - 1 }, (_, k) => Math.round(subdomains ** (1 - (k + 1) / steps)));
}

/** Refuses a number of levels that contradicts `coarse`. */
export function checkLevels({ settings: { levels, coarse = 'auto' } }: MethodRequest): void {
  const name = nameOf(coarse);
  if (levels === undefined || name === 'auto' || (levels === 1) === (name === 'none')) return;
  throw new InputError('levels-mismatch', {
    key: 'levels',
    message: `${levels === 1 ? 'One level has no' : `${levels} levels need a`} coarse space, but coarse is "${name}".`,
    hint: 'Remove one of the two keys.',
  });
}

/** Collective. The correction on all the coarse levels, if there are any. What was left open is added to `choices`. */
export function coarseLevels(
  request: MethodRequest,
  parts: Decomposition,
  choices: Choice[],
): ReturnType<typeof coarseLevel> | undefined {
  const { subject, settings, registry } = request;
  let { coarse = 'auto' } = settings;
  if (nameOf(coarse) === 'auto') {
    const [value, why] = defaultCoarseSpace(request, parts.count);
    choices.push({ what: 'coarse', value, why });
    coarse = value;
  }
  const space = coarseSpaceFor(registry, coarse, subject);
  if (!space || settings.levels === undefined) return space && coarseLevel(parts, space);

  const subdomains = coarserCuts(parts.count, settings.levels);
  if (settings.levels > 2) {
    const value = subdomains.length + 2;
    const cuts = `the levels have ${[parts.count, ...subdomains].join(', ')} and 1 subdomains`;
    const why = value < settings.levels ? `${cuts}, which leaves no room for more` : cuts;
    choices.push({ what: 'levels', value, why });
  }
  return coarseLevel(parts, space, (level) => multilevelSchwarz(level, { subdomains }));
}
