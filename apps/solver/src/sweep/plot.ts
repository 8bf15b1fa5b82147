// The picture of a sweep: curves, or a map over two keys.
import type { Axis, Curve, LinePlot, MapPlot, Mark, Plot } from '@schwarzkit/viewer';
import { figure as numeral } from '../terminal/format.js';
import { figuresOf, isError } from './figures.js';
import { shortNames, showValue, type Swept } from './grid.js';
import { linesOf, type Refinement } from './orders.js';
import { isSolved, isTunable, type Point } from './point.js';
import type { Study } from './study.js';

const valueOf = (point: Point | undefined, figure: string): number =>
  (point && isSolved(point) ? figuresOf(point).get(figure) : undefined) ?? NaN;
const joined = (...parts: (string | false)[]): string => parts.filter(Boolean).join(', ');
const isNumeric = ({ values }: Swept): boolean => values.every(Number.isFinite);

/** Logarithmic for positive values whose ratios are more even than their differences. */
function axisOf(one: Swept, label: string): Axis {
  if (!isNumeric(one)) return { label, categories: one.values.map(showValue) };
  const sorted = [...new Set(one.values as number[])].sort((a, b) => a - b);
  const unevenness = (places: number[]): number => {
    const gaps = places.slice(1).map((place, k) => place - places[k]);
    return Math.max(...gaps) / Math.min(...gaps);
  };
  const isWide = sorted[0] > 0 && sorted[sorted.length - 1] >= 8 * sorted[0];
  return { label, log: isWide && unevenness(sorted.map(Math.log)) <= unevenness(sorted) };
}

/** Logarithmic for errors, and for positive values that span a factor of 20 or more. */
function figureAxis({ figures, points }: Study, shown = figures): Axis {
  const values = points.flatMap((point) => shown.map((name) => valueOf(point, name))).filter(Number.isFinite);
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  const kinds = new Set(shown.map((name) => /\.(probes|flows)\./.exec(name)?.[1] ?? name.split('.').at(-1)));
  const label =
    shown.length === 1
      ? shown[0].replace(/^domains\./, '')
      : shown.every(isError)
        ? 'error'
        : joined(...([...kinds] as string[]));
  return { label, log: least > 0 && (shown.every(isError) || most >= 20 * least) };
}

/** Where the solver's own choices lie. One that differs between interfaces has a mark at each end of its range. */
function automaticMarks(
  { swept, automatic }: Study,
  along: readonly number[],
  height: (point: Point) => number,
): Mark[] {
  return [...linesOf(swept, automatic.filter(isSolved), along)].flatMap(([at, [point]]) => {
    const ranges = along.map((k) => point.chosen?.[swept[k].key] ?? [Number(point.setting[k])]);
    if (ranges.some(({ length }) => length === 0)) return [];
    const isSingle = ranges.every((range) => range[0] === range.at(-1));
    return (isSingle ? [''] : ['least', 'greatest']).map((which, end) => {
      const [x, y = height(point)] = ranges.map((range) => range[end] ?? range[0]);
      const place = ranges.length === 1 ? numeral(x, 4) : `(${numeral(x, 4)}, ${numeral(y, 4)})`;
      return { name: `${joined('automatic', at, which)}: ${place}`, x, y };
    });
  });
}

function mapOf(study: Study, names: readonly string[]): MapPlot {
  const { swept, points, figures } = study;
  const [columns, rows] = swept.map(({ values }) => values as number[]);
  const colour = figureAxis(study, [figures[0]]);
  return {
    title: `${colour.label} against ${names.join(' and ')}`,
    ...{ x: axisOf(swept[0], names[0]), y: axisOf(swept[1], names[1]), colour, columns, rows },
    values: rows.map((_, j) => columns.map((_, i) => valueOf(points[j * columns.length + i], figures[0]))),
    marks: automaticMarks(study, [0, 1], () => NaN),
  };
}

/** A curve for each figure and each setting of the keys other than `along`. A failed point leaves a gap. */
function curvesOf(
  study: Study,
  along: number,
  place: (point: Point) => number,
): (Curve & { figure: string; at: string })[] {
  const { swept, points, figures } = study;
  const names = shortNames(figures);
  return [...linesOf(swept, points, [along])].flatMap(([at, line]) => {
    const sorted = line.filter((point) => Number.isFinite(place(point))).sort((a, b) => place(a) - place(b));
    return figures.map((figure, f) => ({
      ...{ figure, at, name: joined((figures.length > 1 || !at) && names[f], at) },
      x: sorted.map(place),
      y: sorted.map((point) => valueOf(point, figure)),
    }));
  });
}

function convergenceOf(study: Study, refinement: Refinement): LinePlot {
  const measured = curvesOf(study, refinement.along, (point) => (isSolved(point) ? refinement.sizeOf(point) : NaN));
  const curves = measured.flatMap((curve, colour): Curve[] => {
    const fit = study.orders.find(({ figure, at }) => figure === curve.figure && at === curve.at);
    if (!fit) return [{ ...curve, colour }];
    const x = [curve.x[0], curve.x[curve.x.length - 1]];
    const y = x.map((size) => fit.factor * size ** fit.order);
    return [
      { ...curve, colour, style: 'points' },
      { name: `order ${fit.order.toFixed(2)}`, x, y, colour, style: 'dashed' },
    ];
  });
  const y = figureAxis(study);
  return { title: `${y.label} against ${refinement.against}`, x: { label: refinement.against, log: true }, y, curves };
}

export function plotOf(study: Study): Plot {
  const { swept, figures, refinement } = study;
  if (refinement) return convergenceOf(study, refinement);
  const names = shortNames(swept.map(({ key }) => key));
  if (swept.length === 2 && swept.every((one) => isNumeric(one) && one.values.length >= 3)) return mapOf(study, names);

  const [first] = swept;
  const place = ({ setting: [value] }: Point): number =>
    isNumeric(first) ? Number(value) : first.values.indexOf(value);
  const y = figureAxis(study);
  const isTuned = isTunable(first) && !swept.slice(1).some(isTunable);
  return {
    ...{ title: `${y.label} against ${names[0]}`, x: axisOf(first, first.key), y },
    curves: curvesOf(study, 0, place),
    marks: isTuned ? automaticMarks(study, [0], (point) => valueOf(point, figures[0])) : [],
  };
}
