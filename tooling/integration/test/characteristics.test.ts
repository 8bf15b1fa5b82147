import { optionsFor } from '@schwarzkit/core';
import { march } from '@schwarzkit/coupling';
import { characteristicsPlugin } from '@schwarzkit/discretization';
import { box, createMesh, mapNodes, submesh } from '@schwarzkit/mesh';
import { diffusion, tracer } from '@schwarzkit/physics';
import { backwardEuler, crankNicolson, sdirk } from '@schwarzkit/time-integrators';
import { describe, expect, test } from 'vitest';
import { coupled, elements, exactly } from './support/coupled.js';

const { PI, sin, cos, exp } = Math;
const along = (options = {}) => characteristicsPlugin.create(optionsFor(characteristicsPlugin, options));
const cube = (cells, rest = {}) => box({ min: cells.map(() => 0), max: cells.map(() => 1), cells, ...rest });
const domainOf = (given) => ({ physics: tracer, discretization: along(), integrator: backwardEuler(), ...given });

/** Takes equal steps, and gives the first and last solutions and all that flowed in. */
function carry(given, end, steps) {
  const { participants, coupling } = coupled({ tank: domainOf(given) }, []);
  const [tank] = participants;
  const [first] = tank.solutions();
  const entered = {};
  function onWindow() {
    for (const [name, flow] of Object.entries(tank.solutions()[0].flows())) {
      entered[name] = (entered[name] ?? 0) + (flow * end) / steps;
    }
  }
  coupling.check({ start: 0, end: end / steps });
  march(coupling, { end, window: end / steps, onWindow });
  coupling.dispose();
  return { first, last: tank.solutions()[0], entered, setUps: tank.counts.setUps };
}

const massOf = ({ field }) => field.statistics().integral;
const errorOf = ({ last }, exact) => last.errors(exactly(exact)).l2Error;
const bent = (mesh) => mapNodes(mesh, ([x, y, z]) => [x + 0.06 * sin(2 * PI * x) * sin(PI * y), y + 0.1 * x * y, z]);

const SHAPES = [
  ['line', [7]],
  ['triangle', [5, 4]],
  ['quadrilateral', [5, 4]],
  ['tetrahedron', [2, 2, 2]],
  ['prism', [2, 1, 1]],
  ['hexahedron', [2, 2, 1]],
];

describe.each(SHAPES)('on %s cells', (cell, cells) => {
  test('a front that the space holds enters, passes and leaves exactly', () => {
    const velocity = [1, -0.6, 0.3].slice(0, cells.length);
    const exact = (x, t) => 3 + velocity.reduce((sum, v, i) => sum + (i + 1) * (x[i] - v * t), 0);
    const boundaries = { '*': { open: (x, { t }) => exact(x, t) } };
    const mesh = cube(cells, { cell, grading: cells.map(() => 2) });
    const run = carry({ mesh, options: { velocity }, boundaries, initial: (x) => exact(x, 0) }, 0.9, 2);
    expect(errorOf(run, exact)).toBeLessThan(1e-10);
    expect(run.entered['*']).toBeCloseTo(massOf(run.last) - massOf(run.first), 11);
  });

  test('walls keep the mass of a flow that compresses, changes and runs into them', () => {
    const velocity = [(x, { t }) => sin(3 * x[0] + t) - x[1], (x) => x[0] - 0.3, (x) => x[1] * x[2]];
    const options = { velocity: velocity.slice(0, cells.length), diffusivity: 0.01 };
    const mesh = cube(cells, { cell });
    const run = carry({ mesh: cells.length > 1 ? bent(mesh) : mesh, options, initial: (x) => 1 + x[0] }, 0.6, 2);
    expect(massOf(run.last) / massOf(run.first)).toBeCloseTo(1, 12);
    expect(run.setUps).toBe(1);
  });
});

test('quadratic elements carry a parabola exactly, at the speed that the capacity sets', () => {
  const exact = ([x, y], t) => (x - t) ** 2 - (x - t) * (y - t / 2);
  const given = {
    mesh: cube([4, 3]),
    discretization: along({ degree: 2 }),
    options: { velocity: [0.4, 0.2], capacity: 0.4 },
    boundaries: { '*': { dirichlet: (x, { t }) => exact(x, t) } },
    initial: (x) => exact(x, 0),
  };
  expect(errorOf(carry(given, 0.7, 2), exact)).toBeLessThan(1e-10);
});

