import { linearPart } from '@schwarzkit/iteration';
import { arnoldi } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';
import { nicem } from '@schwarzkit/transmission-mortar';
import { expect, test } from 'vitest';
import { coupled, elements, exactly, solveCoupled } from './support/coupled.js';
import { runExample } from './support/example.js';

const glued = (pairs, p = undefined) => pairs.map((pair) => ({ between: [...pair], transmission: nicem({ p }) }));
const errorOf = (solutions, u) => Math.hypot(...solutions.map((one) => one.errors(exactly(u)).h1Error));
const TIGHT = { tolerance: 1e-12 };

test('a parallel sweep has the spectral radius that an independent code finds', () => {
  const half = (x, n) => ({
    mesh: box({ min: [x, 0], max: [x + 0.5, 1], cells: [n, 2 * n] }),
    options: { reaction: 1 },
    boundaries: { '*': { dirichlet: 0 } },
  });
  const { coupling } = coupled({ a: half(0, 9), b: half(0.5, 16) }, glued(['ab'], 17.818));
  const sweep = coupling.sweep('parallel');
  const [{ re, im }] = arnoldi(linearPart(sweep, sweep.start)).values;
  coupling.dispose();
  expect(Math.hypot(re, im)).toBeCloseTo(0.7277, 4);
});

test.each([1, 2, 3])(
  'degree %i is exact for its polynomials at a T-junction, even where an interface has one cell',
  (p) => {
    const u = ([x, y]) => (x + 2 * y + 1) ** p;
    const domain = (min, max, cells) => ({
      mesh: box({ min, max, cells }),
      discretization: elements(p),
      options: { source: ([x, y]) => -5 * p * (p - 1) * (x + 2 * y + 1) ** (p - 2) },
      boundaries: { '*': { dirichlet: u } },
    });
    const domains = { a: domain([0, 0], [1, 1], 4), b: domain([1, 0], [2, 0.25], 3), c: domain([1, 0.25], [2, 1], 5) };
    expect(errorOf(solveCoupled(domains, glued(['ab', 'ac', 'bc']), TIGHT).solutions, u)).toBeLessThan(1e-8);
  },
);

test.each([
  [1, 'tetrahedron', 'hexahedron', [2, 4]],
  [2, 'hexahedron', 'prism', [1, 2]],
])('in 3D, degree %i keeps its order from %s to %s across a jump in the material', (degree, left, right, factors) => {
  // Harmonic on each side, with the same value and flux at x = 0.
  const u = ([x, y, z]) => (Math.cosh(x) + Math.sinh(x) / (x > 0 ? 20 : 1)) * Math.cos(0.6 * y + 0.8 * z);
  const domain = (x, cells, cell, diffusivity) => ({
    mesh: box({ min: [x, 0, 0], max: [x + 1, 1, 1], cells, cell }),
    discretization: elements(degree),
    options: { diffusivity },
    boundaries: { '*': { dirichlet: u } },
  });
  const [coarse, fine] = factors.map((n) => {
    const { solutions, links } = solveCoupled(
      { a: domain(-1, 2 * n, left, 1), b: domain(0, 3 * n, right, 20) },
      glued(['ab']),
      TIGHT,
    );
    expect(links['a-b'].balance).toBeLessThan(1e-9);
    return errorOf(solutions, u);
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(degree - 0.1);
});

test('the chip stack passes on all its power, alike on one worker and on two', () => {
  const [one, two] = ['1', '2'].map((workers) => runExample('chip-stack', '--workers', workers));
  expect(one.interfaces['die-spreader'].flows.spreader).toBeCloseTo(20, 4);
  expect(one.domains.base.temperature.flows.zmin).toBeCloseTo(-20, 4);
  expect(two.iterations).toBe(one.iterations);
  expect(two.domains.die.temperature.probes.junction).toBeCloseTo(one.domains.die.temperature.probes.junction, 8);
}, 60_000);
