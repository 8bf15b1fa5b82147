import { isSolveError, type Part } from '@schwarzkit/core';
import { box } from '@schwarzkit/mesh';
import { expect, test } from 'vitest';
import { diffusion, elasticity, heat, schrodinger } from '../src/index.js';
import { datum, derivativeDefect, iterate, modelOf, residualOf, scattered, sum, zeroOf, type Datum } from './models.js';
import { bent, order } from './support.js';

const square = (n: number) => bent(box({ min: [0, 0], max: [1, 1], cells: [n, n] }));
const line = (n: number, length = 1) => box({ min: [0], max: [length], cells: [n] });
const of =
  (f: (u: number, t: number) => number): Datum =>
  (_, { state, t }) =>
    f(state[0], t);

test('a conductivity that grows with the field keeps the order, and Newton converges quadratically', () => {
  // With κ = exp(u), exp(u) is harmonic.
  const u: Datum = ([x, y]) => Math.log(2 + Math.exp(x) * Math.sin(y));
  const solved = (n: number, method?: 'picard') =>
    iterate(modelOf(diffusion, square(n), { diffusivity: of(Math.exp) }, { '*': { dirichlet: u } }), {
      method,
      old: new Float64Array((2 * n + 1) ** 2).fill(1),
    });
  expect(order((n) => solved(n).solutions[0].errors([datum(u)]).l2Error, 4)).toBeGreaterThan(2.8);
  const { history } = solved(4);
  const [a, b, c] = history.filter((r) => r > 1e-12).slice(-3);
  expect(Math.log(c / b) / Math.log(b / a)).toBeGreaterThan(1.8);
  expect(solved(4, 'picard').history.length).toBeGreaterThan(history.length + 2);
});

test('a wall that radiates has the temperature and the flow of the heat balance', () => {
  const loss = (T: number) => 10 * (T - 300) + 0.8 * 5.670374419e-8 * (T ** 4 - 300 ** 4);
  // The Kirchhoff potential of κ = 0.9 + 6e-4 T falls by the loss times the thickness.
  const potential = (T: number) => 0.9 * T + 3e-4 * T * T;
  const hot = (Math.sqrt(0.81 + 12e-4 * (potential(550) + 0.2 * loss(550))) - 0.9) / 6e-4;
  const model = modelOf(
    heat,
    line(12, 0.2),
    { conductivity: of((T) => 0.9 + 6e-4 * T) },
    {
      xmin: { temperature: hot },
      xmax: { convection: { coefficient: 10, ambient: 300 }, radiation: { emissivity: 0.8, ambient: 300 } },
    },
  );
  const [solution] = iterate(model, { old: zeroOf(model).fill(hot) }).solutions;
  expect(solution.field.at([0.2])).toBeCloseTo(550, 6);
  expect(solution.flows()).toEqual({ xmin: expect.closeTo(loss(550), 4), xmax: expect.closeTo(-loss(550), 4) });
  expect(solution.derived[0].at([0.1])).toBeCloseTo(loss(550), -1);
});

test('radiation alone fixes the level, and leaves the matrix definite', () => {
  const boundaries = { xmin: { flux: 1000 }, xmax: { radiation: { emissivity: 1, ambient: 0 } } };
  const model = modelOf(heat, line(2), { conductivity: 5 }, boundaries);
  const { at, solutions } = iterate(model, { old: zeroOf(model).fill(300) });
  expect(solutions[0].field.at([1])).toBeCloseTo((1000 / 5.670374419e-8) ** 0.25, 6);
  expect([model.floating, model.linearize(at, 0).traits]).toEqual([false, { symmetric: true, definite: true }]);
});