test.each([
  ['straight', (mesh) => mesh, 'triangle'],
  ['bent', bent, 'quadrilateral'],
])('a spiral that compresses a bell converges at second order on %s cells', (_, shape, cell) => {
  const velocity = [([x, y]) => -0.5 * (x - 0.5) - 3 * (y - 0.5), ([x, y]) => 3 * (x - 0.5) - 0.5 * (y - 0.5)];
  function exact([x, y], t) {
    const [p, q] = [exp(t / 2) * (x - 0.5), exp(t / 2) * (y - 0.5)];
    return exp(t - 80 * ((cos(3 * t) * p + sin(3 * t) * q - 0.1) ** 2 + (cos(3 * t) * q - sin(3 * t) * p) ** 2));
  }
  const [coarse, fine] = [12, 24].map((n) => {
    const given = { options: { velocity }, boundaries: { '*': { open: 0 } }, initial: (x) => exact(x, 0) };
    return errorOf(carry({ mesh: shape(cube([n, n], { cell })), ...given }, 0.5, n / 6), exact);
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test('a wave goes round a periodic box, several periods to a step', () => {
  const exact = ([x, y], t) => 1 + sin(2 * PI * (x - t)) * cos(2 * PI * (y + 0.7 * t));
  const [coarse, fine] = [8, 16].map((n) => {
    const mesh = cube([n, n], { periodic: [true, true] });
    return carry({ mesh, options: { velocity: [1, -0.7] }, initial: (x) => exact(x, 0) }, 4.7, 2);
  });
  expect(Math.log2(errorOf(coarse, exact) / errorOf(fine, exact))).toBeGreaterThan(1.8);
  expect(massOf(fine.last)).toBeCloseTo(1, 12);
});

test('a flow along curved walls leaves no layer at them, and none at an opening that it only grazes', () => {
  const polar = ([r, turn, z]) => [(0.4 + 0.6 * r) * cos(2 * PI * turn), (0.4 + 0.6 * r) * sin(2 * PI * turn), z];
  const {
    coordinates,
    elements: [, , { nodes }],
  } = mapNodes(cube([5, 30]), polar);
  const mesh = createMesh({
    nodes: Array.from({ length: 180 }, (_, k) => [...coordinates.subarray(3 * k, 3 * k + 2)]),
    cells: Array.from({ length: 300 }, (_, c) => Array.from(nodes.index.subarray(3 * c, 3 * c + 3), (k) => k % 180)),
  });
  const exact = ([x, y], t) => 2 + x * cos(t) + y * sin(t);
  for (const boundaries of [{}, { '*': { open: 0 } }]) {
    const given = { mesh, boundaries, options: { velocity: [([, y]) => -y, ([x]) => x] }, initial: (x) => exact(x, 0) };
    const run = carry(given, 2 * PI, 11);
    expect(errorOf(run, exact) / run.last.field.statistics().l2Norm).toBeLessThan(0.01);
    expect(massOf(run.last) / massOf(run.first)).toBeCloseTo(1, 12);
  }
});

test('nothing jumps a thin wall, however long the step', () => {
  const mesh = submesh(cube([9, 2]), ([x]) => Math.abs(x - 0.5) > 1 / 18);
  const { last, first } = carry({ mesh, options: { velocity: [1, 0] }, initial: ([x]) => Number(x < 0.5) }, 0.8, 1);
  expect(massOf(last)).toBeCloseTo(massOf(first), 12);
  expect(last.field.at([0.8, 0.5])).toBe(0);
});

test('with diffusion, reaction and every boundary, it tends to the Galerkin solution, and its flows balance', () => {
  const given = {
    mesh: cube([8, 6]),
    options: { velocity: [([x, y]) => (1 + x) * 4 * y * (1 - y), 0], diffusivity: 0.1, source: 0.5 },
    boundaries: { xmin: { dirichlet: (_, { t }) => t }, xmax: { open: 0 }, ymin: { flux: 0.2 } },
  };
  const reference = carry({ ...given, discretization: elements(2), integrator: sdirk() }, 0.5, 10);
  const runs = [1, 2].map((k) => carry({ ...given, mesh: cube([6 * k, 4 * k]) }, 0.5, 5 * k));
  const [coarse, fine] = runs.map((run) => errorOf(run, (x) => reference.last.field.at(x)));
  expect(fine / coarse).toBeLessThan(0.6);
  const { entered, last } = runs[1];
  expect(entered.xmin + entered.xmax + entered.ymin + 0.25).toBeCloseTo(massOf(last), 11);
  expect(entered.xmax).toBeLessThan(0);
});

describe('refusals', () => {
  const line = { mesh: cube([8]), options: { velocity: [1] } };

  test('a foot map that folds, with the step at which its Jacobian vanishes', () => {
    // The expansion is the same along both axes, so the determinant is never negative.
    const options = { velocity: [([x]) => 4 * x, ([, y]) => 4 * y] };
    const given = { mesh: cube([3, 3]), options, discretization: along({ tracing: 'euler' }) };
    expect(() => carry(given, 0.3, 1)).toThrow(/folds.*largest safe step is 0\.249\./s);
    expect(() => carry(given, 0.249, 1)).not.toThrow();
  });

  test('a vortex that turns cells inside out, with a step that it then takes', () => {
    const velocity = [([x, y]) => sin(PI * x) * cos(PI * y), ([x, y]) => -cos(PI * x) * sin(PI * y)];
    const given = { mesh: cube([6, 6]), options: { velocity } };
    let safe = NaN;
    try {
      carry(given, 3, 1);
    } catch (error) {
      safe = Number(/safe step is ([\d.]+)\./.exec(error.faults[0].hint)[1]);
    }
    expect(() => carry(given, safe, 1)).not.toThrow();
    expect(() => carry(given, 1.02 * safe, 1)).toThrow(/folds/);
  });

  test('a fold that comes later is a failed solve, which names the time', () => {
    const given = { ...line, options: { velocity: [([x], { t }) => 4 * t * x] } };
    expect(() => carry({ ...given, discretization: along({ tracing: 'euler' }) }, 2, 5)).toThrow(
      /t = 0\.4 to 0\.8.*folds/,
    );
  });

  test.each([
    [{ integrator: crankNicolson() }, /backward-euler/],
    [{ integrator: undefined }, /no steady state/],
    [{ physics: diffusion }, /conservation form/],
    [{ options: { velocity: [1], capacity: (_, { t }) => 1 + t } }, /fixed capacity/],
    [{ boundaries: { xmin: { open: 1, flux: 1 } } }, /both "open" and "flux"/],
  ])('what it cannot take (%#)', (change, message) => {
    expect(() => carry({ ...line, ...change }, 1, 1)).toThrow(message);
  });
});
