import { optionsFor } from '@schwarzkit/core';
import { ForeignField } from '@schwarzkit/coupling';
import { assemble, buildModel, finiteVolumePlugin } from '@schwarzkit/discretization';
import { multiply, solve } from '@schwarzkit/linalg';
import { box, createMesh, mapNodes } from '@schwarzkit/mesh';
import { darcy, diffusion, elasticity, heat } from '@schwarzkit/physics';
import { bdf2, crankNicolson, imex, sdirk } from '@schwarzkit/time-integrators';
import { expect, test } from 'vitest';
import { coupled, elements, exactly, solveCoupled } from './support/coupled.js';

const volumes = (options = {}) => finiteVolumePlugin.create(optionsFor(finiteVolumePlugin, options));
const DIMENSIONS = { line: 1, triangle: 2, quadrilateral: 2, tetrahedron: 3, prism: 3, hexahedron: 3 };
const unit = (cell, cells, more = {}) =>
  box({ min: Array(DIMENSIONS[cell]).fill(0), max: Array(DIMENSIONS[cell]).fill(1), cells, cell, ...more });
const sheared = (mesh, by) => mapNodes(mesh, ([x, y]) => [x + by * y, y, 0]);
const total = (flows) => Object.values(flows).reduce((a, b) => a + b);
const varying = (f) => exactly(f)[0];

function solved(mesh, settings, physics = diffusion, options = {}) {
  const problem = volumes(options).discretize(mesh, buildModel(physics, mesh, settings));
  const { matrix, rhs } = assemble(problem);
  return problem.solution(solve(matrix, rhs, { tolerance: 1e-13, onFailure: 'return' }).solution);
}

const meshes = {
  ...Object.fromEntries(Object.keys(DIMENSIONS).map((cell) => [cell, (n) => unit(cell, n, { grading: 2 })])),
  'acute triangle': (n) => sheared(unit('triangle', n), -0.4),
};

