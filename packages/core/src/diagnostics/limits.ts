import { type Fault, InputError } from './errors.js';
import { suggest } from './suggest.js';

/** Bounds on input, which keep a few bytes from claiming all the memory or all the time. Each has a default. */
export interface Limits {
  /** The length of a case, and that of its keys and strings once aliases are copied out. */
  readonly caseBytes?: number;
  /** The values of a case, once aliases are copied out. */
  readonly values?: number;
  /** The nesting of a case. */
  readonly depth?: number;
  /** The cells of a mesh that a case generates or refines. */
  readonly cells?: number;
  /** The time steps or windows of a run. */
  readonly steps?: number;
  /** The rows or columns of a matrix. */
  readonly rows?: number;
  /** The values of a mesh file's data, those that it leaves out included; and the members of its groups. */
  readonly meshData?: number;
  /** The length of a table. */
  readonly tableBytes?: number;
  /** What a gzip file expands to. */
  readonly unpackedBytes?: number;
}

const INDEXABLE = 2 ** 31 - 2;
const LONGEST_STRING = 500_000_000;

/** The default of each limit, and how far it can be raised: as far as indices, strings and the call stack reach. */
const RANGES: Record<keyof Limits, readonly [standard: number, most: number]> = {
  caseBytes: [10_000_000, LONGEST_STRING],
  values: [200_000, 10_000_000],
  depth: [64, 500],
  cells: [50_000_000, INDEXABLE],
  steps: [50_000_000, Number.MAX_SAFE_INTEGER],
  rows: [50_000_000, INDEXABLE],
  meshData: [50_000_000, INDEXABLE],
  tableBytes: [50_000_000, LONGEST_STRING],
  unpackedBytes: [250_000_000, INDEXABLE],
};

/** Throws unless every entry names a limit and is a positive number. */
export function checkLimits(limits: Limits = {}): void {
  const faults = Object.entries(limits).flatMap(([name, value]): Fault[] => {
    if (!Object.hasOwn(RANGES, name)) {
      return [{ message: `Unknown limit "${name}".`, hint: suggest(name, Object.keys(RANGES)) }];
    }
    if (value === undefined || (typeof value === 'number' && value > 0)) return [];
    return [{ message: `The limit "${name}" must be a positive number, not ${String(value)}.` }];
  });
  if (faults.length > 0) throw new InputError('invalid-argument', faults);
}

/** One limit, as it is in force. */
export interface Limit {
  readonly most: number;
  /** What to tell someone whose input is past it. */
  readonly hint: string;
}

/** The limit as given, or else its default, which rises to `earned` where the size of a file vouches for more. */
export function limitOn(name: keyof Limits, limits: Limits = {}, earned = 0): Limit {
  checkLimits(limits);
  const [standard, highest] = RANGES[name];
  const most = Math.min(limits[name] ?? Math.max(standard, earned), highest);
  const raise = `If that is right, raise the limit with --limit ${name}=N, or in a program with limits.${name}.`;
  return { most, hint: most < highest ? raise : 'The limit cannot be raised further.' };
}
