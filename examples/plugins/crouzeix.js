import { defineIntegrator } from '@schwarzkit/time-integrators';
import * as z from 'zod';

const GAMMA = 1 / 2 + Math.sqrt(3) / 6;
const samples = [GAMMA, 1 - GAMMA].map((at) => ({ at, weight: 1 / 2 }));

/** Crouzeix's A-stable scheme, of third order in two stages. Each stage solves M (U − base) / τ + F(time, U) = 0. */
function step(problem, { time, state }, end) {
  const dt = end - time;
  function slope(index, base) {
    const [u, tau] = [base.slice(), GAMMA * dt];
    problem.solve({ index, time: time + samples[index].at * dt, tau, base, implicit: 'all', known: [] }, u);
    return u.map((value, i) => (value - base[i]) / tau);
  }
  const k1 = slope(0, state);
  const k2 = slope(1, state.map((value, i) => value + (1 - 2 * GAMMA) * dt * k1[i]));
  const next = state.map((value, i) => value + (dt * (k1[i] + k2[i])) / 2);
  problem.hold?.(end, next);
  return { time: end, state: next };
}

const create = () => ({ name: 'crouzeix', order: 3, samples, step });
export default defineIntegrator({ name: 'crouzeix', contract: 1, options: z.strictObject({}), create });
