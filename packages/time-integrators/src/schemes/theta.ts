import { demand } from '../checks.js';
import type { Stage, TimeIntegrator } from '../contract.js';
import { backwardEuler } from './diagonally-implicit.js';
import { forwardEuler } from './explicit.js';
import { combine, difference, passAlgebraic, solveStage, stepLength, timeAt } from './stepping.js';

/**
 * The one-leg theta method: M (u₁ − u₀) / dt + F(t₀ + θ dt, V) = 0 with V = θ u₁ + (1 − θ) u₀, and with sources and
 * boundary values in the same mean over the two ends. Algebraic numbers are V's, so they stand for t₀ + θ dt.
 */
export function theta(share: number): TimeIntegrator {
  demand(share >= 0 && share <= 1, 'theta', 'a number from 0 to 1', share);
  if (share === 0 || share === 1) return { ...(share === 0 ? forwardEuler() : backwardEuler()), name: 'theta' };
  return {
    name: 'theta',
    order: share === 0.5 ? 2 : 1,
    samples: [{ at: share, weight: 1 }],
    explicit: share < 0.5 ? { part: 'all', limit: 2 / (1 - 2 * share) } : undefined,
    step(problem, from, end) {
      const step = stepLength(from, end);
      const stage: Stage = {
        index: 0,
        time: timeAt(share, from.time, end),
        blend: [
          { time: from.time, weight: 1 - share },
          { time: end, weight: share },
        ],
        tau: share * step,
        base: from.state,
        implicit: 'all',
        known: [],
      };
      const mean = solveStage(problem, stage, from.state);
      const state = combine(from.state, [1 / share], [difference(mean, from.state)]);
      passAlgebraic(problem, mean, state);
      problem.hold?.(end, state);
      return { time: end, state, step };
    },
  };
}

/** `theta(1 / 2)`. It is of second order and keeps quadratic invariants, but does not damp stiff modes. */
export function crankNicolson(): TimeIntegrator {
  return { ...theta(0.5), name: 'crank-nicolson' };
}
