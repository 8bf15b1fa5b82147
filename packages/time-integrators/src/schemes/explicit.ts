import { InputError } from '@schwarzkit/core';
import { demand } from '../checks.js';
import type { KnownTerm, TimeIntegrator } from '../contract.js';
import { combine, difference, solveStage, stepLength, timeAt } from './stepping.js';

/**
 * A scheme in the form of Shu and Osher (1988): stage i is the mean of u₀ and a forward Euler step from the stage
 * before, which has the share `shares[i]`. So it keeps any convex bound that forward Euler keeps.
 */
function shuOsher(name: string, shares: readonly number[], limit: number): TimeIntegrator {
  let at = 0;
  const samples = shares.map((share, i) => ({
    at: (at = share * (at + 1)),
    weight: shares.slice(i).reduce((product, later) => product * later),
  }));
  return {
    name,
    order: shares.length,
    samples,
    explicit: { part: 'all', limit, shares },
    step(problem, from, end) {
      if (problem.algebraic?.includes(1)) {
        throw new InputError('needs-implicit', {
          key: 'integrator',
          message: `The explicit scheme "${name}" cannot advance unknowns that have no time derivative.`,
          hint: 'Try imex or sdirk.',
        });
      }
      const step = stepLength(from, end);
      let { time, state } = from;
      shares.forEach((share, index) => {
        const known: KnownTerm[] = [{ weight: 1, part: 'all', time, state }];
        const base = combine(from.state, [share], [difference(state, from.state)]);
        time = timeAt(samples[index].at, from.time, end);
        state = solveStage(problem, { index, time, tau: share * step, base, implicit: 'none', known }, state);
      });
      return { time: end, state, step };
    },
  };
}

/** M (u₁ − u₀) / dt + F(t₀, u₀) = 0. */
export function forwardEuler(): TimeIntegrator {
  return shuOsher('forward-euler', [1], 2);
}

/** Explicit Runge-Kutta that preserves strong stability at the steps at which forward Euler does. */
export function sspRungeKutta({ order = 3 }: { readonly order?: 2 | 3 } = {}): TimeIntegrator {
  demand(order === 2 || order === 3, 'order', '2 or 3', order);
  // The third order's limit is where 1 − x + x² / 2 − x³ / 6 reaches −1.
  return order === 2 ? shuOsher('ssp-rk', [1, 1 / 2], 2) : shuOsher('ssp-rk', [1, 1 / 4, 2 / 3], 2.512745326618328);
}
