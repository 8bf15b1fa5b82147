import { optionsFor } from '@schwarzkit/core';
import { fromDense } from '@schwarzkit/linalg';
import { describe, expect, it } from 'vitest';
import {
  backwardEuler,
  bdf2,
  crankNicolson,
  type Evolution,
  forwardEuler,
  imex,
  integrate,
  integratorPlugins,
  ode,
  sdirk,
  sspRungeKutta,
  type Stage,
  stepsIn,
  theta,
  type TimeIntegrator,
  type TimeLevel,
  timeWindows,
} from '../src/index.js';

const explicit = [forwardEuler(), sspRungeKutta({ order: 2 }), sspRungeKutta({ order: 3 })];
const implicit = [
  backwardEuler(),
  theta(0.3),
  theta(0.8),
  crankNicolson(),
  bdf2(),
  sdirk({ order: 2 }),
  sdirk({ order: 3 }),
  imex({ order: 1 }),
  imex({ order: 2 }),
];
const all = [...explicit, ...implicit];

function march(problem: Evolution, integrator: TimeIntegrator, initial: number[], times: number[]): TimeLevel {
  const first: TimeLevel = { time: times[0], state: Float64Array.from(initial) };
  return times.slice(1).reduce((level, end) => integrator.step(problem, level, end), first);
}

/** Steps over [0, 1] that are in turn long and half as long. */
function uneven(count: number): number[] {
  return stepsIn(0, 1, 1 / count).map((time, k) => time + (k % 2) / (3 * count));
}

/** The order, in each number of the state, of the largest error along the way. */
function observedOrders(
  problem: Evolution,
  integrator: TimeIntegrator,
  exact: (level: TimeLevel) => number[],
): number[] {
  const [coarse, fine] = [120, 240].map((count) => {
    const initial = exact({ time: 0, state: new Float64Array(0) });
    let level: TimeLevel = { time: 0, state: Float64Array.from(initial) };
    let worst = initial.map(() => 0);
    for (const end of uneven(count).slice(1)) {
      const { state } = (level = integrator.step(problem, level, end));
      worst = exact(level).map((value, i) => Math.max(worst[i], Math.abs(state[i] - value)));
    }
    return worst;
  });
  return coarse.map((error, i) => Math.log2(error / fine[i]));
}

const solution = (t: number): number => Math.exp(Math.sin(t)) / (1 + t);

/** u̇ = force(stage), which is nothing but a force of the problem's own. */
function forced(force: (stage: Stage) => number): Evolution {
  return { solve: (stage, u) => void (u[0] = stage.base[0] + stage.tau * force(stage)) };
}

describe.each(all)('$name of order $order', (integrator) => {
  it('shows its order on a nonlinear problem that depends on time', () => {
    // 2 u̇ = 2 u cos t − 2 u² exp(−sin t), so u = exp(sin t) / (1 + t).
    const problem = ode({
      mass: fromDense([[2]]),
      rate: (t, [u], out) => out.set([2 * u * Math.cos(t)]),
      stiff: { rate: (t, [u], out) => out.set([-2 * u * u * Math.exp(-Math.sin(t))]) },
    });
    const [order] = observedOrders(problem, integrator, ({ time }) => [solution(time)]);
    expect(Math.abs(order - integrator.order)).toBeLessThan(0.1);
  });

  it('solves its samples in order, and gives each force its weight', () => {
    const { samples } = integrator;
    expect(samples.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 14);
    samples.forEach(({ weight }, pushed) => {
      const stages: Stage[] = [];
      const problem = forced((stage) => (stages.push(stage), stage.index === pushed ? 1 : 0));
      expect(march(problem, integrator, [3], [2, 2.5]).state[0]).toBeCloseTo(3 + 0.5 * weight, 14);
      expect(stages.map(({ index, time }) => [index, time])).toEqual(samples.map(({ at }, i) => [i, 2 + at / 2]));
    });
  });

  it('repeats τ to the bit over equal steps', () => {
    const taus = new Set<string>();
    const ends = [0, ...timeWindows({ end: 70, window: 0.7, stops: [2.1, 4.9] })];
    const times = [0, ...ends.slice(1).flatMap((end, k) => stepsIn(ends[k], end, 0.1).slice(1))];
    march(
      forced(({ index, tau }) => taus.add(`${index} ${tau}`).size),
      integrator,
      [0],
      times,
    );
    expect(taus.size).toBe(integrator.name === 'bdf2' ? 2 : integrator.samples.length);
  });

  it('is stable up to the limit that it states', () => {
    const problem = ode({ rate: (_, [u], out) => out.set([-u]) });
    const growth = (step: number) => Math.abs(march(problem, integrator, [1], [0, step]).state[0]);
    if (integrator.explicit) expect(growth(integrator.explicit.limit)).toBeCloseTo(1, 10);
    else expect(growth(1e8)).toBeLessThan(/theta|crank/.test(integrator.name) ? 1 : 1e-7);
  });
});