test.each(Object.keys(meshes))('a %s mesh is exact for a linear field, and of second order', (name) => {
  const linear = ([x, y, z]) => 1 + 2 * x - y + 3 * z;
  const flat = solved(meshes[name](3), { boundaries: { '*': { dirichlet: linear } } });
  expect(flat.errors(exactly(linear)).h1Error).toBeLessThan(1e-10);

  const u = ([x, y, z]) => Math.exp(x + y / 2 - z / 3);
  const curvature = [1, 1.25, 1.25 + 1 / 9][meshes[name](1).dimension - 1];
  const source = (x) => (2 - (1 + x[0]) * curvature - 1) * u(x);
  const settings = {
    options: { diffusivity: ([x]) => 1 + x, reaction: 2, source },
    boundaries: { '*': { dirichlet: u } },
  };
  const sizes = meshes[name](1).dimension === 3 ? [4, 8] : [8, 16];
  const [coarse, fine] = sizes.map((n) => solved(meshes[name](n), settings).errors(exactly(u)).l2Error);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test('layers and a film conduct in series, whatever the jump', () => {
  const conductivity = ([x]) => (x < 0.5 ? 1e-3 : 1e3);
  const boundaries = { xmin: { temperature: 10 }, xmax: { convection: { coefficient: 0.01, ambient: 0 } } };
  const flows = solved(unit('triangle', 4), { options: { conductivity }, boundaries }, heat).flows();
  expect(flows.xmin * (500 + 5e-4 + 100)).toBeCloseTo(10, 7);
  expect(total(flows)).toBeCloseTo(0, 10);
});

test.each([1, 30, 1e6])('a boundary layer at Péclet number %d has its exact cell values', (a) => {
  const boundaries = { xmin: { dirichlet: 0 }, xmax: { dirichlet: 1 } };
  const solution = solved(unit('line', 10), { options: { velocity: [a] }, boundaries });
  solution.picture().data[0].values.forEach((value, cell) => {
    expect(value).toBeCloseTo((Math.exp(a * (0.1 * cell - 0.95)) - Math.exp(-a)) / (1 - Math.exp(-a)), 9);
  });
});

test('a plume stays within its data, and its flows balance the source', () => {
  const options = {
    diffusivity: 1e-6,
    velocity: [([, y]) => 1 + y, 0.5],
    pointSources: [{ at: [0.3, 0.6], rate: 0.01 }],
  };
  const solution = solved(unit('triangle', 12), {
    options,
    boundaries: { xmin: { dirichlet: 0 }, ymin: { dirichlet: 1 } },
  });
  const { min, max } = solution.field.statistics();
  expect([min >= -1e-12, max <= 1 + 1e-12]).toEqual([true, true]);
  expect(total(solution.flows())).toBeCloseTo(-0.01, 8);
});

test('wells that balance in a closed reservoir give a pressure of zero mean, and others are refused', () => {
  const wells = (rate) => ({
    options: {
      conductivity: 2,
      pointSources: [
        { at: [0.05], rate: 1 },
        { at: [0.95], rate },
      ],
    },
  });
  const { field, derived } = solved(unit('line', 10), wells(-1), darcy);
  expect(field.at([0.25])).toBeCloseTo(0.125, 10);
  expect(derived[0].at([0.55])).toBeCloseTo(1, 10);
  expect(() => solved(unit('line', 10), wells(-2), darcy)).toThrow(/sum to -1/);
});

test('the systems of any split of the cells add up to the whole', () => {
  const mesh = unit('tetrahedron', 2);
  const settings = {
    options: { velocity: [3, 2, 1], source: 1 },
    boundaries: { xmin: { dirichlet: 2 }, ymax: { flux: 1 } },
  };
  const problem = volumes().discretize(mesh, buildModel(diffusion, mesh, settings));
  function residual(cells) {
    const { unknowns, matrix, rhs } = problem.assemble(cells);
    const whole = new Float64Array(problem.size);
    multiply(matrix, Float64Array.from(unknowns, Math.sin)).forEach(
      (value, k) => (whole[unknowns[k]] = value - rhs[k]),
    );
    return whole;
  }
  const cells = Int32Array.from({ length: 48 }, (_, cell) => cell);
  const [a, b] = [true, false].map((chosen) => residual(cells.filter((cell) => cell % 5 < 2 === chosen)));
  residual(cells).forEach((value, k) => expect(a[k] + b[k]).toBeCloseTo(value, 12));
});

test('three lines that meet in one mesh share a node', () => {
  const groups = { a: { facets: [[1]] }, b: { facets: [[2]] }, c: { facets: [[3]] } };
  const mesh = createMesh({
    nodes: [
      [0, 0],
      [1, 0],
      [0, 2],
      [-3, -4],
    ],
    cells: [
      [0, 1],
      [0, 2],
      [3, 0],
    ],
    dimension: 1,
    groups,
  });
  const flows = solved(mesh, { boundaries: { a: { dirichlet: 1 }, b: { dirichlet: 0 }, c: { dirichlet: 0 } } }).flows();
  expect(flows.a).toBeCloseTo(1 / (1 + 1 / 0.7), 12);
  expect(flows.b / flows.c).toBeCloseTo(2.5, 12);
});

test('what two-point fluxes cannot do is refused, unless the error is accepted', () => {
  const boundaries = { '*': { dirichlet: 1 } };
  const slanted = sheared(unit('quadrilateral', 4), 0.5);
  const tensor = (off) => ({
    options: {
      diffusivity: [
        [3, off],
        [off, 1],
      ],
    },
    boundaries,
  });
  expect(() => solved(slanted, { boundaries })).toThrow(/not consistent/);
  expect(() => solved(sheared(unit('triangle', 4), 0.5), { boundaries })).toThrow(/not consistent/);
  expect(() => solved(unit('quadrilateral', 4), tensor(0.5))).toThrow(/not consistent/);
  expect(solved(unit('triangle', 4), tensor(0)).field.at([0.3, 0.4])).toBeCloseTo(1, 10);
  expect(solved(slanted, { boundaries }, diffusion, { inconsistency: 1 }).field.at([0.7, 0.4])).toBeCloseTo(1, 10);
  const steel = { options: { youngsModulus: 1, poissonRatio: 0.3 }, boundaries: { xmin: { displacement: 0 } } };
  expect(() => solved(slanted, steel, elasticity)).toThrow(/vector field/);
});

test.each(['newton', 'picard'])('%s solves a nonlinear wall that radiates', (method) => {
  // κ = T / 100 makes T² linear in x.
  const [hot, cold] = [900, 500];
  const flow = (hot ** 2 - cold ** 2) / 200;
  const ambient = (cold ** 4 - flow / 5.670374419e-8 / 0.9) ** 0.25;
  let iterations;
  const wall = {
    mesh: unit('line', 5),
    physics: heat,
    discretization: volumes(),
    options: { conductivity: (_, at) => at.state[0] / 100 },
    boundaries: { xmin: { temperature: hot }, xmax: { radiation: { emissivity: 0.9, ambient } } },
    initial: 700,
    nonlinear: { method, onSolved: (report) => (iterations = report.iterations) },
  };
  const [solution] = solveCoupled({ wall }, []).solutions;
  expect(solution.flows().xmin / flow).toBeCloseTo(1, 8);
  expect(solution.flows().xmax / flow).toBeCloseTo(-1, 8);
  if (method === 'newton') expect(iterations).toBeLessThan(12);
});

test.each([crankNicolson(), bdf2(), sdirk({ order: 2 }), imex({ order: 2 })].map((one) => [one.name, one]))(
  '%s is of second order in time',
  (_, integrator) => {
    const u = ([x], t) => (1 + x) * Math.exp(Math.sin(2 * t));
    const source = varying((x, t) => (2 * Math.cos(2 * t) + 1) * u(x, t));
    const [coarse, fine] = [20, 40].map((steps) => {
      const options = { diffusivity: 0.01, reaction: 1, source };
      const rod = { mesh: unit('line', 4), discretization: volumes(), integrator, options, initial: varying(u) };
      const { participants, coupling } = coupled(
        { rod: { ...rod, boundaries: { '*': { dirichlet: varying(u) } } } },
        [],
      );
      for (let n = 0; n < steps; n++) {
        coupling.solve({ start: n / steps, end: (n + 1) / steps });
        coupling.commit();
      }
      coupling.dispose();
      return participants[0].solutions()[0].errors(exactly(u)).l2Error;
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  },
);

function halves(n, right, m = n) {
  const u = ([x, y]) => Math.exp(x) * Math.sin(y + 1) + 1;
  const settings = {
    options: { velocity: [2, 0], source: (x) => 2 * (u(x) - 1) },
    boundaries: { '*': { dirichlet: u } },
  };
  const half = (x, cells, discretization) => ({
    ...settings,
    discretization,
    mesh: box({ min: [x, 0], max: [x + 1, 1], cells }),
  });
  const result = solveCoupled({ a: half(0, n, volumes()), b: half(1, m, right) }, [{ between: ['a', 'b'] }], {
    tolerance: 1e-11,
  });
  return { ...result, settings, error: Math.hypot(...result.solutions.map((one) => one.errors(exactly(u)).l2Error)) };
}

test('a contact between finite volumes gives the undivided answer', () => {
  const { solutions, settings } = halves(6, volumes());
  const whole = solved(box({ min: [0, 0], max: [2, 1], cells: [12, 6] }), settings);
  expect(solutions[0].field.at([0.9, 0.3])).toBeCloseTo(whole.field.at([0.9, 0.3]), 8);
  expect(solutions[1].field.at([1.1, 0.7])).toBeCloseTo(whole.field.at([1.1, 0.7]), 8);
});

test('a contact with finite elements converges and conserves on meshes that do not match', () => {
  const [coarse, fine] = [1, 2].map((k) => halves(6 * k, elements(2), 5 * k));
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(1.7);
  expect(fine.links['a-b'].balance).toBeLessThan(1e-8);
});

test('a tracer that a Darcy flow carries through rough rock is conserved', () => {
  const mesh = unit('quadrilateral', 8);
  const conductivity = ([x, y]) => (Math.abs(x - 0.5) < 0.25 && y < 0.625 ? 1e-3 : 1);
  const common = { mesh, discretization: volumes() };
  const velocity = new ForeignField('rock', 'velocity', 2);
  const rock = {
    ...common,
    physics: darcy,
    options: { conductivity },
    boundaries: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
  };
  const tracer = {
    ...common,
    options: { diffusivity: 1e-3, velocity: velocity.components },
    boundaries: { xmin: { dirichlet: ([, y]) => y } },
    reads: [velocity],
  };
  const flows = solveCoupled({ rock, tracer }, []).solutions[1].flows();
  expect(flows.xmin).toBeGreaterThan(0.1);
  expect(total(flows)).toBeCloseTo(0, 9);
});
