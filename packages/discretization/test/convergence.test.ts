import { dot, type Mesh } from '@schwarzkit/core';
import { box } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { lagrange, linearProblem } from '../src/index.js';
import { dimensionOf, layouts, scrambled, square, type Layout } from './support/meshes.js';
import { exactly, laplace, solved } from './support/solve.js';

type Errors = { l2Error: number; h1Error: number };

/** Orders are estimated from two coarse meshes, so they may fall a little short of their limits. */
function expectOrder(errorsOn: (n: number) => Errors, [coarse, fine]: number[], degree: number) {
  const [a, b] = [errorsOn(coarse), errorsOn(fine)];
  const order = (key: keyof Errors) => Math.log(a[key] / b[key]) / Math.log(fine / coarse);
  expect(order('l2Error')).toBeGreaterThan(degree + 1 - 0.3);
  expect(order('h1Error')).toBeGreaterThan(degree - 0.3);
}

/** −div(κ grad u) + u = f for κ = 1 + x and u = sin(k·x + 1), with the flux given on the whole boundary. */
function neumannErrors(mesh: Mesh, degree: number) {
  const k = [1.3, 1.1, 0.9].map((value, axis) => (axis < mesh.dimension ? value : 0));
  const u = (x: Float64Array) => Math.sin(dot(k, x) + 1);
  const slope = (x: Float64Array) => Math.cos(dot(k, x) + 1);
  let source = 0;
  const problem = linearProblem(lagrange(mesh, { degree }), {
    prepare({ x }, form) {
      if (form === 'linear') source = ((1 + x[0]) * dot(k, k) + 1) * u(x) - k[0] * slope(x);
    },
    bilinear: (u, v, { x }) => (1 + x[0]) * dot(u.grad, v.grad) + u.value * v.value,
    linear: (v) => source * v.value,
    boundaries: { '*': { linear: (v, { x, normal }) => (1 + x[0]) * slope(x) * dot(k, normal) * v.value } },
  });
  return solved(problem).errors([exactly(u)]);
}

const sizes = (layout: Layout, degree: number) =>
  dimensionOf(layout) < 3 ? [4, 8] : degree === 1 ? [4, 8] : layout.includes('+') ? [2, 4] : [2, 3];

describe.each(layouts)('on distorted, shuffled cells: %s', (layout) => {
  test.each([1, 2, 3, 4])('degree %i has its full order', (degree) => {
    expectOrder((n) => neumannErrors(scrambled(layout, n), degree), sizes(layout, degree), degree);
  });

  test.each(['curved', 'serendipity'] as const)('degree 2 has its full order on %s geometry', (geometry) => {
    expectOrder((n) => neumannErrors(scrambled(layout, n, { geometry }), 2), sizes(layout, 2), 2);
  });

  test.each([1, 2, 3, 4])('degree %i reproduces its polynomials among randomly moved corners', (degree) => {
    const d = dimensionOf(layout);
    const k = [0.7, -0.4, 0.5].map((value, axis) => (axis < d ? value : 0));
    const u = (x: Float64Array) => (1 + dot(k, x)) ** degree;
    const f = (x: Float64Array) => -degree * (degree - 1) * dot(k, k) * (1 + dot(k, x)) ** (degree - 2);
    const space = lagrange(scrambled(layout, 2, { jitter: 0.12 }), { degree, quadrature: 2 * degree + 2 });
    const problem = linearProblem(space, {
      bilinear: laplace,
      linear: (v, { x }) => f(x) * v.value,
      dirichlet: { '*': u },
    });
    expect(solved(problem).errors([exactly(u)]).h1Error).toBeLessThan(1e-11);
  });
});

test.each([1, 3, 4])('degree %i keeps its order on curved triangles and quadrilaterals', (degree) => {
  expectOrder(
    (n) => neumannErrors(scrambled('triangle+quadrilateral', n, { geometry: 'curved' }), degree),
    [4, 8],
    degree,
  );
});

describe('off the plane', () => {
  // On the unit sphere, −Δ z = 2 z.
  const onSphere = ([a, b]: number[]) => [a - 0.4, b - 0.3, 1].map((x) => x / Math.hypot(a - 0.4, b - 0.3, 1));
  test.each([
    [1, 'straight'],
    [2, 'curved'],
  ] as const)('degree %i has its full order on a sphere of %s cells', (degree, geometry) => {
    const u = (x: Float64Array) => x[2] / Math.hypot(...x);
    const errors = (n: number) => {
      const space = lagrange(scrambled('triangle+quadrilateral', n, { map: onSphere, geometry }), { degree });
      const problem = linearProblem(space, {
        bilinear: laplace,
        linear: (v, { x }) => 2 * u(x) * v.value,
        dirichlet: { '*': u },
      });
      return solved(problem).errors([exactly(u)]);
    };
    expectOrder(errors, [8, 16], degree);
  });

  test('degree 2 has its full order on a helix', () => {
    // The arc length is √2 z.
    const map = ([s]: number[]) => [Math.cos(2 * s), Math.sin(2 * s), 2 * s];
    const u = (x: Float64Array) => Math.sin(x[2]);
    const errors = (n: number) => {
      const problem = linearProblem(lagrange(scrambled('line', n, { map, geometry: 'curved' }), { degree: 2 }), {
        bilinear: laplace,
        linear: (v, { x }) => (u(x) / 2) * v.value,
        dirichlet: { '*': u },
      });
      return solved(problem).errors([exactly(u)]);
    };
    expectOrder(errors, [8, 16], 2);
  });
});

