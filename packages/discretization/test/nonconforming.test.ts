import { dot } from '@schwarzkit/core';
import { box } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { carey, lagrange, linearProblem, wilson } from '../src/index.js';
import { dimensionOf, scrambled, square } from './support/meshes.js';
import { exactly, laplace, solved } from './support/solve.js';

const linear = (x) => 1 + 2 * x[0] - 3 * x[1] + x[2];
const slope = [2, -3, 1];
const elastic = (lambda) => (u, v) => 2 * dot(u.symGrad, v.symGrad) + lambda * u.div * v.div;

function patchError(space) {
  const problem = linearProblem(space, { bilinear: laplace, dirichlet: { '*': linear } });
  return solved(problem).errors([exactly(linear)]).h1Error;
}

describe.each([
  ['wilson', 'quadrilateral', wilson],
  ['wilson', 'hexahedron', wilson],
  ['wilson', 'triangle+quadrilateral', wilson],
  ['carey', 'triangle', carey],
  ['carey', 'tetrahedron', carey],
] as const)('%s on a distorted mesh of %s', (_, layout, spaceOn) => {
  const d = dimensionOf(layout);
  const mesh = scrambled(layout, d === 2 ? 4 : 2, { jitter: 0.2 });

  test('passes the patch test', () => {
    expect(spaceOn(mesh).size).toBeGreaterThan(lagrange(mesh).size);
    expect(patchError(spaceOn(mesh))).toBeLessThan(1e-8);
  });

  test('passes it under boundary loads', () => {
    const robin = {
      bilinear: (u, v) => u.value * v.value,
      linear: (v, { x, normal }) => (linear(x) + dot(slope, normal)) * v.value,
    };
    const problem = linearProblem(spaceOn(mesh), { bilinear: laplace, boundaries: { '*': robin } });
    expect(solved(problem).errors([exactly(linear)]).h1Error).toBeLessThan(1e-8);
  });

  test('passes it in elasticity', () => {
    const u = [linear, (x) => x[0] + x[1], (x) => x[1] - 2 * x[2]].slice(0, d);
    const problem = linearProblem(spaceOn(mesh), { rank: 'vector', bilinear: elastic(3), dirichlet: { '*': u } });
    expect(solved(problem).errors(u.map(exactly)).h1Error).toBeLessThan(1e-8);
  });

  test('converges with orders 2 in L2 and 1 in H1', () => {
    const u = (x) => Math.sin(2 * x[0] + x[1] + x[2]);
    const [coarse, fine] = (d === 2 ? [12, 24] : [3, 6]).map((n) => {
      const problem = linearProblem(spaceOn(scrambled(layout, n, { jitter: d === 2 ? 0.2 : 0 })), {
        bilinear: laplace,
        linear: (v, { x }) => (d + 3) * u(x) * v.value,
        dirichlet: { '*': u },
      });
      return solved(problem).errors([exactly(u)]);
    });
    expect(Math.abs(Math.log2(coarse.l2Error / fine.l2Error) - 2)).toBeLessThan(0.2);
    expect(Math.abs(Math.log2(coarse.h1Error / fine.h1Error) - 1)).toBeLessThan(0.15);
  });
});

test("Wilson's own modes pass the patch test on parallelograms alone", () => {
  const sheared = scrambled('quadrilateral', 4, { map: ([x, y]) => [x + 0.6 * y, y, 0] });
  expect(wilson(sheared).element(0).degree).toBe(2);
  expect(patchError(wilson(sheared))).toBeLessThan(1e-8);
  expect(patchError(wilson(scrambled('quadrilateral', 4, { jitter: 0.2 }), { modes: 'quadratic' }))).toBeGreaterThan(
    0.01,
  );
});

test("Wilson's element bends a beam of long cells exactly, where the bilinear one locks", () => {
  const beam = box({ min: [0, -0.5], max: [10, 0.5], cells: [2, 1], cell: 'quadrilateral' });
  // With Young's modulus 2 and no Poisson effect, the end traction 2y gives u = (x y, −x² / 2).
  const deflection = (space) => {
    const boundaries = { xmax: { linear: (v, { x }) => 2 * x[1] * v.value[0] } };
    const problem = linearProblem(space, {
      rank: 'vector',
      bilinear: elastic(0),
      dirichlet: { xmin: [0, 0] },
      boundaries,
    });
    return solved(problem).field.at([10, 0.5])[1];
  };
  expect(deflection(wilson(beam))).toBeCloseTo(-50, 8);
  expect(deflection(lagrange(beam))).toBeGreaterThan(-5);
});

test('meshes and options that do not suit are refused', () => {
  expect(() => wilson(square(2))).toThrow(/quadrilateral or a hexahedron/);
  expect(() => carey(square(2, 'quadrilateral'))).toThrow(/triangle or a tetrahedron/);
  expect(() => carey(scrambled('triangle', 2, { geometry: 'curved' }))).toThrow(/first order/);
  expect(() => wilson(square(2, 'quadrilateral'), { modes: 'cubic' })).toThrow(/modes: Unknown/);
});
