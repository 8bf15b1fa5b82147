import type { Shape } from '@schwarzkit/core';
import { assemble } from '@schwarzkit/discretization';
import { box } from '@schwarzkit/mesh';
import { expect, test } from 'vitest';
import { diffusion, heat } from '../src/index.js';
import { bent, exact, order, pose, run, type Formula } from './support.js';

const rod = box({ min: [0], max: [1], cells: [20] });
const square = (n: number, cell: Shape = 'triangle') => box({ min: [0, 0], max: [1, 1], cells: [n, n], cell });

test('an outflow layer thinner than a cell does not oscillate, as it does without upwinding', () => {
  const options = { conductivity: 1e-2, density: 2, specificHeat: 5, velocity: [1] };
  const ends = { xmin: { temperature: 0 }, xmax: { temperature: 1 } };
  const { field } = run(heat, rod, options, ends);
  expect(field.statistics().min).toBeGreaterThan(-1e-12);
  expect(field.at([0.95])).toBeCloseTo(0, 12);
  expect(run(heat, rod, { ...options, stabilization: 'none' }, ends).field.statistics().min).toBeLessThan(-0.5);
});

test('cells whose Péclet number is below one keep the Galerkin matrix', () => {
  const matrixOf = (speed: number, stabilization: string) =>
    assemble(pose(diffusion, rod, { velocity: [speed], stabilization }, { '*': { dirichlet: 0 } })).matrix.values;
  expect(matrixOf(39, 'auto')).toEqual(matrixOf(39, 'none'));
  expect(matrixOf(41, 'auto')).not.toEqual(matrixOf(41, 'none'));
});

test.each<Shape>(['triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'prism'])(
  'a quadratic is exact on the %s, with a diffusivity and a velocity that vary',
  (cell) => {
    const d = ['triangle', 'quadrilateral'].includes(cell) ? 2 : 3;
    const mesh = box({ min: Array(d).fill(0), max: Array(d).fill(1), cells: Array(d).fill(2), cell });
    const u: Formula = ([x, y]) => x * x + x * y;
    const options = {
      diffusivity: ([x]: Float64Array) => 0.01 * (1 + x),
      velocity: [([, y]: Float64Array) => 1 + y, -2, 0.5].slice(0, d),
      reaction: 3,
      source: (p: Float64Array) => -0.01 * (2 + 4 * p[0] + p[1]) + (1 + p[1]) * (2 * p[0] + p[1]) - 2 * p[0] + 3 * u(p),
    };
    expect(run(diffusion, mesh, options, { '*': { dirichlet: u } }, 2).errors([exact(u)]).h1Error).toBeLessThan(1e-10);
  },
);

test.each<[Shape, number, number]>([
  ['triangle', 1, 1e-6],
  ['triangle', 2, 1e-6],
  ['triangle', 2, 3e-3],
  ['quadrilateral', 1, 3e-3],
  ['quadrilateral', 2, 3e-3],
])('on a bent mesh, the %s of degree %i keeps its order at the diffusivity %d', (cell, degree, kappa) => {
  const u: Formula = ([x, y]) => Math.sin(2 * x + y);
  const source: Formula = (x) => 5 * kappa * u(x) + 2.6 * Math.cos(2 * x[0] + x[1]);
  const options = { diffusivity: kappa, velocity: [1, 0.6], source };
  const error = (n: number) =>
    run(diffusion, bent(square(n, cell)), options, { '*': { dirichlet: u } }, degree).errors([exact(u)]).l2Error;
  expect(order(error, 8)).toBeGreaterThan(degree + 0.8);
});

test('the flows still balance the source', () => {
  const options = { diffusivity: 1e-4, velocity: [1, 0.5], source: 3 };
  const boundaries = { xmin: { dirichlet: 1 }, ymin: { dirichlet: 0 }, '*': { flux: 0 } };
  const flows = Object.values(run(diffusion, bent(square(8)), options, boundaries, 2).flows()) as number[];
  expect(flows.reduce((a, b) => a + b)).toBeCloseTo(-3, 10);
});

test.each([1, 2, 3])('degree %i stays bounded on thin cells, and where the diffusivity jumps inside one', (degree) => {
  const thin = box({ min: [0, 0], max: [1, 1], cells: [8, 24], grading: [1, 300] });
  const diffusivity: Formula = ([, y]) => (y > 0.8 ? 10 : 1e-3);
  const boundaries = { xmin: { dirichlet: 1 }, ymin: { dirichlet: 0 } };
  const { min, max } = run(diffusion, thin, { diffusivity, velocity: [1, 0] }, boundaries, degree).field.statistics();
  expect(min).toBeGreaterThan(-0.3);
  expect(max).toBeLessThan(1.3);
});
