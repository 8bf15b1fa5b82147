import { add, identity, multiply, toComplex } from '@schwarzkit/linalg';
import { expect, test } from 'vitest';
import { distribute, iterate, multigrid, RecycledSpace } from '../src/index.js';
import { grid } from './support.js';

const norm = (x) => Math.hypot(...x);

function prepared(matrix) {
  const system = distribute(matrix);
  const preconditioner = multigrid(system, { coarsest: 20 });
  const space = new RecycledSpace(system.matrix);
  function solve(rhs, recycled = space) {
    const solved = iterate(system, preconditioner, { rhs, recycled: recycled || undefined });
    expect(norm(multiply(matrix, solved.solution).map((value, i) => value - rhs[i]))).toBeLessThanOrEqual(
      1.01e-8 * norm(rhs),
    );
    return solved;
  }
  return { system, space, solve };
}

const wave = (length, k) => Float64Array.from({ length }, (_, i) => Math.sin(k * i + k));

test.each([
  ['definite', grid(20)],
  ['not symmetric', grid(20, { wind: 3 })],
  ['complex', toComplex(grid(20))],
])('a combination of earlier right-hand sides needs next to no iteration: %s', (_, matrix) => {
  const { solve } = prepared(matrix);
  const [a, b] = [1, 2].map((k) => wave((matrix.complex ? 2 : 1) * matrix.rows, k));
  expect(solve(a).report.iterations).toBeGreaterThan(4);
  solve(b);
  const { history } = solve(a.map((value, i) => 2 * value - b[i])).report;
  expect(history[0]).toBeLessThan(2e-8);
  expect(solve(a.map(() => 0)).solution.every((value) => value === 0)).toBe(true);
});

function march(solve, first, steps) {
  const states = [first];
  let iterations = 0;
  for (let step = 0; step < steps; step++) {
    const { solution, report } = solve(states.at(-1));
    expect(report.history[0]).toBeLessThanOrEqual(1 + 1e-12);
    states.push(solution);
    iterations += report.iterations;
  }
  return { last: states.at(-1), iterations };
}

const heat = add(grid(20), identity(400));

test('time steps take a fraction of the iterations, in bounded memory', () => {
  const { system, solve } = prepared(heat);
  const ones = new Float64Array(400).fill(1);
  const cold = march((rhs) => solve(rhs, false), ones, 60);
  const warm = march(solve, ones, 60);
  expect(warm.iterations).toBeLessThan(cold.iterations / 3);
  expect(norm(warm.last.map((value, i) => value - cold.last[i]))).toBeLessThan(1e-6 * norm(cold.last));
  const { bytes } = system.matrix.workspace;
  for (let k = 1; k < 40; k++) solve(wave(400, k));
  expect(system.matrix.workspace.bytes).toBeLessThanOrEqual(bytes + 4 * 8 * 400);
});

test.each([0, 5, 12, 17])('a space saved after %i steps goes on bit for bit', (steps) => {
  const [whole, resumed] = [prepared(heat), prepared(heat)];
  const { last } = march(whole.solve, wave(400, 0.1), steps);
  resumed.space.restore(structuredClone(whole.space.save()));
  expect(march(resumed.solve, last, 15)).toEqual(march(whole.solve, last, 15));
});
