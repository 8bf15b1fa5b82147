import { readFileSync } from 'node:fs';
import { readCase, runCase } from '@schwarzkit/cases';
import { optionsFor } from '@schwarzkit/core';
import { march, solveUndivided } from '@schwarzkit/coupling';
import { buildModel, finiteDifferencePlugin } from '@schwarzkit/discretization';
import { minMax, relaxedIteration } from '@schwarzkit/iteration';
import { box } from '@schwarzkit/mesh';
import { diffusion, schrodinger } from '@schwarzkit/physics';
import { backwardEuler, bdf2, crankNicolson } from '@schwarzkit/time-integrators';
import { schur } from '@schwarzkit/transmission-algebraic';
import { describe, expect, test } from 'vitest';
import { coupled, elements, exactly, law } from './support/coupled.js';
import { runExample } from './support/example.js';

const differences = finiteDifferencePlugin.create(optionsFor(finiteDifferencePlugin));
const CELL = [undefined, 'line', 'quadrilateral', 'hexahedron'];
const grid = (dimension, from, to, cells, more = {}) =>
  box({
    min: [from, 0, 0].slice(0, dimension),
    max: [to, 1, 1].slice(0, dimension),
    cells: [cells].flat().length > 1 ? cells.slice(0, dimension) : cells,
    cell: CELL[dimension],
    ...more,
  });

