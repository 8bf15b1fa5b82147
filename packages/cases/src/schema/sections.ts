import type { CoefficientSource } from '@schwarzkit/core';
import * as z from 'zod';

/** The keys of a case. */
export const CASE_KEYS = [
  'version',
  'parameters',
  'functions',
  'domains',
  'interfaces',
  'time',
  'solver',
  'coupling',
  'nonlinear',
  'output',
  'plugins',
] as const;

/** The keys of a domain. */
export const DOMAIN_KEYS = [
  'mesh',
  'groups',
  'physics',
  'discretization',
  'boundaries',
  'initial',
  'exact',
  'time',
  'probes',
  'lines',
  'solver',
] as const;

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

const pair = <T extends z.ZodType>(entry: T): z.ZodTuple<[T, T], null> => z.tuple([entry, entry]);
const length = z.number().positive();
const gridCells = count(3, 10_000);
const sphere = z.strictObject({
  radius: length.optional(),
  cells: z.union([gridCells, pair(gridCells)]),
  overlap: count(0, 100).optional(),
});
const circle = z.strictObject({
  radius: length.optional(),
  cells: z.array(count(3, 10_000_000)).min(2),
  overlap: z.number().nonnegative().optional(),
});
const patch = z.strictObject({
  centre: pair(z.number()),
  size: pair(length),
  cells: pair(gridCells),
  angle: z.number().optional(),
});

export const mesh = z
  .strictObject({
    file: path.optional(),
    of: label.transform(String).optional(),
    box: box.optional(),
    sphere: sphere.optional(),
    circle: circle.optional(),
    patches: z.array(patch).min(1).optional(),
    region: z.union([label, z.array(label).min(1)]).optional(),
    scale: oneOrPerAxis(z.number()).optional(),
    translate: point.optional(),
    refine: count(0, 30).optional(),
  })
  .refine(...exactlyOne(['file', 'box', 'of', 'sphere', 'circle', 'patches']));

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

const positive = z.number().positive();
const tolerance = positive.lt(1);
const iterations = count(1, 2 ** 31 - 1);

/** A plugin's name, or `{ type: NAME }` with its options. Its reader checks it. */
const plugin = z.unknown().optional();

/** The keys that every interface takes. Any others are the options of its joint. */
export const contact = z.looseObject({
  between: z.array(label.transform(String)).length(2),
  name: label.transform(String).optional(),
  on: z.union([label, z.array(label).min(1)]).optional(),
  gap: z.number().nonnegative().optional(),
  type: z.string().optional(),
  law: plugin,
  transmission: plugin,
  strategy: plugin,
  relaxation: z.record(z.string(), positive).optional(),
});

export const coupling = z.strictObject({
  method: plugin,
  order: z.array(label.transform(String)).optional(),
  tolerance: tolerance.optional(),
  maxIterations: iterations.optional(),
});

export const nonlinear = z.strictObject({
  method: z.enum(['auto', 'newton', 'picard']).optional(),
  tolerance: tolerance.optional(),
  maxIterations: iterations.optional(),
});

export const time = z.strictObject({
  end: positive,
  step: z.union([positive, z.literal('auto')]).optional(),
  tolerance: tolerance.min(1e-14).optional(),
  integrator: plugin,
  window: positive.optional(),
});

export const domainTime = z.union([
  z.literal('steady'),
  z.strictObject({ step: positive.optional(), integrator: plugin }),
]);

const instant = z.number().nonnegative();
export const output = z.strictObject({
  every: iterations.optional(),
  checkpointEvery: iterations.optional(),
  at: z
    .union([instant, z.array(instant)])
    .transform((times) => [times].flat())
    .optional(),
});

/** The values of a model's first field, or those of several by name. */
export const fieldValues = z.union([coefficient, z.record(z.string(), coefficient)]);
