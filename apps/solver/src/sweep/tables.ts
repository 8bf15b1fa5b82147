// A sweep as text, CSV and JSON.
import { writeCsv } from '@schwarzkit/io';
import { columns, figure, whole } from '../terminal/format.js';
import { figureNames, figuresOf } from './figures.js';
import { describeSetting, shortNames, showValue, type Swept } from './grid.js';
import { isSolved, type Point } from './point.js';
import type { Study } from './study.js';

const reasonOf = (point: Point): string =>
  ((isSolved(point) ? point.summary : point.failure.json) as { reason: string }).reason;

/** The range that a run chose for a key, or else the value that it was given. */
function valueAt(point: Point, { key }: Swept, k: number): string {
  const range = isSolved(point) ? point.chosen?.[key] : undefined;
  return range?.length ? [...new Set(range)].map((end) => figure(end, 4)).join(' to ') : showValue(point.setting[k]);
}

export function tableText({ swept, points, automatic, figures, refinement }: Study): string[] {
  const shown = [...new Set(['unknowns', 'iterations', ...figures, 'seconds'])];
  const names = shortNames([...swept.map(({ key }) => key), ...shown]);
  function cell(point: Point, name: string): string {
    const value = isSolved(point) ? figuresOf(point).get(name) : undefined;
    if (value === undefined) return '-';
    return name.startsWith('seconds') ? value.toFixed(2) : Number.isInteger(value) ? whole(value) : figure(value, 5);
  }
  const rows = [...points, ...automatic].map((point) => [
    ...swept.map((one, k) => valueAt(point, one, k)),
    ...(refinement ? [isSolved(point) ? figure(refinement.sizeOf(point), 4) : '-'] : []),
    ...shown.map((name) => cell(point, name)),
    [automatic.includes(point) && 'automatic', !isSolved(point) && `failed: ${reasonOf(point)}`]
      .filter(Boolean)
      .join(', '),
  ]);
  const header = [
    ...names.slice(0, swept.length),
    ...(refinement ? [refinement.against] : []),
    ...names.slice(swept.length),
  ];
  return columns([header, ...rows], [...header.keys()]);
}

export function ordersText({ figures, orders }: Study): string[] {
  if (orders.length === 0) return [];
  const names = shortNames(figures);
  const rows = orders.map(({ figure: name, at, order, successive }) => [
    [names[figures.indexOf(name)], at].filter(Boolean).join(', '),
    order.toFixed(2),
    `(${successive.map((one) => one.toFixed(2)).join(', ')})`,
  ]);
  return [`Order in the ${orders[0].against}: fitted (and from each point to the next)`, ...columns(rows)];
}

/** Why each point failed. */
export function failuresText({ swept, points }: Study): string[] {
  return points.flatMap((point) =>
    isSolved(point) ? [] : `At ${describeSetting(swept, point.setting)}: ${point.failure.text.replace(/^error: /, '')}`,
  );
}

/** A row for each point, and a column for each key and figure. */
export function tableCsv({ swept, points }: Study): Uint8Array {
  const table = new Map<string, (string | number)[]>();
  swept.forEach(({ key }, k) => {
    table.set(
      key,
      points.map(({ setting: { [k]: value } }) => (typeof value === 'number' ? value : showValue(value))),
    );
  });
  table.set(
    'converged',
    points.map((point) => Number(isSolved(point) && point.summary.converged)),
  );
  table.set('reason', points.map(reasonOf));
  for (const name of figureNames(points.filter(isSolved))) {
    // A figure that shares its name with a swept key must not replace it.
    if (!table.has(name))
      table.set(
        name,
        points.map((point) => (isSolved(point) ? figuresOf(point).get(name) : NaN) ?? NaN),
      );
  }
  return writeCsv(table);
}

/** Each point is what `run --json` prints, with the values that it was given. */
export function studyJson({ swept, points, automatic, figures, orders }: Study): object {
  function entry(point: Point): object {
    const values = Object.fromEntries(swept.map(({ key }, k) => [key, point.setting[k]]));
    if (!isSolved(point)) return { values, ...point.failure.json, files: undefined };
    return { values, chosen: point.chosen, meshSizes: point.meshSizes, ...point.summary, files: undefined };
  }
  return {
    over: swept.map(({ key, values }) => ({ key, values })),
    converged: points.every(isSolved),
    points: points.map(entry),
    automatic: automatic.map(entry),
    plotted: figures,
    orders,
  };
}
