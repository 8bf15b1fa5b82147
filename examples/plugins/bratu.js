import { definePhysics, dot } from '@schwarzkit/core';
import { coefficientSchema } from '@schwarzkit/physics';
import * as z from 'zod';

/** Bratu's model of ignition, u_t − Δu = λ exp(u). A form that reads `at.state` makes the model nonlinear. */
export default definePhysics({
  name: 'bratu',
  contract: 1,
  options: z.strictObject({ lambda: coefficientSchema() }),
  boundary: z.strictObject({ value: coefficientSchema() }),
  create(options, { coefficients, boundaries }) {
    const lambda = coefficients.scalar(options.lambda, 'physics.lambda', 'nonnegative');
    return {
      field: 'u',
      rank: 'scalar',
      mass: { bilinear: (u, v) => u.value * v.value },
      bilinear: (u, v) => dot(u.grad, v.grad),
      linear: (v, at) => lambda.value(at) * Math.exp(at.state[0]) * v.value,
      boundaries: boundaries.map(({ name, facets, condition }) => ({
        name,
        facets,
        dirichlet: [coefficients.scalar(condition.value, `boundaries.${name}.value`)],
      })),
      traits: {},
    };
  },
});
