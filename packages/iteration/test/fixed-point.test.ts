import { optionsFor, SolveError } from '@schwarzkit/core';
import { multiply } from '@schwarzkit/linalg';
import { describe, expect, it } from 'vitest';
import {
  aitken,
  type FixedPointMap,
  fixedSweeps,
  interfaceGmres,
  interfaceSolverPlugins,
  iqnIls,
  linearPart,
  probeAndFactorize,
  probeMap,
  relaxedIteration,
} from '../src/index.js';
import { type Action, chandrasekhar, distance, mapWith, randomVector, spectrum, spiral, watched } from './maps.js';

const n = 40;
const exact = randomVector(n, 1);
const zero = new Float64Array(n);
const contraction = spectrum(n, (s) => 1.3 * s - 0.6);
const quiet = { onFailure: 'return' } as const;

/** S(x) = T x + c, with c = `exact`. */
function forced(T: Action): FixedPointMap {
  return { size: n, affine: true, apply: (x, y) => y.set(T(x).map((value, i) => value + exact[i])) };
}

describe('fixed sweeps', () => {
  const halving = forced((x) => x.map((value) => value / 2));

  it('stop after their count, and report the last change', () => {
    const map = watched(halving);
    const { solution, report } = fixedSweeps({ count: 3 }).solve(map, zero);
    expect(map.points).toHaveLength(3);
    expect(map.points.at(-1)).toEqual(solution);
    expect(report).toMatchObject({ converged: false, reason: 'stopped', iterations: 2 });
    expect(report.residual).toBeCloseTo(0.25 / 1.75, 12);
    expect(fixedSweeps({ count: 40 }).solve(halving, zero).report.reason).toBe('tolerance');
  });

  it('refuse NaN, and a count that is none', () => {
    expect(() =>
      fixedSweeps().solve(
        forced((x) => x.map(() => NaN)),
        zero,
      ),
    ).toThrow(/NaN/);
    expect(() => fixedSweeps({ count: 0 })).toThrow(/count/);
  });
});

const converging = interfaceSolverPlugins.filter((plugin) => !plugin.create(optionsFor(plugin)).fixedCount);

describe.each(converging)('$name', (plugin) => {
  const create = () => plugin.create(optionsFor(plugin));

  it.each([1, 1e-200, 1e200])('solves real and complex maps with data of size %d', (size) => {
    const solution = exact.map((value) => size * value);
    for (const map of [mapWith(contraction, solution), mapWith(spiral(0.6), solution, { complex: true })].map(
      watched,
    )) {
      const { solution: x, report } = create().solve(map, zero);
      expect(distance(x, solution)).toBeLessThan(1e-7);
      expect(report).toMatchObject({ method: plugin.name, iterations: map.points.length - 1 });
      expect(map.points.at(-1)).toEqual(x);
    }
  });

  it('takes no iteration for zero data or a converged start', () => {
    for (const x of [zero, exact, new Float64Array(0)]) {
      const { report } = create().solve(
        mapWith((v) => v.map((value) => value / 2), x),
        x,
      );
      expect(report).toMatchObject({ converged: true, iterations: 0, residual: 0 });
    }
  });

  it('makes small unknowns count by their weights, which may change', () => {
    const solver = create();
    for (const small of [1e-9, 1e-7]) {
      const units = zero.map((_, i) => (i % 2 ? 1e-9 : 1));
      const T: Action = (x) => x.map((value, i) => value * (i % 2 ? 0.7 * Math.sin(i) : 0.01));
      const weights = units.map((unit) => (unit < 1 ? 1 / small : 1));
      const { solution } = solver.solve(
        mapWith(
          T,
          exact.map((v, i) => v * units[i]),
          { weights, key: 'T' },
        ),
        zero,
      );
      expect(
        distance(
          solution.map((v, i) => v / units[i]),
          exact,
        ),
      ).toBeLessThan(100 * small);
    }
  });

  it('solves a singular system only if it is consistent', () => {
    const T = spectrum(n, (s) => (s > 0.95 ? 1 : s / 2));
    const { solution, report } = create().solve(mapWith(T, exact), zero);
    expect(report.converged).toBe(true);
    expect(Math.hypot(...solution)).toBeLessThan(2 * Math.hypot(...exact));
    expect(() => create().solve(forced(T), zero)).toThrow(/stagnated|diverged|no fixed point/);
  });

  it('recognizes the noise of the map, and leaves it applied at the best point', () => {
    let calls = 0;
    const map = watched(mapWith((x) => randomVector(n, ++calls).map((e, i) => x[i] * (i / 80) + 1e-6 * e), exact));
    const { solution, report } = create().solve(map, zero, quiet);
    expect(report.reason).toBe('round-off');
    expect(distance(solution, exact)).toBeLessThan(2e-5);
    expect(map.points.at(-1)).toEqual(solution);
  });

  it('refuses NaN, in the start and from the map', () => {
    const map = mapWith((x) => (x[0] === -exact[0] ? contraction(x) : x.fill(NaN)), exact);
    expect(() => create().solve(map, zero)).toThrow(/NaN/);
    expect(() =>
      create().solve(
        map,
        zero.map(() => NaN),
      ),
    ).toThrow(/^start: Entry 0/);
    expect(() => create().solve(map, new Float64Array(3))).toThrow(/^start: Expected 40/);
    expect(() => create().solve({ ...map, weights: zero }, zero)).toThrow(/^weights/);
  });
});

