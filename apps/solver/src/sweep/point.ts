// One run of a sweep.
import type { Case } from '@schwarzkit/cases';
import { InputError, isInputError, isSolveError, type Mesh } from '@schwarzkit/core';
import { cellMeasures, elementType } from '@schwarzkit/mesh';
import { readCaseFile } from '../files/case-file.js';
import { runCaseFile, type RunCaseFileOptions, type RunSummary } from '../run-case-file.js';
import { describeFailure } from '../terminal/failure.js';
import { blamingSweep, overridesOf, type Setting, type Swept } from './grid.js';

export type Point = Solved | Failed;

export interface Solved {
  readonly setting: Setting;
  readonly summary: RunSummary;
  /** By domain, where the case has an exact solution. */
  readonly meshSizes?: Readonly<Record<string, number>>;
  /** Of a run that tuned some swept keys itself: by key, the least and the greatest value that it gave. */
  readonly chosen?: Readonly<Record<string, readonly number[]>>;
}

export interface Failed {
  readonly setting: Setting;
  readonly error: unknown;
  readonly failure: ReturnType<typeof describeFailure>;
}

export const isSolved = (point: Point): point is Solved => 'summary' in point;

/** Whether a key is a parameter of a transmission condition, which is tuned if it is left out. */
export function isTunable({ path, values }: Swept): boolean {
  return path.at(-2) === 'transmission' && values.every((value) => typeof value === 'number');
}

/** How many cells of a shape make a box. */
const PER_BOX: Readonly<Record<string, number>> = { triangle: 2, prism: 2, tetrahedron: 6 };

/** The side of a square or cube that holds cells of the mean size: 1 / n on a unit box of n divisions. */
function meshSize(mesh: Mesh): number {
  const { types } = mesh.elements[mesh.dimension];
  const boxes = cellMeasures(mesh).reduce(
    (sum, size, k) => sum + size * (PER_BOX[elementType(types[k]).shape] ?? 1),
    0,
  );
  return Number(((boxes / types.length) ** (1 / mesh.dimension)).toPrecision(10));
}

/** The range of what a run reports for a key: one value for each side of an interface, or "A to B" over subdomains. */
function rangeChosen({ path }: Swept, summary: RunSummary, given: Case): number[] {
  const [section, name] = path;
  const owner =
    section === 'interfaces'
      ? summary.interfaces?.[given.interfaces[Number(name)].name]
      : ((section === 'domains' ? summary.solves?.[name] : undefined) ?? summary);
  const values = (owner?.choices ?? [])
    .filter(({ what }) => `.${what}`.endsWith(`.transmission.${path.at(-1)}`))
    .flatMap(({ value }) => String(value).split(' to ').map(Number))
    .filter(Number.isFinite);
  return values.length > 0 ? [Math.min(...values), Math.max(...values)] : [];
}

/** Sweeping a parameter of a condition that the case leaves to the solver makes a condition without a type. */
function explainingType(error: unknown): unknown {
  if (!isInputError(error)) return error;
  const faults = error.faults.map((fault) => {
    const key = /^(.+\.transmission)\.type$/.exec(fault.key ?? '')?.[1];
    if (key === undefined || fault.file !== '--set' || fault.hint) return fault;
    return { ...fault, file: '--over', hint: `Name the condition, as with --set ${key}=robin.` };
  });
  return new InputError(error.code, faults, { cause: error });
}

/** Runs the case at one setting, in which the keys in `tuned` are left out. Only a cancellation is thrown. */
export async function runPoint(
  file: string,
  swept: readonly Swept[],
  setting: Setting,
  tuned: readonly Swept[],
  common: RunCaseFileOptions,
): Promise<Point> {
  const options = { ...common, set: [...(common.set ?? []), ...overridesOf(swept, setting)] };
  try {
    const summary = await runCaseFile(file, options);
    const fields = Object.values(summary.domains).flatMap((domain) => Object.values(domain));
    const hasErrors = fields.some(({ l2Error }) => l2Error !== undefined);
    if (!hasErrors && tuned.length === 0) return { setting, summary };

    const { case: given } = await readCaseFile(file, options);
    const sizes = hasErrors && given.domains.map(({ name, mesh }) => [name, meshSize(mesh)] as const);
    const ranges = tuned.length > 0 && tuned.map((one) => [one.key, rangeChosen(one, summary, given)] as const);
    return {
      setting,
      summary,
      ...(sizes && { meshSizes: Object.fromEntries(sizes) }),
      ...(ranges && { chosen: Object.fromEntries(ranges) }),
    };
  } catch (thrown) {
    if (common.signal?.aborted || (isSolveError(thrown) && thrown.code === 'cancelled')) throw thrown;
    const error = blamingSweep(explainingType(thrown), (key) =>
      swept.some(({ path }) => `${key}.`.startsWith(`${path.join('.')}.`) || path.join('.').startsWith(`${key}.`)),
    );
    return { setting, error, failure: describeFailure(error, { seconds: {} }) };
  }
}
