import type { CoefficientSource } from '@schwarzkit/core';
import { z } from 'zod';

/** The keys of a case. */
export const CASE_KEYS = ['version', 'parameters', 'functions', 'domains', 'solver', 'plugins'] as const;

/** The keys of a domain. */
export const DOMAIN_KEYS = [
  'mesh',
  'groups',
  'physics',
  'discretization',
  'boundaries',
  'exact',
  'probes',
  'lines',
  'solver',
] as const;

/** Keys of the format that describe what this version cannot solve, each with what it asks for. */
export const UNSUPPORTED_KEYS: ReadonlyMap<string, string> = new Map([
  ['time', 'time stepping'],
  ['initial', 'initial data'],
  ['output', 'output over time'],
  ['interfaces', 'interfaces between domains'],
  ['coupling', 'an iteration between domains'],
  ['nonlinear', 'a nonlinear iteration'],
]);

const perAxis = <T extends z.ZodType>(entry: T): z.ZodArray<T> => z.array(entry).min(1).max(3);
const oneOrPerAxis = <T extends z.ZodType>(entry: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([entry, perAxis(entry)]);

/** Coordinates, which need no brackets on a line. */
export const point = oneOrPerAxis(z.number()).transform((x) => [x].flat());

/** A count, which forgives the round-off of an expression such as `0.3 / 0.1`. */
const count = (least: number, most: number): z.ZodType<number> =>
  z.preprocess(
    (n) => (typeof n === 'number' && Math.abs(n - Math.round(n)) < 1e-9 ? Math.round(n) : n),
    z.number().int().min(least).max(most),
  );

const path = z.string().min(1);
const label = z.union([z.string(), z.number()]);
const exactlyOne = (keys: readonly string[]): [(value: object) => boolean, string] => [
  (value) => keys.filter((key) => key in value).length === 1,
  `Give exactly one of ${keys.join(', ')}`,
];

export const version = z.literal(1).optional();
export const mapping = z.record(z.string(), z.unknown());
export const modules = z.union([path, z.array(path)]).transform((given) => [given].flat());

export const table = z.strictObject({ table: path, of: label.transform(String), value: label.transform(String) });
export const raster = z.strictObject({ raster: path });

const box = z.strictObject({
  min: point,
  max: point,
  cells: oneOrPerAxis(count(1, 2 ** 31 - 1)),
  cell: z.enum(['line', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'prism']).optional(),
  grading: oneOrPerAxis(z.number().positive()).optional(),
  periodic: perAxis(z.boolean()).optional(),
});

export const mesh = z
  .strictObject({
    file: path.optional(),
    of: label.transform(String).optional(),
    box: box.optional(),
    region: z.union([label, z.array(label).min(1)]).optional(),
    scale: oneOrPerAxis(z.number()).optional(),
    translate: point.optional(),
    refine: count(0, 30).optional(),
  })
  .refine(...exactlyOne(['file', 'box', 'of']));

const test = z.union([z.string(), z.boolean(), z.number()]).transform(String);
export const group = z
  .strictObject({ cells: test.optional(), facets: test.optional() })
  .refine(...exactlyOne(['cells', 'facets']));

export const line = z.strictObject({ from: point, to: point, points: count(2, 1_000_000).default(101) });

/** The forms of a coefficient, where no plugin's schema checks them. */
export const coefficient: z.ZodType<CoefficientSource> = z.lazy(() =>
  z.union([
    z.number(),
    z.string(),
    z.array(coefficient),
    z.strictObject({ re: coefficient, im: coefficient }),
    z.strictObject({ regions: z.record(z.string(), coefficient) }),
    z.strictObject({ data: z.string() }),
  ]),
);