test.each<[Part, string]>([
  ['all', 'auto'],
  ['all', 'none'],
  ['stiff', 'auto'],
  ['nonstiff', 'auto'],
  ['none', 'auto'],
])("Newton's matrix is the derivative of the part %s, with the stabilization %s", (part, stabilization) => {
  const options = {
    stabilization,
    capacity: of((u) => 2 + Math.sin(u)),
    diffusivity: of((u, t) => 0.001 * (1 + t + u * u)),
    velocity: [of((u) => 3 + u), 1],
    reaction: of(Math.cos),
    source: of((u, t) => t * Math.exp(u)),
  };
  const boundaries = {
    xmin: { dirichlet: 0 },
    xmax: { flux: of((u) => u ** 3), robin: { coefficient: of(Math.cosh), ambient: 2 } },
  };
  const model = modelOf(diffusion, square(2), options, boundaries, { steady: false });
  const blend = [0, 1].map((time) => ({ time, weight: 0.5 }));
  const at = { time: 0.3, state: scattered(model.size, 1), rate: scattered(model.size, 2), part, blend };
  expect(derivativeDefect(model, at, 7)).toBeLessThan(1e-6);
  expect(derivativeDefect(model, at, 7, 'picard')).toBeGreaterThan(1e-3);
});

test('a vector field needs nothing of its model to be differentiated', () => {
  const mu: Datum = (_, { state }) => 2 + state[0] * state[1];
  const model = modelOf(elasticity, square(2), { lambda: 1, mu }, { xmin: { displacement: 0 } }, { degree: 1 });
  expect(derivativeDefect(model, { time: 0, state: scattered(model.size, 1) }, 0)).toBeLessThan(1e-8);
});

test('a complex model is differentiated only where it has a complex derivative', () => {
  const modelWith = (potential: unknown) => modelOf(schrodinger, line(4), { potential }, {}, { steady: false });
  const analytic = modelWith({ re: datum((_, { state }) => state[0]), im: datum((_, { state }) => state[1]) });
  const at = { time: 0, state: scattered(2 * analytic.size, 1), rate: scattered(2 * analytic.size, 2) };
  expect(derivativeDefect(analytic, at, 3)).toBeLessThan(1e-8);
  const cubic = modelWith(datum((_, { state }) => state[0] ** 2 + state[1] ** 2));
  const [newton, picard] = (['newton', 'picard'] as const).map(
    (method) => cubic.linearize(at, 3, method).assemble().matrix,
  );
  expect(newton).toEqual(picard);
});

test('flows balance a capacity that depends on the field', () => {
  const boundaries = { xmin: { dirichlet: 1 }, xmax: { flux: of((u) => -u * u) } };
  const model = modelOf(diffusion, square(3), { capacity: of((u) => 1 + u * u) }, boundaries, { steady: false });
  const { at, solutions } = iterate(model, { shift: 4 });
  const stored = residualOf(model, { ...at, part: 'none' }).reduce((a, b) => a + b);
  expect(sum(solutions[0].flows())).toBeCloseTo(stored, 9);
});

test('a range that only a trial state leaves is a failed solve, and any other is bad input', () => {
  const held = { xmin: { temperature: 400 } };
  const model = modelOf(heat, line(4), { conductivity: of((T) => T - 200) }, held);
  const at = { time: 0, state: zeroOf(model) };
  for (const attempt of [() => residualOf(model, at), () => model.linearize(at, 0).assemble()]) {
    expect(attempt).toThrow(expect.toSatisfy(isSolveError));
    expect(attempt).toThrow(/physics\.conductivity: It must be positive, but is -200/);
  }
  const badInput = (key: string) =>
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(key) });
  const options = { conductivity: of((T) => 1 + T), density: ([x]: Float64Array) => x - 0.5 };
  expect(() => modelOf(heat, line(4), options, held)).toThrow(badInput('^physics.density'));
  expect(() => modelOf(heat, line(4), { conductivity: 1 }, { xmin: { temperature: of(Math.cos) } })).toThrow(
    badInput('^boundaries.xmin.temperature'),
  );
  expect(() =>
    modelOf(heat, line(4), { conductivity: 1 }, { xmin: { radiation: { emissivity: 2, ambient: 1 } } }),
  ).toThrow(badInput('emissivity: .*at most 1'));
});
