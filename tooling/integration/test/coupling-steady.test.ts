import { contactJoint } from '@schwarzkit/coupling';
import { aitken, iqnIls, probeAndFactorize, relaxedIteration, interfaceGmres } from '@schwarzkit/iteration';
import { box, mapNodes } from '@schwarzkit/mesh';
import { dirichlet, dirichletNeumann } from '@schwarzkit/transmission-classical';
import { nicem } from '@schwarzkit/transmission-mortar';
import { robin, ventcell } from '@schwarzkit/transmission-robin';
import { describe, expect, test } from 'vitest';
import { distance, elements, exactly, law, solveCoupled, solveWhole } from './support/coupled.js';

const square = (x, n, y = 0) => box({ min: [x, y], max: [x + 1, y + 1], cells: [n, n] });
const source = ([x, y]) => 1 + Math.sin(5 * x + 7 * y);
const conditions = { robin: robin(), ventcell: ventcell(), nicem: nicem(), 'dirichlet-neumann': dirichletNeumann() };

/** Squares in a row with these conductivities, held on the left and perhaps on the right. */
function row(conductivities, n, { right = true, transmission = robin(), ...options } = {}) {
  const count = conductivities.length;
  const meshes = conductivities.map((_, d) => square(d, n));
  const ends = { xmin: { dirichlet: ([, y]) => y * y }, ...(right && { xmax: { dirichlet: 2 } }) };
  const domains = conductivities.map((diffusivity, d) => {
    const own = Object.entries(ends).filter(([side]) => d === (side === 'xmin' ? 0 : count - 1));
    return [`d${d}`, { mesh: meshes[d], options: { diffusivity, source }, boundaries: Object.fromEntries(own) }];
  });
  const interfaces = meshes.slice(1).map((_, d) => ({ between: [`d${d}`, `d${d + 1}`], transmission }));
  const solved = solveCoupled(Object.fromEntries(domains), interfaces, options);
  const whole = solveWhole(box({ min: [0, 0], max: [count, 1], cells: [count * n, n] }), {
    options: { diffusivity: ([x]) => conductivities[Math.floor(x)], source },
    boundaries: ends,
  });
  return { ...solved, distance: distance(solved.solutions, meshes, whole) };
}

describe('with nothing tuned', () => {
  test.each([1e-6, 1e-2, 1, 10, 1e6])('two squares at the ratio %f', (ratio) => {
    const { report, distance } = row([1, ratio], 64);
    expect(report.iterations).toBeLessThanOrEqual(25);
    expect(distance).toBeLessThan(1e-6);
  });

  test.each([1e-4, 1, 1e4])('a floating square at the ratio %f', (ratio) => {
    const { report, distance } = row([1, ratio], 64, { right: false });
    expect(report.iterations).toBeLessThanOrEqual(25);
    expect(distance).toBeLessThan(1e-6);
  });

  test('a floating square a million times more conductive', () => {
    expect(row([1, 1e6], 64, { right: false }).distance).toBeLessThan(1e-5);
  });

  test('a chain of eight', () => {
    expect(row([1, 100, 0.01, 5, 1e3, 1, 1, 0.2], 12).distance).toBeLessThan(1e-6);
  });

  test('zero data need no iteration', () => {
    const domain = (x, side) => ({ mesh: square(x, 4), boundaries: { [side]: { dirichlet: 0 } } });
    const { report } = solveCoupled({ a: domain(0, 'xmin'), b: domain(1, 'xmax') }, [{ between: ['a', 'b'] }]);
    expect(report).toMatchObject({ converged: true, iterations: 0 });
  });
});

test.each(
  Object.entries({
    jacobi: () => relaxedIteration({ sweep: 'parallel' }),
    'gauss-seidel': () => relaxedIteration(),
    'parallel gmres': () => interfaceGmres({ sweep: 'parallel' }),
    aitken,
    iqnIls,
    probeAndFactorize,
  }),
)('%s finds the undivided answer', (_, solver) => {
  expect(row([1, 3, 2], 8, { solver, tolerance: 1e-10, maxIterations: 500 }).distance).toBeLessThan(1e-8);
});

test('a plain sweep contracts about as predicted', () => {
  const { report, links } = row([1, 1], 32, { solver: () => relaxedIteration() });
  expect(report.observedContraction / links['d0-d1'].predictedContraction).toBeGreaterThan(0.5);
  expect(report.observedContraction / links['d0-d1'].predictedContraction).toBeLessThan(2);
});

/** Four squares around a cross point, all held on the outside. */
function quadrants(cells, degree, { u, f, ...joined }) {
  const names = ['sw', 'se', 'nw', 'ne'];
  const meshes = cells.map((n, d) => square(d % 2, n, d >> 1));
  const settings = { options: { source: f }, boundaries: { '*': { dirichlet: u } } };
  const domains = names.map((name, d) => [name, { mesh: meshes[d], discretization: elements(degree), ...settings }]);
  const interfaces = ['sw se', 'sw nw', 'se ne', 'nw ne'].map((pair) => ({ between: pair.split(' '), ...joined }));
  const solved = solveCoupled(Object.fromEntries(domains), interfaces, { tolerance: 1e-11 });
  const errors = (norm) => Math.hypot(...solved.solutions.map((solution) => solution.errors(exactly(u))[norm]));
  return { ...solved, meshes, settings, l2: errors('l2Error'), h1: errors('h1Error') };
}

const wave = { u: ([x, y]) => Math.sin(2 * x + y), f: ([x, y]) => 5 * Math.sin(2 * x + y) };

