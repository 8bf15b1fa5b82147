import { box } from '@schwarzkit/mesh';
import {
  backwardEuler,
  bdf2,
  crankNicolson,
  forwardEuler,
  imex,
  sdirk,
  sspRungeKutta,
  theta,
} from '@schwarzkit/time-integrators';
import { expect, test } from 'vitest';
import { coupled, distance, elements, exactly } from './support/coupled.js';

function march({ participants, coupling }, end, windows) {
  for (let n = 0; n < windows; n++) {
    coupling.solve({ start: (end * n) / windows, end: (end * (n + 1)) / windows });
    coupling.commit();
  }
  const solutions = participants.map((one) => one.solutions()[0]);
  coupling.dispose();
  return solutions;
}

const varying = (f) => exactly(f)[0];

/** Its space is in the elements' and its ends are at rest, so the whole error is the scheme's. */
const u = ([x], t) => Math.exp(Math.sin(3 * t)) * x * (2 - x);
const DIFFUSIVITY = 0.02;
const source = varying(([x], t) => Math.exp(Math.sin(3 * t)) * (3 * Math.cos(3 * t) * x * (2 - x) + 2 * DIFFUSIVITY));

function rods(cuts, integrator) {
  const meshes = cuts
    .slice(1)
    .map((end, d) => box({ min: [cuts[d]], max: [end], cells: [Math.round(2 * (end - cuts[d]))] }));
  const domains = meshes.map((mesh, d) => [
    `d${d}`,
    {
      mesh,
      integrator,
      discretization: elements(2),
      options: { diffusivity: DIFFUSIVITY, source },
      boundaries: { '*': { dirichlet: 0 } },
      initial: varying(u),
    },
  ]);
  const interfaces = meshes.slice(1).map((_, d) => ({ between: [`d${d}`, `d${d + 1}`] }));
  return { meshes, ...coupled(Object.fromEntries(domains), interfaces, { tolerance: 1e-13 }) };
}

test.each(
  [
    forwardEuler(),
    backwardEuler(),
    theta(0.7),
    crankNicolson(),
    bdf2(),
    sdirk({ order: 2 }),
    sdirk({ order: 3 }),
    sspRungeKutta({ order: 2 }),
    sspRungeKutta({ order: 3 }),
    imex({ order: 1 }),
    imex({ order: 2 }),
  ].map((integrator) => [integrator.name, integrator.order, integrator]),
)('%s has the order %i coupled, where it equals the undivided run', (_, order, integrator) => {
  const errors = [40, 80].map((steps) => {
    const divided = rods([0, 0.5, 2], integrator);
    const solutions = march(divided, 0.7, steps);
    expect(distance(solutions, divided.meshes, march(rods([0, 2], integrator), 0.7, steps)[0])).toBeLessThan(1e-10);
    return Math.hypot(...solutions.map((solution) => solution.errors(exactly((x) => u(x, 0.7))).l2Error));
  });
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order - 0.15);
});

test('heat is kept across meshes and steps that do not match', () => {
  const domain = (x, n, step, diffusivity) => ({
    mesh: box({ min: [x, 0], max: [x + 1, 1], cells: [n, n] }),
    options: { diffusivity },
    integrator: crankNicolson(),
    step,
    initial: ([x, y]) => 1 + x + y,
  });
  const domains = { a: domain(0, 5, 0.1 / 3, 1), b: domain(1, 8, 0.1 / 7, 0.1) };
  const solutions = march(coupled(domains, [{ between: ['a', 'b'] }], { tolerance: 1e-13 }), 0.3, 3);
  const [a, b] = solutions.map(({ field }) => field.statistics().integral);
  expect(a).toBeGreaterThan(2.05);
  expect(a + b).toBeCloseTo(5, 11);
});
