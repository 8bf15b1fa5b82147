import { SolveError } from '@schwarzkit/core';
import { fromDense, solve } from '@schwarzkit/linalg';
import { describe, expect, it } from 'vitest';
import { type NonlinearSystem, solveNonlinear } from '../src/index.js';
import { distance, randomVector } from './maps.js';

type Rows = (u: Float64Array) => number[][];

/** A system that keeps its matrix for as long as it may, and counts how often it makes one. */
function lazy(F: (u: Float64Array) => ArrayLike<number>, newton: Rows, picard = newton) {
  let matrix: number[][] | undefined;
  const system: NonlinearSystem & { matrices: number } = {
    matrices: 0,
    residual: (u, out) => out.set(F(u)),
    correction(u, residual, method, fresh) {
      if (fresh || !matrix) {
        matrix = (method === 'newton' ? newton : picard)(u);
        system.matrices++;
      }
      return solve(fromDense(matrix), residual, { tolerance: 1e-3 }).solution.map((value) => -value);
    },
  };
  return system;
}

/** T⁴ = ambient⁴, whose Picard form is (T² + a²)(T + a)(T − a). */
function radiation(ambient: () => number) {
  return lazy(
    ([T]) => [T ** 4 - ambient() ** 4],
    ([T]) => [[4 * T ** 3]],
    ([T]) => [[(T ** 2 + ambient() ** 2) * (T + ambient())]],
  );
}

/** −(κ(u) u′)′ = 0 between 0 and 1 with κ = 1 + β u². The flux is that of Φ(u) = u + β u³ / 3, which is linear in x. */
function conduction(n: number, beta: number) {
  const at = (u: Float64Array, i: number): number => (i < 0 ? 0 : i >= n ? 1 : u[i]);
  const potential = (v: number): number => v + (beta * v ** 3) / 3;
  const mean = (a: number, b: number): number => 1 + (beta * (a * a + a * b + b * b)) / 3;
  const rows =
    (entry: (u: Float64Array, i: number, j: number) => number): Rows =>
    (u) =>
      Array.from(u, (_, i) => Array.from(u, (_, j) => (Math.abs(i - j) > 1 ? 0 : entry(u, i, j))));
  const system = lazy(
    (u) => u.map((v, i) => 2 * potential(v) - potential(at(u, i - 1)) - potential(at(u, i + 1))),
    rows((u, i, j) => (i === j ? 2 : -1) * (1 + beta * u[j] ** 2)),
    rows((u, i, j) => (i === j ? mean(u[i], at(u, i - 1)) + mean(u[i], at(u, i + 1)) : -mean(u[i], u[j]))),
  );
  const exact = new Float64Array(n).map((_, i) => (potential(1) * (i + 1)) / (n + 1));
  return { system, error: (u: Float64Array) => distance(u.map(potential), exact) };
}

describe('solveNonlinear', () => {
  it.each(['auto', 'newton', 'picard'] as const)('solves strongly nonlinear conduction by %s', (method) => {
    const { system, error } = conduction(20, 100);
    const u = new Float64Array(20);
    expect(solveNonlinear(system, u, { method }).converged).toBe(true);
    expect(error(u)).toBeLessThan(1e-9);
  });

  it.each([1e-3, 1, 300, 1e5])('radiates from %d kelvin', (start) => {
    for (const method of ['auto', 'newton', 'picard'] as const) {
      const u = Float64Array.of(start);
      solveNonlinear(
        radiation(() => 1200),
        u,
        { method },
      );
      expect(u[0]).toBeCloseTo(1200, 6);
    }
  });

  it('goes over to Picard where the Jacobian is singular, and back', () => {
    const u = Float64Array.of(0);
    const system = radiation(() => 1200);
    expect(() => solveNonlinear(system, u, { method: 'newton' })).toThrow(/could not solve its linearization/);
    expect(solveNonlinear(system, u).method).toBe('newton and picard');
    expect(u[0]).toBeCloseTo(1200, 7);
  });

  it('keeps a Jacobian from solve to solve while it contracts, and accepts a converged start', () => {
    let ambient = 1000;
    const system = radiation(() => ambient);
    const u = Float64Array.of(1000.1);
    for (; ambient < 1005; ambient += 0.7) {
      solveNonlinear(system, u);
      expect(solveNonlinear(system, u).iterations).toBeLessThan(3);
      expect(u[0]).toBeCloseTo(ambient, 7);
    }
    expect(system.matrices).toBe(1);
  });

  it('is not deceived by an old Jacobian that is far too large', () => {
    let [slope, root] = [1e13, 1];
    const system = lazy(
      ([v]) => [slope * (v - root)],
      () => [[slope]],
    );
    const u = Float64Array.of(0);
    solveNonlinear(system, u);
    [slope, root] = [1, 2];
    solveNonlinear(system, u);
    expect(u[0]).toBeCloseTo(2, 12);
  });

  it('shortens a step that leaves the domain of the equations', () => {
    const logarithm = ([v]: Float64Array): number[] => {
      if (v <= 0) throw new SolveError('not-finite', 'The logarithm needs a positive number.');
      return [Math.log(v)];
    };
    const u = Float64Array.of(100);
    solveNonlinear(
      lazy(logarithm, ([v]) => [[1 / v]]),
      u,
      { method: 'newton' },
    );
    expect(u[0]).toBeCloseTo(1, 10);
  });

  it.each(['auto', 'newton', 'picard'] as const)('reports a floor of noise as round-off under %s', (method) => {
    for (let seed = 1; seed < 500; seed += 100) {
      let calls = seed;
      const system = lazy(
        (u) => randomVector(8, calls++).map((noise, i) => u[i] ** 3 + u[i] - 10 + 1e-7 * noise),
        (u) => Array.from(u, (v, i) => Array.from(u, (_, j) => (i === j ? 3 * v * v + 1 : 0))),
      );
      const u = new Float64Array(8).fill(1);
      expect(solveNonlinear(system, u, { method })).toMatchObject({ converged: false, reason: 'round-off' });
      expect(
        distance(
          u,
          u.map(() => 2),
        ),
      ).toBeLessThan(1e-7);
    }
  });

  it('converges where one row drowns the other, and to a root at zero', () => {
    const u = Float64Array.of(1, 5);
    const F = ([a, b]: Float64Array): number[] => [1e20 * (a * a - 2), b ** 3 - 8];
    solveNonlinear(
      lazy(F, ([a, b]) => [
        [2e20 * a, 0],
        [0, 3 * b * b],
      ]),
      u,
    );
    expect(distance(u, Float64Array.of(Math.SQRT2, 2))).toBeLessThan(1e-10);
    const v = Float64Array.of(10);
    solveNonlinear(
      lazy(
        ([a]) => [Math.atan(a)],
        ([a]) => [[1 / (1 + a * a)]],
      ),
      v,
    );
    expect(Math.abs(v[0])).toBeLessThan(1e-15);
  });

  it('fails loudly', () => {
    const rootless = () =>
      lazy(
        ([v]) => [v * v + 1],
        ([v]) => [[2 * v]],
      );
    expect(() => solveNonlinear(rootless(), Float64Array.of(3))).toThrow(/stagnated.*a solution exists/);
    expect(() => solveNonlinear(rootless(), Float64Array.of(3), { maxIterations: 1 })).toThrow(/reached its limit/);
    expect(() => solveNonlinear(rootless(), Float64Array.of(NaN))).toThrow(/NaN/);
    expect(() => solveNonlinear(rootless(), Float64Array.of(3), { tolerance: -1 })).toThrow(/^tolerance/);
  });
});