test('the error falls spectrally with the degree', () => {
  const mesh = scrambled('quadrilateral', 2);
  expect(neumannErrors(mesh, 6).h1Error).toBeLessThan(1e-6);
  expect(neumannErrors(mesh, 12).h1Error).toBeLessThan(1e-11);
});

test.each([1, 2])('Helmholtz with impedance and complex Dirichlet data has order %i', (degree) => {
  const k = [3 * Math.cos(0.5), 3 * Math.sin(0.5), 0];
  const wave = { re: (x: Float64Array) => Math.cos(dot(k, x)), im: (x: Float64Array) => Math.sin(dot(k, x)) };
  const errors = (n: number) => {
    const problem = linearProblem(lagrange(square(n), { degree }), {
      bilinear: (u, v) => dot(u.grad, v.grad) - 9 * u.value * v.value,
      dirichlet: { xmin: wave },
      boundaries: {
        '*': {
          bilinear: { re: () => 0, im: (u, v) => -3 * u.value * v.value },
          linear: {
            re: (v, { x, normal }) => -(dot(k, normal) - 3) * wave.im(x) * v.value,
            im: (v, { x, normal }) => (dot(k, normal) - 3) * wave.re(x) * v.value,
          },
        },
      },
    });
    return solved(problem).errors([{ re: exactly(wave.re), im: exactly(wave.im) }]);
  };
  expectOrder(errors, [8, 16], degree);
});

test.each([1, 2, 3])('elasticity has order %i', (degree) => {
  // With μ = 1 and λ = 2, div σ = Δu + 3 grad div u.
  const u = [(x: Float64Array) => Math.sin(x[0] + x[1]), (x: Float64Array) => Math.exp(x[0])];
  const errors = (n: number) => {
    const problem = linearProblem(lagrange(scrambled('triangle+quadrilateral', n), { degree }), {
      rank: 'vector',
      bilinear: (u, v) => 2 * dot(u.symGrad, v.symGrad) + 2 * u.div * v.div,
      linear: (v, { x }) => 5 * u[0](x) * v.value[0] + (3 * u[0](x) - u[1](x)) * v.value[1],
      dirichlet: { '*': u },
    });
    return solved(problem).errors(u.map(exactly));
  };
  expectOrder(errors, [6, 12], degree);
});

describe('periodic meshes', () => {
  test.each(['triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'prism'] as const)(
    'two cells along each axis of %s give a torus',
    (cell) => {
      const d = dimensionOf(cell);
      const fill = <T>(value: T) => Array<T>(d).fill(value);
      const mesh = box({ min: fill(0), max: fill(1), cells: fill(2), cell, periodic: fill(true) });
      for (const degree of [1, 2, 3, 4]) expect(lagrange(mesh, { degree }).size).toBe((2 * degree) ** d);

      // A periodic function in the space is its own projection only if the right nodes were joined.
      const u = (x: Float64Array) =>
        x[0] * (1 - x[0]) * (2 + x[0] + x[0] ** 2) + x[1] ** 2 * (1 - x[1]) + x[2] ** 3 * (1 - x[2]);
      const problem = linearProblem(lagrange(mesh, { degree: 4 }), {
        bilinear: (u, v) => u.value * v.value,
        linear: (v, { x }) => u(x) * v.value,
      });
      expect(solved(problem).errors([exactly(u)]).h1Error).toBeLessThan(1e-10);
    },
  );

  test('a wave along the periodic axis converges at full order', () => {
    const u = (x: Float64Array) => Math.sin(2 * Math.PI * x[0] + 1) * Math.exp(x[1]);
    const errors = (n: number) => {
      const mesh = box({ min: [0, 0], max: [1, 1], cells: [n, n], periodic: [true, false] });
      const problem = linearProblem(lagrange(mesh, { degree: 3 }), {
        bilinear: laplace,
        linear: (v, { x }) => (4 * Math.PI ** 2 - 1) * u(x) * v.value,
        dirichlet: { '*': u },
      });
      return solved(problem).errors([exactly(u)]);
    };
    expectOrder(errors, [4, 8], 3);
  });
});
