import { box, withGroup } from '@schwarzkit/mesh';
import { expect, test } from 'vitest';
import { helmholtz } from '../src/index.js';
import { bent, close, exact, order, pose, run } from './support.js';

const rod = box({ min: [0], max: [1], cells: [20] });
const square = (n: number) => box({ min: [0, 0], max: [1, 1], cells: [n, n] });
const polar = (size: number, phase: number) => close([size * Math.cos(phase), size * Math.sin(phase)], 7);

test.each([1, 2, 3])('a damped plane wave crosses a square at the order of degree %i', (degree) => {
  const along = ([x, y]: Float64Array) => 0.6 * x + 0.8 * y;
  const wave = {
    re: exact((x) => -2 * Math.exp(-along(x)) * Math.sin(4 * along(x))),
    im: exact((x) => 2 * Math.exp(-along(x)) * Math.cos(4 * along(x))),
  };
  const options = { wavenumber: { re: 4, im: 1 }, density: 3 };
  const open = { absorbing: true, incoming: { direction: [3, 4], amplitude: { re: 0, im: 2 } } };
  const error = (n: number) =>
    run(helmholtz, bent(square(n)), options, { ymax: { dirichlet: wave }, '*': open }, degree).errors([wave]).l2Error;
  expect(order(error, 8)).toBeGreaterThan(degree + 0.85);
});

test('a change of impedance passes on the share 2 Z₂ / (Z₁ + Z₂)', () => {
  const mesh = withGroup(rod, 'dense', { cells: (x) => x[0] > 0.5 });
  const options = { wavenumber: { regions: { dense: 4, '*': 6 } }, density: { regions: { dense: 2, '*': 1 } } };
  const boundaries = { xmin: { absorbing: true, incoming: { direction: [1] } }, xmax: { absorbing: true } };
  expect(run(helmholtz, mesh, options, boundaries, 4).field.at([1])).toEqual(polar(1.5, 3 + 2));
});

test('a point source radiates i exp(i k r) / (2 k)', () => {
  const options = { wavenumber: 5, pointSources: [{ at: [0.25], rate: 1 }] };
  const solution = run(helmholtz, rod, options, { '*': { absorbing: true } }, 4);
  expect(solution.field.at([0.9])).toEqual(polar(0.1, Math.PI / 2 + 5 * 0.65));
});

test('a flux and a source drive a standing wave in a closed pipe', () => {
  const options = { wavenumber: 2, source: { re: 0, im: 8 } };
  const solution = run(helmholtz, rod, options, { xmax: { flux: 3 } }, 4);
  expect(solution.field.at([0])).toEqual(close([-3 / (2 * Math.sin(2)), -2]));
});

test('the frozen model carries the impedance, for transmission conditions', () => {
  const { re, im } = pose(helmholtz, square(2), { wavenumber: 6, density: 2 }, {}).frozenModel(0, 0).symbol(0);
  expect([re, im]).toEqual(close([0, -3]));
});

test.each<[object, object, RegExp]>([
  [{ wavenumber: undefined }, {}, /^physics\.wavenumber: This key is required/],
  [{ wavenumber: { re: 1, im: -1 } }, {}, /^physics\.wavenumber\.im: .*zero or positive/],
  [{ wavenumber: { re: 1 } }, {}, /^physics\.wavenumber: Expected .*re, im/],
  [{}, { incoming: { direction: [1, 0] } }, /^boundaries\.xmin\.incoming: .*absorbing: true/],
  [{}, { absorbing: true, incoming: { direction: [0, 0] } }, /incoming\.direction: It must not be zero/],
  [{}, { absorbing: true, dirichlet: 0 }, /both "dirichlet" and "absorbing"/],
])('refuses %j with %j', (options, xmin, message) => {
  expect(() => pose(helmholtz, square(2), { wavenumber: 1, ...options }, { xmin })).toThrow(message);
});