describe('plain sweeps', () => {
  const reason = (T: Action, maxIterations?: number) =>
    relaxedIteration().solve(mapWith(T, exact), zero, { ...quiet, maxIterations }).report.reason;

  it('tell the ways of failing apart', () => {
    expect(reason((x) => x.map((value) => -value))).toBe('stagnation');
    expect(reason(spectrum(n, (s) => 1.05 * s))).toBe('divergence');
    expect(reason(spectrum(n, (s) => -50 * s))).toBe('divergence');
    expect(reason(contraction, 5)).toBe('max-iterations');
  });

  it('go on when every other sweep raises the residual', () => {
    expect(reason((x) => x.map((_, i) => (i % 2 ? -1e3 * x[i - 1] : 8e-4 * x[i + 1])))).toBe('tolerance');
  });
});

describe('accelerators', () => {
  it('Aitken is exact for a multiple of the identity, real or complex', () => {
    const turn: Action = (x) => x.map((value, i) => 3 * value + 2 * (i % 2 ? x[i - 1] : -x[i + 1]));
    expect(aitken().solve(mapWith(turn, exact, { complex: true }), zero).report.iterations).toBe(2);
  });

  it.each([interfaceGmres, iqnIls])('%o needs about a step for each distinct eigenvalue', (create) => {
    const T = spectrum(n, (s) => [-30, -2, 0.5, 0.99, 4][Math.round(4 * s)]);
    // One more confirms the answer, and rounding may cost another.
    expect(create().solve(mapWith(T, exact), zero).report.iterations).toBeLessThanOrEqual(5 + 2);
  });

  it.each([interfaceGmres, iqnIls])('%o crosses a plateau as long as the problem', (create) => {
    const cyclic: Action = (x) => x.map((value, i) => value - x[(i + 1) % n]);
    const solution = zero.map((_, i) => (i === 0 ? 1 : 0));
    expect(distance(create().solve(mapWith(cyclic, solution), zero).solution, solution)).toBeLessThan(1e-10);
  });

  it.each([interfaceGmres, iqnIls, probeAndFactorize])('%o finds a solution a million times its data', (create) => {
    const value = (s: number): number => (s === 1 ? 1 - 1e-6 : s / 2);
    const solution = spectrum(n, (s) => 1 / (1 - value(s)))(exact);
    for (const tolerance of [1e-8, 1e-12]) {
      const found = create().solve(forced(spectrum(n, value)), zero, { tolerance }).solution;
      // The error is at most the residual aimed for, over the least eigenvalue of I − T.
      const aim = Math.min(tolerance, (Math.sqrt(tolerance) * Math.hypot(...exact)) / Math.hypot(...solution));
      expect(distance(found, solution)).toBeLessThan(1e6 * aim);
    }
  });

  it('GMRES restarts, and refuses a nonlinear map', () => {
    const { solution } = interfaceGmres({ restart: 3 }).solve(mapWith(contraction, exact), zero);
    expect(distance(solution, exact)).toBeLessThan(1e-7);
    expect(() => interfaceGmres().solve(chandrasekhar(n, 0.5), zero)).toThrow(/linear problems only/);
  });

  it.each([aitken, iqnIls, probeAndFactorize])('%o solves nonlinear maps', (create) => {
    const { solution } = create().solve(chandrasekhar(n, 0.99), zero);
    expect(solution.reduce((sum, h) => sum + h) / n).toBeCloseTo(1.8 / 0.99, 6);
    // Not differentiable over the complex numbers.
    const kerr: Action = (x) => spiral(0.5)(x).map((value, i) => value + 0.1 * (x[i] ** 2 + x[i ^ 1] ** 2) * x[i]);
    const complex = create().solve(mapWith(kerr, exact, { affine: false, complex: true }), zero);
    expect(distance(complex.solution, exact)).toBeLessThan(1e-7);
  });

  it('retreat from a point where a nonlinear map fails', () => {
    const apply = ([x]: Float64Array, y: Float64Array): void => {
      if (x <= 0) throw new SolveError('not-finite', 'The logarithm needs a positive number.');
      y[0] = x - 20 * Math.log(x);
    };
    expect(iqnIls().solve({ size: 1, affine: false, apply }, Float64Array.of(5)).solution[0]).toBeCloseTo(1, 7);
  });

  it.each([iqnIls, probeAndFactorize])('%o learns from solve to solve, and resumes exactly', (create) => {
    const map = (t: number, T = contraction, key = 'T') =>
      mapWith(
        T,
        zero.map((_, i) => Math.sin(i + t)),
        { key },
      );
    const [solver, resumed] = [create(), create()];
    const counts = [0, 1, 2, 3].map((t) => solver.solve(map(t), zero).report.iterations);
    expect(counts[3]).toBeLessThan(counts[0] / 5);
    resumed.restore?.(structuredClone(solver.save?.()));
    const other = map(
      4,
      spectrum(n, (s) => -3 * s),
      'other',
    );
    expect(resumed.solve(other, zero)).toEqual(solver.solve(other, zero));
    expect(
      solver.solve(
        mapWith((x) => x.map(() => 0), Float64Array.of(2)),
        Float64Array.of(0),
      ).solution[0],
    ).toBe(2);
  });

  it('direct preconditions with old factors, until new ones would have paid', () => {
    const solver = probeAndFactorize();
    const count = (factor: number): number => {
      const map = mapWith(
        spectrum(n, (s) => factor * s),
        exact,
        { key: String(factor) },
      );
      return solver.solve(map, zero).report.iterations;
    };
    expect([count(0.5), count(0.5)]).toEqual([n + 1, 1]);
    const counts = Array.from({ length: 20 }, () => count(0.51));
    expect(counts[0]).toBeLessThan(7);
    expect(counts.filter((iterations) => iterations > n)).toHaveLength(1);
    expect(counts.at(-1)).toBe(1);
  });
});

