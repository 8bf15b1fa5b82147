import { multiply } from '@schwarzkit/linalg';
import { measure } from '@schwarzkit/mesh';
import { expect, test } from 'vitest';
import { divergence, facesToNodes, gradient } from '../src/grids/staggering.js';
import { circleArcs, Overset, oversetGradient, oversetPicture, OversetQuadrature } from '../src/index.js';
import { planePatches, sphereChart, sphereGeometry, StructuredGrid, yinYang } from '../src/index.js';

/** Points that spiral evenly over the unit sphere, from pole to pole. */
const SPIRAL = Array.from({ length: 400 }, (_, k) => {
  const z = 1 - k / 199.5;
  return [Math.sqrt(1 - z * z) * Math.cos(2.4 * k), Math.sqrt(1 - z * z) * Math.sin(2.4 * k), z];
});
const smooth = ([x, y, z]: Iterable<number>): number => Math.exp(x - z) * Math.sin(2 * y);
const order = (errorWith: (cells: number) => number): number => Math.log2(errorWith(10) / errorWith(20));

test('scalars and vectors are interpolated to fourth order, at the poles and the seams too', () => {
  const worst = (set: Overset, field: Float64Array, exact: (x: number[]) => number[]): number =>
    Math.max(...SPIRAL.flatMap((x) => exact(x).map((value, c) => Math.abs(value - set.valueAt(field, x)![c]))));
  const swirl = ([x, y, z]: Iterable<number>): number[] => [-y * z, x * z, 0];
  const sets = new Map([10, 20].map((cells) => [cells, yinYang({ cells })]));
  const scalar = (set: Overset): number => worst(set, set.sample(smooth), (x) => [smooth(x)]);
  const vector = (set: Overset): number =>
    worst(
      set,
      set.sampleVector((x, out) => out.set(swirl(x))),
      swirl,
    );
  for (const errorOn of [scalar, vector]) expect(order((cells) => errorOn(sets.get(cells)!))).toBeGreaterThan(3.6);
});

test('the staggered operators carry the metric of the sphere', () => {
  // u = x y has the gradient (y, x, 0) − 2 u r, and is a harmonic of degree two.
  function errors(cells: number): number[] {
    const set = yinYang({ cells });
    const u = set.sample(([x, y]) => x * y);
    const slope = multiply(gradient(set.grids), u);
    const exact = set.sampleVector(([x, y, z], out) => out.set([y - 2 * x * x * y, x - 2 * x * y * y, -2 * x * y * z]));
    return [
      multiply(divergence(set.grids), slope).map((value, k) => value + 6 * u[k]),
      multiply(facesToNodes(set.grids), slope).map((value, k) => value - exact[k]),
      oversetGradient(set, u).map((value, k) => value - exact[k]),
    ].map((error) => new OversetQuadrature(set).norms(error).l2);
  }
  const [coarse, fine] = [10, 20].map(errors);
  coarse.forEach((error, k) => expect(Math.log2(error / fine[k])).toBeGreaterThan(1.9));
});

test('integrals count the overlap once', () => {
  const integral = (set: Overset, f: (x: Float64Array) => number): number =>
    new OversetQuadrature(set).integral(set.sample(f))[0];
  expect(integral(yinYang({ radius: 2, cells: 12, overlap: 3 }), () => 1)).toBeCloseTo(16 * Math.PI, 10);
  expect(integral(yinYang({ cells: 20 }), ([, , z]) => Math.exp(z))).toBeCloseTo(4 * Math.PI * Math.sinh(1), 4);
  expect(integral(circleArcs({ cells: [40, 55, 70], overlap: 0.5 }), ([x]) => x * x)).toBeCloseTo(Math.PI, 5);
  // A square, and the same turned by 45°, make a star.
  const star = planePatches([0, Math.PI / 4].map((angle) => ({ centre: [0, 0], size: [1, 1], cells: [7, 9], angle })));
  expect(integral(star, () => 1)).toBeCloseTo(4 - 2 * Math.SQRT2, 3);
});

test('the picture covers the sphere, with little to spare', () => {
  const share = measure(oversetPicture(yinYang({ cells: 24 })).mesh) / (4 * Math.PI);
  expect(share).toBeGreaterThan(1);
  expect(share).toBeLessThan(1.08);
});

test('grids that cannot work are refused by key', () => {
  expect(() => yinYang({ cells: 5 })).toThrow(/cells: .*off its poles/);
  expect(() => yinYang({ cells: 8, radius: 0 })).toThrow(/radius/);
  expect(() => circleArcs({ cells: [9, 9], overlap: 3 })).toThrow(/overlap/);
  expect(() => planePatches([{ centre: [0, 0], size: [1, 1], cells: [2, 8] }])).toThrow(/patches.0.cells/);
  const yin = new StructuredGrid({ name: 'yin', chart: sphereChart(1), min: [-2, -1], max: [2, 1], cells: [8, 4] });
  expect(() => new OversetQuadrature(new Overset(sphereGeometry(1), [yin]))).toThrow(/leave a gap/);
});