describe('finite differences', () => {
  const discrete = (mesh, settings) => differences.discretize(mesh, buildModel(diffusion, mesh, settings));

  test.each([1, 2, 3])('are the central stencil in %dD, however strong the advection', (dimension) => {
    const options = { diffusivity: 0.01, velocity: [3, 0, 0].slice(0, dimension), reaction: 2 };
    const { matrix } = discrete(grid(dimension, 0, 1, 4), {
      options,
      boundaries: { '*': { dirichlet: 0 } },
    }).assemble();
    const rows = Array.from({ length: matrix.rows }, (_, i) =>
      [...matrix.values.subarray(matrix.start[i], matrix.start[i + 1])]
        .map((a) => a * 4 ** dimension)
        .filter((a) => Math.abs(a) > 1e-12),
    );
    const row = rows.reduce((a, b) => (b.length > a.length ? b : a)).sort((a, b) => a - b);
    const stencil = [-0.16 - 6, ...new Array(2 * dimension - 2).fill(-0.16), 2 + 0.32 * dimension, -0.16 + 6];
    expect(row).toEqual(stencil.map((a) => expect.closeTo(a, 12)));
  });

  test('are of second order on a graded grid with a flux boundary', () => {
    const u = (x) => Math.exp(x[0]) * Math.cos(x[1]);
    const [coarse, fine] = [8, 16].map((n) => {
      const boundaries = { xmax: { flux: u }, '*': { dirichlet: u } };
      const mesh = grid(2, 0, 1, n, { grading: [3, 0.5] });
      const { coupling, participants } = coupled(
        {
          a: { mesh, discretization: differences, options: { velocity: [2, 0], source: (x) => 2 * u(x) }, boundaries },
        },
        [],
      );
      coupling.solve();
      return participants[0].solutions()[0].errors(exactly(u)).l2Error;
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0.8);
  });

  test('refuse triangles', () => {
    expect(() => discrete(box({ min: [0, 0], max: [1, 1], cells: 2 }), {})).toThrow(/cell: quadrilateral/);
  });
});

/** Advection against diffusion. The second side starts at `from`, and so overlaps the first or touches it. */
function unlike(dimension, from, cells, settings = {}) {
  const common = { discretization: differences, initial: (x) => Math.sin(2 * x[0] + x[1]), ...settings };
  const velocity = (a) => [a, 0.3, 0].slice(0, dimension);
  return {
    a: {
      ...{ mesh: grid(dimension, 0, 1, [8, 4, 3]), options: { diffusivity: 0.05, velocity: velocity(1), source: 1 } },
      ...{ boundaries: { xmin: { dirichlet: 1 } }, ...common },
    },
    b: {
      ...{ mesh: grid(dimension, from, 2, cells), options: { diffusivity: 2, velocity: velocity(-0.5), reaction: 3 } },
      ...{ boundaries: { xmax: { dirichlet: 0 } }, ...common },
    },
  };
}

/** Solves by plain parallel iteration. Gives the most visits that a step took, and the distance from one system. */
function compared(domains, interfaces, { steps = 0, options = {} } = {}) {
  const solver = () => relaxedIteration({ sweep: 'parallel' });
  const { participants, coupling } = coupled(domains, interfaces, { solver, tolerance: 1e-11, ...options });
  const [visits, windows] = [[], []];
  const onWindow = (window, { iterations }) => windows.push(window) && visits.push(iterations + 1);
  if (steps > 0) march(coupling, { end: 0.1 * steps, window: 0.1, onWindow });
  else visits.push(coupling.solve().iterations + 1);
  const whole = coupled(
    domains,
    interfaces.map(({ transmission, ...one }) => ({ ...one, transmissionChosen: false })),
  );
  const states = solveUndivided(whole.participants, whole.coupling.links, { windows: steps > 0 ? windows : undefined });
  const gaps = participants.flatMap(({ name, steps }) =>
    [...steps[0].state].map((u, i) => Math.abs(u - states.get(name)[i])),
  );
  return { visits: Math.max(...visits), distance: Math.max(...gaps), links: coupling.linkReports() };
}
const BY_SCHUR = { between: ['a', 'b'], transmission: schur() };

describe('the Schur complement gives the answer at the second visit', () => {
  const exact = (...given) => {
    const { visits, distance } = compared(...given);
    expect(visits).toBe(2);
    expect(distance).toBeLessThan(1e-11);
  };

  test.each([1, 2, 3])('in %dD', (dimension) => {
    exact(unlike(dimension, 1, [5, 4, 3]), [BY_SCHUR]);
    exact(unlike(dimension, 0.875, [9, 4, 3]), [BY_SCHUR]);
  });

  test.each([0.7, 0.97])('on grids that do not match and overlap from %d', (from) => {
    exact(unlike(2, from, [6, 7]), [BY_SCHUR]);
  });

  test('through a resistance, with quadratic elements', () => {
    exact(unlike(2, 1, [3, 4], { discretization: elements(2) }), [
      { ...BY_SCHUR, law: law('resistance', { value: 0.4 }) },
    ]);
  });

  test.each([1, 0.875])('in every step, as the operator and the scheme change, from %d', (from) => {
    for (const integrator of [backwardEuler(), crankNicolson(), bdf2()]) {
      const domains = unlike(2, from, [9, 4], { integrator });
      exact(domains, [BY_SCHUR], { steps: 3 });
      domains.b.options.diffusivity = exactly((_, t) => 1 + 30 * t)[0];
      exact(domains, [BY_SCHUR], { steps: 3 });
    }
  });

  test.each([1, 0.875])('for a complex field, from %d', (from) => {
    const settings = { physics: schrodinger, options: { potential: 2 }, integrator: crankNicolson() };
    exact(unlike(2, from, [9, 4], settings), [BY_SCHUR], { steps: 2 });
  });
});

test('a response may be negative, and is reported', () => {
  // With u = 0 at 2, the one cell of b draws k/h + a/2 for the velocity a out of it.
  const domains = unlike(1, 1, 1);
  domains.b.options = { diffusivity: 0.1, velocity: [3] };
  const { visits, links } = compared(domains, [BY_SCHUR]);
  expect(visits).toBe(2);
  expect(links['a-b'].choices[0]).toMatchObject({ what: 'transmission.response', value: 0.1 - 3 / 2 });
});

test('it stays right where it is not exact: four domains at a point, and a value held on one side only', () => {
  const quarter = (x, y, diffusivity, boundaries) => ({
    mesh: box({ min: [x, y], max: [x + 1, y + 1], cells: 4 }),
    ...{ options: { diffusivity, source: 1 }, boundaries },
  });
  const domains = {
    a: quarter(0, 0, 1, { ymin: { dirichlet: 1 } }),
    b: quarter(1, 0, 10),
    c: quarter(0, 1, 0.1),
    d: quarter(1, 1, 3),
  };
  const interfaces = ['ab', 'ac', 'bd', 'cd'].map((pair) => ({ ...BY_SCHUR, between: [...pair] }));
  expect(compared(domains, interfaces, { options: { solver: undefined } }).distance).toBeLessThan(1e-8);
});

test('what has no Schur complement is refused', () => {
  expect(() => coupled(unlike(2, 1, [3, 5]), [BY_SCHUR])).toThrow(/touch without matching/);
  expect(() => coupled(unlike(1, 1, 3), [{ ...BY_SCHUR, strategy: minMax }])).toThrow(/no parameter/);
});

describe.each(['jacobi', 'pseudo-time'])('%s sweeps in place of solves', (smoother) => {
  test.each([1, 0.875])('end at the coupled solution, from %d', (from) => {
    const visits = [1, 5].map((count) => {
      const domains = unlike(2, from, [9, 4], { integrator: backwardEuler(), sweeps: { smoother, count } });
      domains.b.options.diffusivity = 0.2;
      const found = compared(domains, [{ between: ['a', 'b'], transmissionChosen: false }], { steps: 2 });
      expect(found.distance).toBeLessThan(1e-9);
      return found.visits;
    });
    expect(visits[1]).toBeLessThan(visits[0] / 2);
  });
});

const BURGERS = `
version: 1
domains:
  left:
    mesh: { box: { min: [-1], max: [0.05], cells: 21 } }
    physics: &burgers { type: diffusion, diffusivity: 0.2, velocity: [u] }
    discretization: &grid { type: finite-difference }
    initial: &front 1 - tanh((x - t) / 0.4)
    exact: *front
    boundaries: { xmin: { dirichlet: *front } }
  right:
    mesh: { box: { min: [0], max: [1], cells: 20 } }
    physics: *burgers
    discretization: *grid
    initial: *front
    exact: *front
    boundaries: { xmax: { dirichlet: *front } }
interfaces: [{ between: [left, right] }]
coupling: { method: gauss-seidel, tolerance: 1e-10 }
time: { end: 0.2, step: 0.02, integrator: crank-nicolson }
`;

test("from a case, Burgers' front crosses the overlap alike under every iteration", async () => {
  const run = async (...set) => runCase((await readCase(BURGERS, { set })).case).summary;
  const plain = await run();
  const closed = await run('interfaces.0.transmission=schur');
  const swept = await run('solver.method={ type: local-sweeps, count: 3 }');
  expect(plain.domains.right.u.l2Error).toBeLessThan(3e-3);
  for (const { domains } of [closed, swept])
    expect(domains.right.u.integral).toBeCloseTo(plain.domains.right.u.integral, 8);
  expect(closed.iterations).toBeLessThan(plain.iterations / 3);
});

test('the example is the same on one worker and two', async () => {
  const text = readFileSync(new URL('../../../examples/river-mouth.yaml', import.meta.url));
  const one = runCase((await readCase(text, { set: ['time.end=0.3'] })).case).summary;
  const two = runExample('river-mouth', '--workers', '2', '--set', 'time.end=0.3', '--verify');
  expect(two.verify.distance).toBeLessThan(1e-7);
  expect([one.iterations, two.iterations]).toEqual([3, 3]);
  expect(two.domains.estuary.u.l2Norm).toBeCloseTo(one.domains.estuary.u.l2Norm, 13);
});
