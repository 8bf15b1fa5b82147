import { dot } from '@schwarzkit/core';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { incompleteCholesky, innerKrylov, solve } from '@schwarzkit/linalg';
import { box, mapNodes, withGroup } from '@schwarzkit/mesh';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  coarseFine,
  decomposeStrips,
  iterate,
  multiplicativeSchwarz,
  scheduledIteration,
  sequence,
  stripChain,
  twoStageTolerance,
} from '../src/index.js';
import { grid } from './support.js';

const square = (cells, more = {}) => box({ min: [0, 0], max: [1, 1], cells, ...more });
const warped = (mesh) => mapNodes(mesh, ([x, y]) => [x + 0.2 * y * y, y + 0.05 * Math.sin(5 * x)]);
const diffusion = (mesh, { kappa = (_) => 1, degree = 1, dirichlet = { '*': 0 } } = {}) =>
  linearProblem(lagrange(mesh, { degree }), {
    bilinear: (u, v, { x }) => kappa(x) * dot(u.grad, v.grad),
    linear: (v) => v.value,
    dirichlet,
  });
const oddEven = (parts, solver) => multiplicativeSchwarz(parts, { order: 'odd-even', solver });
const corrected = (parts, options) => sequence(coarseFine(parts, options), oddEven(parts));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const gap = (a, b) => largest(a.map((value, i) => value - b[i])) / largest(b);