describe.each(Object.entries(conditions))('%s', (name, transmission) => {
  test('gives the undivided answer on matching meshes with a cross point', () => {
    const { solutions, meshes, settings } = quadrants([5, 5, 5, 5], 2, { ...wave, transmission });
    const whole = solveWhole(box({ min: [0, 0], max: [2, 2], cells: [10, 10] }), settings, 2);
    expect(distance(solutions, meshes, whole)).toBeLessThan(1e-9);
  });

  test.each([1, 2])('keeps the order %i on others, and conserves', (degree) => {
    const [coarse, fine] = [2, 4].map((r) =>
      quadrants([3 * r, 4 * r, 5 * r, 2 * r], degree, { ...wave, transmission }),
    );
    expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(degree - 0.1);
    expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(degree + 0.8);
    for (const { balance } of Object.values(fine.links)) expect(balance).toBeLessThan(1e-8);
  });

  test.each([1, 2])('passes the patch test in 3D at degree %i', (degree) => {
    const u = ([x, y, z]) => (1 + x + 2 * y - z) ** degree;
    const domain = (x, n, cell) => ({
      mesh: box({ min: [x, 0, 0], max: [x + 1, 1, 1], cells: [2, n, n], cell }),
      discretization: elements(degree),
      options: { source: degree === 2 ? -12 : 0 },
      boundaries: { '*': { dirichlet: u } },
    });
    const domains = { a: domain(0, 3, 'hexahedron'), b: domain(1, 4, 'tetrahedron') };
    const { solutions } = solveCoupled(domains, [{ between: ['a', 'b'], transmission }], { tolerance: 1e-12 });
    for (const solution of solutions) expect(solution.errors(exactly(u)).l2Error).toBeLessThan(1e-9);
  });
});

test('interpolation keeps the order too, and conserves', () => {
  const joint = { plugin: contactJoint, options: { transfer: 'interpolation' } };
  const [coarse, fine] = [2, 4].map((r) => quadrants([3 * r, 4 * r, 5 * r, 2 * r], 1, { ...wave, joint }));
  expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(1.8);
  for (const { balance } of Object.values(fine.links)) expect(balance).toBeLessThan(1e-8);
});

test('a T-junction inside a facet passes the patch test', () => {
  const u = ([x, y]) => 1 + x + 2 * y;
  const domain = (min, max, cells) => ({ mesh: box({ min, max, cells }), boundaries: { '*': { dirichlet: u } } });
  const { solutions, links } = solveCoupled(
    {
      tall: domain([0, 0], [1, 1], [4, 7]),
      low: domain([1, 0], [2, 0.37], [5, 3]),
      high: domain([1, 0.37], [2, 1], [6, 4]),
    },
    ['tall low', 'tall high', 'low high'].map((pair) => ({ between: pair.split(' ') })),
    { tolerance: 1e-12 },
  );
  for (const solution of solutions) expect(solution.errors(exactly(u)).l2Error).toBeLessThan(1e-9);
  expect(links['tall-low'].coverage.tall).toBeCloseTo((0.37 * 7) / 3, 10);
});

test('a resistance between rings whose meshes differ gives the flow of the series formula', () => {
  const ring = (inner, n) =>
    mapNodes(box({ min: [inner, 0], max: [inner + 1, 2], cells: [n, 3 * n] }), ([r, a]) => [
      r * Math.cos(a),
      r * Math.sin(a),
    ]);
  const error = (n) => {
    const { links } = solveCoupled(
      {
        inner: { mesh: ring(1, 2 * n), boundaries: { xmin: { dirichlet: 1 } } },
        outer: { mesh: ring(2, 3 * n), options: { diffusivity: 5 }, boundaries: { xmax: { dirichlet: 0 } } },
      },
      [{ between: ['inner', 'outer'], law: law('resistance', { value: 0.3 }) }],
    );
    expect(links['inner-outer'].balance).toBeLessThan(1e-7);
    return Math.abs(links['inner-outer'].flows.outer[0] - 2 / (Math.log(2) + 0.3 / 2 + Math.log(1.5) / 5));
  };
  expect(error(2) / error(4)).toBeGreaterThan(3.5);
});

test('rods in a line', () => {
  const rod = (x, diffusivity, boundaries) => ({
    mesh: box({ min: [x], max: [x + 1], cells: [5] }),
    options: { diffusivity },
    boundaries,
  });
  const domains = { a: rod(0, 1, { xmin: { dirichlet: 0 } }), b: rod(1, 3, { xmax: { flux: 6 } }) };
  expect(solveCoupled(domains, [{ between: ['a', 'b'] }]).solutions[1].field.at([2])).toBeCloseTo(8, 7);
});

describe('is refused before any solve', () => {
  const pair = (x = 1, boundaries = { xmin: { dirichlet: 1 } }) => ({
    a: { mesh: square(0, 3), boundaries },
    b: { mesh: square(x, 3) },
  });
  test.each([
    [pair(1.5), {}, /"a" and "b" do not touch: they are at least 0.5 apart/],
    [pair(), { between: ['a', 'c'] }, /interfaces.0.between: There is no domain "c"/],
    [pair(), { transmission: dirichlet() }, /only where they overlap/],
    [pair(), { law: law('resistance', { value: (_, { t }) => 1 + t }) }, /The law depends on time/],
    [pair(1, { xmin: { flux: 1 } }), {}, /Nothing fixes the level in "a", "b"/],
    [pair(), { law: law('resistance', { value: 0.5 }), transmission: robin({ p: 4 }) }, /half of the law/],
  ])('%#', (domains, joined, message) => {
    expect(() => solveCoupled(domains, [{ between: ['a', 'b'], ...joined }])).toThrow(message);
  });
});
