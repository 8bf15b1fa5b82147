import { InputError } from '@schwarzkit/core';
import type { Raster } from '@schwarzkit/io';
import type { Callable } from './builtins.js';

/** A function given by data: values at ascending arguments, or a grid of cell values. */
export type Measured = { readonly of: Float64Array; readonly value: Float64Array } | { readonly raster: Raster };

/** Mesh nodes meant to lie on the edge of the data miss it by round-off. Relative to the data's extent. */
const SLACK = 1e-9;

const short = (value: number): number => Number(value.toPrecision(10));

/** Checks two columns as the points of a function, and puts them in ascending order. */
export function tabulate(of: Float64Array, value: Float64Array): Measured {
  function refuse(key: string, message: string, hint: string): never {
    throw new InputError('table-invalid', { key, message, hint });
  }
  if (of.length < 2) refuse('table', `The table has ${of.length} rows of data.`, 'Interpolation needs two or more.');
  for (const [key, column] of Object.entries({ of, value })) {
    const row = column.findIndex((entry) => !Number.isFinite(entry));
    if (row >= 0) refuse(key, `Row ${row + 1} of the data has no number in this column.`, 'Fill it in, or remove it.');
  }
  const direction = of[1] < of[0] ? -1 : 1;
  const row = of.findIndex((entry, i) => i > 0 && direction * (entry - of[i - 1]) <= 0);
  if (row >= 0) {
    const message = `In row ${row + 1} of the data, ${of[row]} follows ${of[row - 1]}.`;
    refuse('of', message, 'Sort the table by this column, and list each value once.');
  }
  return direction > 0 ? { of, value } : { of: of.toReversed(), value: value.toReversed() };
}

function piecewiseLinear(name: string, of: Float64Array, value: Float64Array): (s: number) => number {
  const first = of[0];
  const last = of[of.length - 1];
  const slack = SLACK * (last - first);
  return (s) => {
    if (!(s >= first - slack && s <= last + slack)) {
      throw new InputError('function-range', {
        message: `${name}(${short(s)}) is outside its table, which runs from ${first} to ${last}.`,
        hint: `Extend the table, or hold its end values with ${name}(min(max(…, ${first}), ${last})).`,
      });
    }
    let low = 0;
    let high = of.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (of[middle] <= s) low = middle;
      else high = middle;
    }
    const weight = Math.min(Math.max((s - of[low]) / (of[high] - of[low]), 0), 1);
    return (1 - weight) * value[low] + weight * value[high];
  };
}

/** Bilinear between cell centres. Centres beyond the edge or without data drop out, and the rest share their weight. */
function bilinear(name: string, { columns, rows, x0, y0, dx, dy, values }: Raster): (x: number, y: number) => number {
  function refuse(x: number, y: number, where: string): never {
    const [west, east] = [x0 - dx / 2, x0 + (columns - 0.5) * dx].map(short);
    const [south, north] = [y0 - dy / 2, y0 + (rows - 0.5) * dy].map(short);
    throw new InputError('function-range', {
      message: `${name}(${short(x)}, ${short(y)}) is ${where}.`,
      hint: `The raster covers x from ${west} to ${east} and y from ${south} to ${north}.`,
    });
  }
  return (x, y) => {
    const u = (x - x0) / dx;
    const v = (y - y0) / dy;
    const covered =
      Math.abs(2 * u + 1 - columns) <= columns * (1 + SLACK) && Math.abs(2 * v + 1 - rows) <= rows * (1 + SLACK);
    if (!covered) refuse(x, y, 'outside its raster');
    let sum = 0;
    let weights = 0;
    let onData = false;
    for (let corner = 0; corner < 4; corner++) {
      const i = Math.floor(u) + (corner & 1);
      const j = Math.floor(v) + (corner >> 1);
      if (i < 0 || i >= columns || j < 0 || j >= rows || Number.isNaN(values[j * columns + i])) continue;
      const across = Math.abs(u - i);
      const up = Math.abs(v - j);
      onData ||= across <= 0.5 + SLACK * columns && up <= 0.5 + SLACK * rows;
      sum += (1 - across) * (1 - up) * values[j * columns + i];
      weights += (1 - across) * (1 - up);
    }
    return onData ? sum / weights : refuse(x, y, 'in a raster cell that has no data');
  };
}

/** The function that interpolates measured data. It never extrapolates: reading outside the data is an error. */
export function interpolate(name: string, data: Measured): Callable {
  return 'raster' in data
    ? { arity: 2, call: bilinear(name, data.raster) }
    : { arity: 1, call: piecewiseLinear(name, data.of, data.value) };
}
