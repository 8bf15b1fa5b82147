import { traceSpace } from '@schwarzkit/discretization';
import { multiply } from '@schwarzkit/linalg';
import { box, findContact, surfaceOf } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { extrapolations } from '../src/contact/extrapolation.js';
import { transferBetween, transferInTime } from '../src/index.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const gap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));
const sampled = ({ size, positions }, f) => new Float64Array(size).map((_, k) => f(positions.subarray(3 * k)));

function spaces(dimension, degrees, cells = [3, 5], shapes = [undefined, undefined]) {
  const meshes = cells.map((count, s) =>
    box({
      min: [s, 0, 0].slice(0, dimension),
      max: [s + 1, 1, 1].slice(0, dimension),
      cells: [1, count, count].slice(0, dimension),
      cell: shapes[s],
    }),
  );
  const { facets } = findContact(meshes[0], meshes[1]);
  return meshes.map((mesh, s) => traceSpace(surfaceOf(mesh, facets[s]), degrees[s]));
}

describe.each(['projection', 'interpolation'])('%s', (method) => {
  test.each([
    [2, [1, 1]],
    [2, [2, 3]],
    [3, [1, 2]],
    [3, [2, 2]],
  ])('in %iD at degrees %j keeps polynomials, and its transpose keeps totals', (dimension, degrees) => {
    const pair = spaces(dimension, degrees, [3, 4], dimension === 3 ? ['hexahedron', 'tetrahedron'] : undefined);
    const { sides, matching } = transferBetween(pair[0], pair[1], { method });
    const polynomial = ([, y, z]) => (1 + y - 2 * z) ** Math.min(...degrees);
    expect(matching).toBe(false);
    sides.forEach((side, s) => {
      expect(gap(side.values(sampled(pair[1 - s], polynomial)), sampled(pair[s], polynomial))).toBeLessThan(1e-12);
      const loads = sampled(pair[1 - s], ([, y, z]) => Math.sin(40 * y + 9 * z));
      for (const carry of [side.loads, side.fluxes]) expect(sum(carry(loads))).toBeCloseTo(sum(loads), 11);
    });
  });
});

test.each(['projection', 'interpolation'])(
  '%s takes the loads of a polynomial flux to the loads of the same flux',
  (method) => {
    const pair = spaces(2, [2, 2]);
    const { sides } = transferBetween(pair[0], pair[1], { method });
    const loads = sides.map(({ mass }, s) =>
      multiply(
        mass,
        sampled(pair[s], ([, y]) => y * y),
      ),
    );
    expect(gap(sides[0].fluxes(loads[1]), loads[0])).toBeLessThan(1e-14);
  },
);

test('equal meshes match, and the same nodes with other cells do not', () => {
  const between = (...options) => transferBetween(...spaces(...options)).matching;
  expect(between(3, [3, 3], [2, 2])).toBe(true);
  expect(between(3, [1, 1], [2, 2], ['hexahedron', 'tetrahedron'])).toBe(false);
});

test('traces of degree one are numbered as the nodes', () => {
  const [space] = spaces(3, [1, 1]);
  expect(gap(space.positions, space.surface.mesh.coordinates)).toBeLessThan(1e-15);
});

test.each([
  [1, [1]],
  [2, [-1, 2]],
])('mortar multipliers of degree %i have the end weights %j', (degree, weights) => {
  const [space] = spaces(2, [degree, degree]);
  const [end] = extrapolations(space, [0]);
  expect(gap([...end.weights].sort(), weights)).toBeLessThan(1e-12);
});

describe('in time', () => {
  const grid = (count, samples, order = 2) => ({
    steps: Array.from({ length: count + 1 }, (_, n) => 1 + n / count),
    samples,
    order,
  });
  const midpoint = [{ at: 0.5, weight: 1 }];
  const twoStages = [
    { at: 1 - Math.SQRT1_2, weight: Math.SQRT1_2 },
    { at: 1, weight: 1 - Math.SQRT1_2 },
  ];
  const points = ({ steps, samples }) =>
    steps
      .slice(1)
      .flatMap((end, n) =>
        samples.map(({ at, weight }) => ({ t: steps[n] + at * (end - steps[n]), w: weight * (end - steps[n]) })),
      );
  const carry = (from, to, f) => {
    const values = points(from).map(({ t }) => f(t));
    return transferInTime(from, to).map((row) => sum([...row].map(([sample, weight]) => weight * values[sample])));
  };

  test.each([
    [grid(3, midpoint), grid(7, twoStages)],
    [grid(7, twoStages), grid(3, midpoint)],
    [grid(2, midpoint), grid(5, midpoint)],
  ])('grids that do not nest keep integrals and linear functions (%#)', (from, to) => {
    const rough = (t) => Math.sin(30 * t);
    const carried = carry(from, to, rough);
    expect(sum(points(to).map(({ w }, s) => w * carried[s]))).toBeCloseTo(
      sum(points(from).map(({ t, w }) => w * rough(t))),
      13,
    );
    expect(
      gap(
        carry(from, to, (t) => t),
        points(to).map(({ t }) => t),
      ),
    ).toBeLessThan(1e-13);
  });
});