describe('probing', () => {
  it.each([false, true])('takes a chain of blocks in two colours (complex: %s)', (complex) => {
    const length = complex ? 4 : 2;
    const count = n / length;
    const turn = complex ? spiral(1) : (x: Float64Array) => x;
    const T: Action = (x) => turn(x.map((_, i) => 0.3 * (x[i - length] ?? 0) - 0.2 * (x[i + length] ?? 0)));
    const reads = Array.from({ length: count }, (_, b) => [b - 1, b + 1].filter((c) => c >= 0 && c < count));
    const start = Int32Array.from({ length: count + 1 }, (_, b) => 2 * b);
    const map = watched(mapWith(T, exact, { complex, blocks: { start, reads } }));
    const matrix = probeMap(map, zero);
    expect(map.points).toHaveLength(1 + 2 * 2);
    const v = randomVector(n, 5).map((value) => 1e-12 * value);
    const product = new Float64Array(n);
    linearPart(map, zero).apply(v, product);
    expect(distance(multiply(matrix, v), T(v))).toBeLessThan(1e-14);
    expect(distance(product, T(v))).toBeLessThan(1e-14);
    expect(() => probeMap({ ...map, blocks: { start: start.subarray(1), reads } }, zero)).toThrow(/^blocks.start/);
  });
});
