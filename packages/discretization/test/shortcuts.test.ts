import { dot, type DerivedField } from '@schwarzkit/core';
import { describe, expect, test } from 'vitest';
import { assemble, lagrange, linearProblem, type ScalarStatement } from '../src/index.js';
import { layouts, scrambled, square } from './support/meshes.js';
import { laplace } from './support/solve.js';

const gap = (a: Float64Array, b: Float64Array) => a.reduce((most, x, k) => Math.max(most, Math.abs(x - b[k])), 0);

describe('a form with factors', () => {
  const space = lagrange(square(4), { degree: 2 });

  function assembled(declared: boolean, extra: (x: Float64Array) => number) {
    const factors = new Float64Array(2);
    let calls = 0;
    const statement: ScalarStatement = {
      varies: 'by-point',
      factors: declared ? factors : undefined,
      prepare: ({ x }) => factors.set([1 + x[0], Math.max(0, x[1] - 0.5)]),
      bilinear(u, v, { x }) {
        calls++;
        return factors[0] * dot(u.grad, v.grad) + (factors[1] * u.grad[0] + extra(x) * u.value) * v.value;
      },
      dirichlet: { xmin: 0 },
    };
    const { values } = assemble(linearProblem(space, statement)).matrix;
    return { values, calls };
  }

  test('gives the same matrix from far fewer calls', () => {
    const [plain, factored] = [false, true].map((declared) => assembled(declared, () => 0));
    expect(gap(plain.values, factored.values)).toBeLessThan(1e-13);
    expect(factored.calls).toBeLessThan(plain.calls / 4);
  });

  test('is still right if it reads more than it declares', () => {
    const [plain, factored] = [false, true].map((declared) => assembled(declared, (x) => x[0] * x[1]));
    expect(gap(plain.values, factored.values)).toBeLessThan(1e-13);
  });
});

test.each(layouts)('a quantity marked linear equals its fit: %s', (layout) => {
  const evaluate: DerivedField<{ value: number; grad: Float64Array }>['evaluate'] = (u, _, out) =>
    out.set([u.value - 2 * u.grad[0], u.grad[1] + 3 * u.grad[2]]);
  const problem = linearProblem(lagrange(scrambled(layout, 2, { map: (x) => x }), { degree: 2 }), {
    varies: 'nowhere',
    bilinear: (u, v, at) => laplace(u, v, at) + u.value * v.value,
    derived: [true, false].map((linear) => ({ name: `linear-${linear}`, components: 2, linear, evaluate })),
  });
  const solution = problem.solution(new Float64Array(problem.size).map((_, k) => Math.sin(k)));
  const [marked, fitted] = solution.derived.map((field) => Float64Array.from(Object.values(field.statistics()).flat()));
  expect(gap(marked, fitted)).toBeLessThan(1e-10);
  const [first, second] = solution.picture().data.slice(-2);
  expect(gap(Float64Array.from(first.values), Float64Array.from(second.values))).toBeLessThan(1e-10);
});
