import { expect, it } from 'vitest';
import { readAsciiGrid } from '../src/index.js';
import { refusal } from './support.js';

const GRID = 'ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 0.5\nNODATA_value -1\n1 2 3\n4.5 -1 6\n';

it.each([
  GRID,
  GRID.toUpperCase().replaceAll('.', ','),
  GRID.replace('xllcorner 10', 'xllcenter 10.25').replace('cellsize 0.5', 'dx 0.5\ndy 0.5'),
  GRID.replace('NODATA_value -1\n', '').replace('-1', '-9999'),
  GRID.replaceAll('-1', 'nan').replace('3\n4.5 ', '3 4.5\n'),
  GRID.replace('-1', '-3.4028234663852886e+38').replace('-1', '-3.402823e+38'),
])('puts the southern row first and the origin at a centre (%#)', (text) => {
  const values = Float64Array.of(4.5, NaN, 6, 1, 2, 3);
  expect(readAsciiGrid(text)).toEqual({ columns: 3, rows: 2, x0: 10.25, y0: 20.25, dx: 0.5, dy: 0.5, values });
});

it.each([
  ['cellsize', 'celsize', 5, /Did you mean "cellsize"/],
  ['cellsize 0.5', 'cellsize 0', 5, /positive cellsize/],
  ['yllcorner 20\n', '', 6, /lacks yllcorner or yllcenter/],
  ['nrows 2', 'nrows 90000000000', 7, /too short/],
  [' 6', '', 8, /after 5 of the 3 × 2/],
  [' 6', ' 6 7', 8, /goes on/],
  [' 6', ' six', 8, /"six"/],
])('refuses %j turned into %j', (good, bad, line, message) => {
  const fault = refusal(() => readAsciiGrid(GRID.replace(good, bad)));
  expect(fault).toMatchObject({ line, message: expect.stringMatching(message) });
});
