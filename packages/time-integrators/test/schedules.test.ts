import { describe, expect, it } from 'vitest';
import { bdf2, forwardEuler, integrate, ode, sdirk, stepsIn, timeWindows } from '../src/index.js';

describe('schedules', () => {
  it('hit stops and the end exactly', () => {
    expect(timeWindows({ end: 0.5, window: 0.1, stops: [0.3, 0, 0.25, 0.25, 9] })).toEqual([
      0.1, 0.2, 0.25, 0.3, 0.4, 0.5,
    ]);
    expect(timeWindows({ start: 1, end: 2, window: 0.75, stops: [2 - 4e-16] })).toEqual([1.75, 2]);
    expect(timeWindows({ end: 1, window: 1e12, stops: [1e-12, 0.5] })).toEqual([1e-12, 0.5, 1]);
    expect(stepsIn(1, 2, 0.3)).toEqual([1, 1.25, 1.5, 1.75, 2]);
  });

  it('leave no sliver from rounding', () => {
    for (const start of [0, 1e6]) {
      for (let count = 1; count < 120; count++) {
        const end = start + Number((count * 0.07).toFixed(2));
        const ends = [start, ...timeWindows({ start, end, window: 0.07 })];
        expect(ends).toHaveLength(count + 1);
        expect(stepsIn(ends[count - 1], end, 0.01)).toHaveLength(8);
      }
    }
  });

  it('refuse what cannot be meant', () => {
    expect(() => timeWindows({ end: 0, window: 1 })).toThrow(/^end/);
    expect(() => timeWindows({ end: 1, window: 1e-12 })).toThrow(/^window: Expected at least/);
    expect(() => timeWindows({ end: 1, window: 1, stops: [NaN] })).toThrow(/^stops.0/);
    expect(() => stepsIn(0, 1, -1)).toThrow(/^step/);
  });
});

describe.each([sdirk({ order: 2 }), sdirk({ order: 3 })])('step control at order $order', (integrator) => {
  it('has an estimate of the power that it states', () => {
    const problem = ode({ rate: (t, [u], out) => out.set([t - u * u]) });
    const estimate = (end: number) =>
      integrator.step(problem, { time: 0, state: Float64Array.of(1) }, end).error?.[0] ?? NaN;
    expect(Math.log2(estimate(0.01) / estimate(0.005))).toBeCloseTo(integrator.errorOrder ?? NaN, 1);
  });

  it("follows Robertson's kinetics to equilibrium", () => {
    const problem = ode({
      rate(_, [a, b, c], out) {
        const [slow, fast] = [0.04 * a - 1e4 * b * c, 3e7 * b * b];
        out.set([-slow, slow - fast, fast]);
      },
    });
    let at40 = NaN;
    const { state, steps, rejected } = integrate(problem, {
      integrator,
      initial: [1, 0, 0],
      end: 4e6,
      tolerance: 1e-5,
      step: 1e-4,
      stops: [40],
      onStep: (level) => void (level.time === 40 && (at40 = level.state[0])),
    });
    // The value is from SciPy's Radau at a tolerance of 1e-12.
    expect(Math.abs(at40 - 0.7158270687)).toBeLessThan(2e-5);
    expect(state[0] + state[1] + state[2]).toBeCloseTo(1, 9);
    // An explicit scheme would need about 1e10 steps.
    expect(steps).toBeLessThan(2000);
    expect(rejected).toBeLessThan(steps / 20);
  });

  it.each([1e-9, 1e9])('starts from rest, and follows the tolerance in units of %d', (unit) => {
    const problem = ode({ rate: (t, [u], out) => out.set([unit * (Math.sin(t) + 50 * (1 - Math.cos(t))) - 50 * u]) });
    for (const tolerance of [1e-3, 1e-5]) {
      const { state } = integrate(problem, { integrator, initial: [0], end: 2, tolerance });
      expect(Math.abs(state[0] / unit - (1 - Math.cos(2)))).toBeLessThan(3 * tolerance);
    }
  });

  it('names the time of a blow-up', () => {
    const problem = ode({ rate: (_, [u], out) => out.set([u * u]) });
    expect(() => integrate(problem, { integrator, initial: [1], end: 2, tolerance: 1e-2 })).toThrow(
      /at time (0\.9|1\.0)/,
    );
  });
});

it('integrate fails loudly', () => {
  const problem = ode({ rate: (_, [u], out) => out.set([-1e6 * u]) });
  const run = { initial: [1], end: 100 };
  expect(() => integrate(problem, { ...run, integrator: forwardEuler(), step: 1 })).toThrow(/time 51 to 52.*blew up/);
  expect(() => integrate(problem, { ...run, integrator: bdf2(), tolerance: 1e-3 })).toThrow(/does not estimate/);
  expect(() => integrate(problem, { ...run, integrator: bdf2() })).toThrow(/a step or a tolerance/);
});