describe('a constraint of index one', () => {
  // u̇ = u cos t − z, with z³ + z = w³ + w for w = u² exp(−sin t).
  const problem = ode({
    mass: fromDense([
      [1, 0],
      [0, 0],
    ]),
    rate: (t, [u], out) => out.set([u * Math.cos(t)]),
    stiff: {
      rate(t, [u, z], out) {
        const w = u * u * Math.exp(-Math.sin(t));
        out.set([-z, z ** 3 + z - w ** 3 - w]);
      },
    },
  });

  it.each(implicit)('leaves $name its order $order', (integrator) => {
    const lag = 1 - integrator.samples[integrator.samples.length - 1].at;
    const constraint = (t: number): number => solution(t) / (1 + t);
    const orders = observedOrders(problem, integrator, ({ time, step = 0 }) => [
      solution(time),
      constraint(time - lag * step),
    ]);
    for (const order of orders) expect(Math.abs(order - integrator.order)).toBeLessThan(0.1);
  });

  it.each(explicit)('is refused by $name', (integrator) => {
    expect(() => march(problem, integrator, [1, 1], [0, 1])).toThrow(/no time derivative/);
  });
});

it('Crank-Nicolson keeps the energy of an oscillator', () => {
  const problem = ode({ rate: (t, [x, v], out) => out.set([(1 + t) * v, -(1 + t) * x]) });
  const { state } = integrate(problem, { integrator: crankNicolson(), initial: [0.6, 0.8], end: 20, step: 0.5 });
  expect(Math.hypot(...state)).toBeCloseTo(1, 11);
});

it('theta blends the two ends, and holds the result', () => {
  const problem: Evolution = {
    solve: ({ blend = [] }, u) => u.fill(blend.reduce((sum, { time, weight }) => sum + weight * time ** 2, 0)),
    hold: (time, u) => void (u[1] = time ** 2),
  };
  const { state } = march(problem, theta(0.75), [1, 100], [1, 3]);
  expect([...state]).toEqual([9, 9]);
});

it.each(explicit)('$name of order $order makes no new extrema in upwind advection', (integrator) => {
  const problem = ode({ rate: (_, u, out) => u.forEach((value, i) => (out[i] = u[(i + 19) % 20] - value)) });
  const initial = Array.from({ length: 20 }, (_, i) => (i < 5 ? 1 : 0));
  const { state } = integrate(problem, { integrator, initial, end: 3, step: 1 });
  expect(state.every((value) => value > -1e-15 && value < 1 + 1e-15)).toBe(true);
  expect(state.reduce((sum, value) => sum + value)).toBeCloseTo(5, 13);
});

it('plugins make the scheme of their name, and check their options', () => {
  for (const plugin of integratorPlugins) {
    expect(plugin.create(optionsFor(plugin)).name).toBe(plugin.name);
    expect(() => optionsFor(plugin, { order: 7 })).toThrow(/order/);
  }
  expect(() => theta(1.5)).toThrow(/^theta/);
});
