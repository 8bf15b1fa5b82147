import { InputError } from '@schwarzkit/core';
import { lineSvg } from './lines.js';
import { mapSvg } from './map.js';
import type { Axis, Plot, PlotSize } from './plot.js';

function check(plot: Plot): void {
  function expect(key: string, length: number, other: string, wanted: number): void {
    if (length === wanted) return;
    throw new InputError('invalid-argument', { key, message: `It has ${length} entries, and ${other} has ${wanted}.` });
  }
  if ('curves' in plot) return plot.curves.forEach(({ x, y }, k) => expect(`curves.${k}.y`, y.length, 'x', x.length));
  expect('values', plot.values.length, 'rows', plot.rows.length);
  plot.values.forEach((row, j) => expect(`values.${j}`, row.length, 'columns', plot.columns.length));
}

/** An SVG document, which can also stand inside HTML. */
export function plotSvg(plot: Plot, size: PlotSize = {}): string {
  check(plot);
  return 'curves' in plot ? lineSvg(plot, size) : mapSvg(plot, size);
}

/** Text is quoted, and an apostrophe goes before any that a spreadsheet would run as a formula. */
function cell(value: string | number): string {
  if (typeof value === 'number') return Number.isNaN(value) ? '' : String(value);
  return `"${value.replace(/^(?=\s*[=+@-]|[\t\r])/, "'").replaceAll('"', '""')}"`;
}

/** A plot's data in full precision, a row to each point, and then the marks. */
export function plotCsv(plot: Plot): string {
  check(plot);
  const on = ({ categories }: Axis, value = NaN): string | number => categories?.[value] ?? value;
  const point = (name: string, x: number, y?: number): (string | number)[] => [name, on(plot.x, x), on(plot.y, y)];
  const isMap = !('curves' in plot);
  const points = isMap
    ? plot.rows.flatMap((y, j) => plot.columns.map((x, i) => [...point('grid', x, y), plot.values[j][i]]))
    : plot.curves.flatMap(({ name, x, y }) => Array.from(x, (value, k) => point(name, value, y[k])));
  const marks = (plot.marks ?? []).map(({ name, x, y }) => [...point(name, x, y), ...(isMap ? [NaN] : [])]);
  const names = ['series', plot.x.label, plot.y.label, ...(isMap ? [plot.colour.label] : [])];
  return [names, ...points, ...marks].map((row) => `${row.map(cell).join(',')}\n`).join('');
}
