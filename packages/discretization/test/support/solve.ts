import { dot, type BilinearForm, type Coefficient } from '@schwarzkit/core';
import { solve } from '@schwarzkit/linalg';
import { assemble, type FiniteElementProblem } from '../../src/index.js';

export function solved(problem: FiniteElementProblem) {
  const { matrix, rhs } = assemble(problem);
  return problem.solution(problem.size > 0 ? solve(matrix, rhs).solution : rhs);
}

export const exactly = (f: (x: Float64Array) => number): Coefficient => ({
  value: ({ x }) => f(x),
  varies: 'by-point',
  dependencies: [],
});

export const laplace: BilinearForm = (u, v) => dot(u.grad, v.grad);
