import type { TimeIntegrator } from '../contract.js';
import { combine, difference, solveStage, stepLength } from './stepping.js';

/**
 * The backward differentiation formula of second order. With ω the ratio of this step to the one before,
 *
 *     M ((1 + 2ω) (u₁ − u₀) − ω² (u₀ − u₋₁)) / ((1 + ω) dt) + F(t₁, u₁) = 0.
 *
 * The first step has ω = 0, which is backward Euler. Steps must not keep growing by more than 1 + √2. A force has the
 * share τ / dt in its own step, and acts through the history in later ones: the weight of one stands for the total.
 */
export function bdf2(): TimeIntegrator {
  return {
    name: 'bdf2',
    order: 2,
    samples: [{ at: 1, weight: 1 }],
    step(problem, from, end) {
      const step = stepLength(from, end);
      const before = from.earlier?.at(0);
      const omega = before ? step / (from.step ?? from.time - before.time) : 0;
      const tau = (step * (1 + omega)) / (1 + 2 * omega);
      const trend = difference(from.state, (before ?? from).state);
      const base = combine(from.state, [omega ** 2 / (1 + 2 * omega)], [trend]);
      const state = solveStage(problem, { index: 0, time: end, tau, base, implicit: 'all', known: [] }, from.state);
      return { time: end, state, step, earlier: [{ time: from.time, state: from.state }] };
    },
  };
}
