import type { Coefficient, CoefficientSource, Mesh, Point } from '@schwarzkit/core';
import { createMesh } from '@schwarzkit/mesh';
import { expect, test } from 'vitest';
import { coefficientReader } from '../src/index.js';

const mesh: Mesh = createMesh({
  nodes: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  cells: [
    [0, 1, 2],
    [0, 2, 3],
  ],
  groups: { lower: { cells: [0] }, upper: { cells: [1] }, all: { cells: [0, 1] } },
  data: [
    { name: 'height', on: 'nodes', components: 1, values: Float64Array.of(1, 2, 6, NaN) },
    { name: 'grade', on: 'cells', components: 1, values: Float64Array.of(5, -6) },
    { name: 'wind', on: 'cells', components: 3, values: Float64Array.of(1, 2, 0, 3, 4, 0) },
    { name: 'fabric', on: 'cells', components: 9, values: Float64Array.from({ length: 18 }, (_, k) => k) },
  ],
});

const compile = (expression: string): Coefficient => ({
  value: ({ x }) => x[0],
  varies: 'by-point',
  dependencies: expression === 'x' ? [] : [expression],
});
const reader = coefficientReader(mesh, { compile });
const at = (cell: number): Point => ({
  cell,
  x: Float64Array.of(0.75, 0.25, 0),
  reference: Float64Array.of(0.5, 0.25, 0),
  t: 0,
  h: 1,
  normal: new Float64Array(3),
});
const inCells = (coefficient: Coefficient) => [0, 1].map((cell) => coefficient.value(at(cell)));
const rowsIn = (source: CoefficientSource, cell: number, range?: 'positive') =>
  (reader.tensor(source, 'k', range) as Coefficient[][]).map((row) => row.map((entry) => entry.value(at(cell))));

test.each<[CoefficientSource, number[], string]>([
  [3, [3, 3], 'nowhere'],
  ['x', [0.75, 0.75], 'by-point'],
  ['t', [0.75, 0.75], 'by-point'],
  [(x) => x[1], [0.25, 0.25], 'by-point'],
  [{ regions: { lower: 1, 2: 7 } }, [1, 7], 'by-cell'],
  [{ regions: { '*': 'x', upper: 7 } }, [0.75, 7], 'by-point'],
  [{ regions: { all: 2, upper: 2 } }, [2, 2], 'by-cell'],
  [{ regions: { lower: { data: 'height' }, upper: { regions: { upper: 9 } } } }, [2.75, 9], 'by-point'],
  [{ data: 'grade' }, [5, -6], 'by-cell'],
])('reads the scalar %j', (source, values, varies) => {
  const coefficient = reader.scalar(source, 'k');
  expect(inCells(coefficient)).toEqual(values);
  expect(coefficient.varies).toBe(varies);
});

test('reads vectors and complex values', () => {
  expect(reader.vector({ regions: { lower: [8, 'x'], upper: { data: 'wind' } } }, 'a').map(inCells)).toEqual([
    [8, 3],
    [0.75, 4],
  ]);
  const { re, im } = reader.complex({ regions: { lower: { re: 1, im: 'x' }, upper: 2 } }, 'z');
  expect([re, im].map(inCells)).toEqual([
    [1, 2],
    [0.75, 0],
  ]);
});

test('reads tensors, and keeps isotropic ones scalar', () => {
  const mixed = {
    regions: {
      lower: 4,
      upper: [
        [2, 'x'],
        ['x', 3],
      ],
    },
  };
  expect(rowsIn(mixed, 0, 'positive')).toEqual([
    [4, 0],
    [0, 4],
  ]);
  expect(rowsIn(mixed, 1, 'positive')).toEqual([
    [2, 0.75],
    [0.75, 3],
  ]);
  expect(rowsIn({ data: 'fabric' }, 1)).toEqual([
    [9, 10],
    [12, 13],
  ]);
  expect(reader.tensor({ regions: { lower: 1, upper: 2 } }, 'k')).toHaveProperty('varies', 'by-cell');
});

test.each<[CoefficientSource, string, RegExp]>([
  [-1, 'coefficient-out-of-range', /^k: .*positive, but is -1\./],
  [0, 'coefficient-out-of-range', /is 0/],
  [NaN, 'coefficient-out-of-range', /finite/],
  [{ regions: { lower: 1, upper: -2 } }, 'coefficient-out-of-range', /^k\.regions\.upper: .*-2/],
  [{ data: 'grade' }, 'coefficient-out-of-range', /-6 at \(0\.75, 0\.25\), in cell 1/],
  [{ data: 'height' }, 'coefficient-out-of-range', /NaN .* cell 1/],
  [
    [
      [1, 2],
      [2, 1],
    ],
    'coefficient-out-of-range',
    /positive definite, but is \[\[1, 2\], \[2, 1\]\]/,
  ],
  [
    [
      [0.5, 'x'],
      ['x', 1],
    ],
    'coefficient-out-of-range',
    /positive definite.* cell 0/,
  ],
  [[1, 2], 'coefficient-invalid', /2 rows of 2/],
  [{ data: 'wind' }, 'coefficient-invalid', /components/],
  [{ re: 1, im: 1 }, 'coefficient-invalid', /real/],
  [{ data: 'grad' }, 'unknown-data', /Did you mean "grade"/],
  [{ regions: { lowr: 1 } }, 'unknown-group', /^k\.regions\.lowr: .*"lower"/],
  [{ regions: { lower: 1 } }, 'region-missing', /cell 1, which is in "upper" and "all"/],
  [{ regions: { all: 1, upper: 2 } }, 'regions-overlap', /"all" and "upper"/],
])('refuses the conductivity %j', (source, code, message) => {
  const evaluate = () => [reader.tensor(source, 'k', 'positive')].flat(2).map(inCells);
  expect(evaluate).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});

test('a boundary value needs only the regions beside it', () => {
  const flux = reader.scalar({ regions: { lower: 1 } }, 'boundaries.wall.flux');
  expect(flux.value(at(0))).toBe(1);
  expect(() => flux.value(at(1))).toThrow(/no value for cell 1/);
});

test('an expression needs a compiler', () => {
  expect(() => coefficientReader(mesh).scalar('x', 'k')).toThrow(/compile/);
});
