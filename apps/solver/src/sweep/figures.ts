// The numbers that a run gives, by their paths in its summary, and which of them a sweep shows.
import { InputError, suggest } from '@schwarzkit/core';
import type { Swept } from './grid.js';
import type { Solved } from './point.js';

/** Keys that change how the equations are solved, and not what they are. */
const NUMERICS =
  /^(solver|coupling|nonlinear|domains\..+\.solver|interfaces\.\d+\.(transmission|strategy|relaxation))(\.|$)/;
/** Answers within this share of each other differ by no more than a solver's tolerance might. */
const SAME = 1e-5;

function numbersIn(value: unknown, key: string): [string, number][] {
  if (typeof value === 'number') return [[key, value]];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([step, inner]) =>
    Array.isArray(inner) && ['history', 'choices'].includes(step)
      ? []
      : numbersIn(inner, key ? `${key}.${step}` : step),
  );
}

const known = new WeakMap<Solved, Map<string, number>>();

/** Every number in a point's summary, with `seconds` for the sum of its stages. */
export function figuresOf(point: Solved): ReadonlyMap<string, number> {
  const { summary, meshSizes } = point;
  const total = (): number => Object.values(summary.seconds).reduce((sum, spent) => sum + spent);
  const figures = known.get(point) ?? new Map([...numbersIn({ ...summary, meshSizes }, ''), ['seconds', total()]]);
  known.set(point, figures);
  return figures;
}

export function figureNames(points: readonly Solved[]): string[] {
  return [...new Set(points.flatMap((point) => [...figuresOf(point).keys()]))];
}

export const isError = (figure: string): boolean => /^domains\..+\.(l2|h1)Error$/.test(figure);

/** The figure of exactly this name, or else all whose paths hold it. */
function matching(names: readonly string[], wanted: string): string[] {
  return names.includes(wanted) ? [wanted] : names.filter((name) => `.${name}.`.includes(`.${wanted}.`));
}

/** Refuses a `--plot` that names no figure. */
export function checkWanted(wanted: readonly string[], points: readonly Solved[]): void {
  const names = figureNames(points);
  const missing = wanted.find((one) => matching(names, one).length === 0);
  if (missing === undefined) return;
  const endings = names.map((name) => /(?:probes|flows|peak|seconds)\..+|[^.]+(?:\.\d+)?$/.exec(name)?.[0] ?? name);
  const hint = suggest(missing, new Set(missing.startsWith('domains.') ? names : endings));
  throw new InputError('figure-unknown', { file: '--plot', message: `No run gave a figure "${missing}".`, hint });
}

/** The figures asked for. Failing that: the iterations if the answer stays the same, else its errors, probes or maxima. */
export function shownFigures(wanted: readonly string[], swept: readonly Swept[], points: readonly Solved[]): string[] {
  const names = figureNames(points);
  const asked = [...new Set(wanted.flatMap((one) => matching(names, one)))];
  if (asked.length > 0) return asked;
  function varies(name: string): boolean {
    const values = points.flatMap((point) => figuresOf(point).get(name) ?? []);
    return values.some((value) => Math.abs(value - values[0]) > SAME * Math.abs(values[0]));
  }
  if (swept.every(({ path }) => NUMERICS.test(path.join('.')))) return ['iterations'];
  const ofFields = (part: string): string[] => matching(names, part).filter((name) => name.startsWith('domains.'));
  const errors = names.filter(isError);
  if (![...errors, ...ofFields('l2Norm')].some(varies)) return ['iterations'];
  // A derived field has other units than the solved one, which comes first.
  const solvedFields = Object.entries(points[0].summary.domains).map(
    ([domain, fields]) => `domains.${domain}.${Object.keys(fields)[0]}.`,
  );
  const ofSolved = (part: string): string[] =>
    ofFields(part).filter((name) => solvedFields.some((field) => name.startsWith(field)));
  return [errors, ofSolved('probes'), ofSolved('max')].find((some) => some.some(varies)) ?? ofSolved('l2Norm');
}