test('any cut is a chain: interfaces part the strips, and subdomains of one colour', () => {
  const sources = [
    diffusion(warped(square([9, 7])), { degree: 2 }),
    diffusion(square([8, 5], { periodic: [true, false] })),
    diffusion(box({ min: [0, 0, 0], max: [1, 2, 1], cells: [3, 7, 3] })),
    grid(9),
  ];
  const property = fc.property(fc.constantFrom(...sources), fc.integer({ min: 1, max: 30 }), (source, strips) => {
    const parts = decomposeStrips(source, { strips });
    const { start, index } = parts.matrix.rows();
    const { stationOf, subdomains } = parts;
    const solved = subdomains.map(({ interior, unknowns }) => Array.from(interior, (k) => unknowns[k]));
    const neighbours = (i) => [...index.subarray(start[i], start[i + 1])];
    stationOf.forEach((station, i) => {
      if (station % 2 === 0) expect(largest(neighbours(i).map((j) => stationOf[j] - station))).toBeLessThan(2);
    });
    solved.forEach((own, k) => {
      expect(own).toEqual([...stationOf.keys()].filter((i) => Math.abs(stationOf[i] - (2 * k + 1)) < 2));
      expect(own.flatMap(neighbours).filter((j) => solved[k + 2]?.includes(j))).toEqual([]);
    });
    expect(parts.strips).toBeLessThanOrEqual(strips);
    parts.dispose();
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test.each([[{ xmin: 0 }], [{ xmin: 0, xmax: 0 }]])(
  'in one dimension the coarse-fine space holds the harmonic functions, jumps and all: %j',
  (dirichlet) => {
    const kappa = ([x]) => (Math.floor(20 * x) % 3 ? 1 : 1000);
    const parts = decomposeStrips(diffusion(box({ min: [0], max: [1], cells: [40] }), { kappa, dirichlet }), {
      strips: 4,
    });
    const { matrix, stationOf } = parts;
    const load = Float64Array.from(stationOf, (station) => (station % 2) * station);
    const answer = new Float64Array(load.length);
    coarseFine(parts).apply(load, answer);
    // The last cell at either end has its neighbour's coefficient, so the held end is seen exactly.
    expect(gap(answer, solve(matrix.rows(), load).solution)).toBeLessThan(1e-9);
  },
);

describe.each([
  [
    'a warped mesh with channels',
    () => diffusion(warped(square([48, 24])), { kappa: ([x, y]) => (Math.sin(15 * y + 4 * x) > 0.6 ? 1e5 : 1) }),
  ],
  ['a bare matrix', () => assemble(diffusion(square([96, 8], { max: [6, 1] }), { dirichlet: { xmin: 0 } }))],
])('on %s', (_, make) => {
  test('the correction stops the count from growing with the strips', () => {
    const source = make();
    const [few, many] = [4, 16].map((strips) => {
      const parts = decomposeStrips(source, { strips });
      const options = { tolerance: 1e-7 };
      const { solution, report } = iterate(parts, corrected(parts), options);
      expect(gap(solution, solve(parts.matrix.rows(), parts.rhs, options).solution)).toBeLessThan(1e-5);
      return { one: iterate(parts, oddEven(parts), options).report.iterations, two: report.iterations };
    });
    expect(many.one).toBeGreaterThan(2 * few.one);
    expect(many.two).toBeLessThanOrEqual(few.two + 3);
  });
});

test('the correction serves a vector field, though bending keeps it from being scalable', () => {
  const beam = box({ min: [0, 0, 0], max: [6, 1, 1], cells: [32, 3, 3], cell: 'hexahedron' });
  const problem = linearProblem(lagrange(beam), {
    rank: 'vector',
    bilinear: (u, v) => 2 * dot(u.symGrad, v.symGrad) + u.div * v.div,
    linear: (v) => -v.value[2],
    dirichlet: { xmin: [0, 0, 0] },
  });
  const parts = decomposeStrips(problem, { strips: 16 });
  const [one, two] = [oddEven(parts), corrected(parts)].map((B) => iterate(parts, B, { tolerance: 1e-7 }));
  expect(gap(two.solution, one.solution)).toBeLessThan(1e-5);
  expect(two.report.iterations).toBeLessThan(one.report.iterations);
});

test('thinning and skipping set the coarse size, down to none', () => {
  const parts = decomposeStrips(diffusion(square([16, 16])), { strips: 8 });
  const sizes = [{}, { thinning: 4 }, { every: 2 }, { every: 9 }, { thinning: 99 }].map((options) => {
    expect(iterate(parts, corrected(parts, options)).report.converged).toBe(true);
    return coarseFine(parts, options).coarseSize;
  });
  expect(sizes).toEqual([7 * 15, 7 * 3, 3 * 15, 0, 0]);
});

test.each([1e-70, 1, 1e70])('a schedule reaches the target for less inner work, with a load of size %s', (size) => {
  const parts = decomposeStrips(diffusion(square([32, 32])), { strips: 8 });
  const rhs = parts.rhs.map((value) => size * value);
  const [scheduled, tight] = [true, false].map((staged) => {
    let inner;
    const run = scheduledIteration(parts, (stage) => {
      const absoluteTolerance = twoStageTolerance(stage, { subdomains: parts.count });
      const stop = staged ? { absoluteTolerance } : { tolerance: 1e-8 };
      inner = innerKrylov({ method: 'cg', preconditioner: incompleteCholesky(), ...stop });
      return [sequence(coarseFine(parts), oddEven(parts, inner))];
    });
    const { report } = run({ rhs });
    expect(report.residual).toBeLessThanOrEqual(1e-8);
    const work = inner.iterations;
    expect(run({ rhs }).report.history).toEqual(report.history);
    return { outer: report.iterations, work };
  });
  expect(scheduled.outer).toBeLessThanOrEqual(tight.outer + 1);
  expect(scheduled.work).toBeLessThan(0.7 * tight.work);
});

describe('layers', () => {
  const mesh = ['low', 'middle', 'high'].reduce(
    (whole, name, k) => withGroup(whole, name, { cells: ([, y]) => Math.floor(3 * y) === k }),
    square([2, 6], { cell: 'quadrilateral' }),
  );

  test('follow the regions', () => {
    expect([...stripChain(mesh, { layers: ['high', 'middle', 'low'] }).stripOf].join('')).toBe('222211110000');
  });

  test.each([
    [mesh, { layers: ['low', 'high', 'middle'] }, /"low" touches layer "middle"/],
    [mesh, { layers: ['low', 'middle'] }, /in none of them/],
    [mesh, { layers: ['low', 'low'] }, /share cell/],
    [mesh, { layers: ['low'], strips: 2 }, /Leave out strips/],
    [mesh, { layers: new Int32Array(12).fill(1) }, /without gaps/],
    [mesh, { strips: 13 }, /12 cells into 13/],
    [mesh, { axis: 'z' }, /no extent along z/],
    [grid(3), { layers: ['low'] }, /no regions/],
    [grid(3), { axis: 'x' }, /no axes/],
  ])('bad input %# is refused', (source, options, message) => {
    expect(() => stripChain(source, options)).toThrow(message);
  });
});

test('a thin mesh must match the interfaces', () => {
  const parts = decomposeStrips(diffusion(square([8, 8])), { strips: 4 });
  const on = (cells) => () => coarseFine(parts, { rediscretized: diffusion(square(cells)) });
  expect(on([4, 4])).toThrow(/9 unknowns, and the coarse-fine space 21/);
  expect(on([8, 4])).toThrow(/no unknown where/);
  expect(on([4, 8])().coarseSize).toBe(21);
});
