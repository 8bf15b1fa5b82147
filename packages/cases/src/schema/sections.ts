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
  z
    .preprocess(
      (n) => (typeof n === 'number' && Math.abs(n - Math.round(n)) < 1e-9 ? Math.round(n) : n),
      z.number().int().min(least).max(most),
    )
    .nonoptional();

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
  min: point.describe('One corner.'),
  max: point.describe('The opposite corner.'),
  cells: oneOrPerAxis(count(1, 2 ** 31 - 1)).describe('Divisions along each axis, or one number for all.'),
  cell: z.enum(['line', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'prism']).optional(),
  grading: oneOrPerAxis(z.number().positive()).optional().describe('The size of the last division over the first.'),
  periodic: perAxis(z.boolean()).optional().describe('For each axis, whether its two sides are one.'),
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
    file: path.optional().describe('A Gmsh mesh.'),
    of: label.transform(String).optional().describe('The domain whose mesh to share.'),
    box: box.optional().describe('Its sides are the groups xmin, xmax, ymin and so on.'),
    sphere: sphere.optional(),
    circle: circle.optional(),
    patches: z.array(patch).min(1).optional(),
    region: z
      .union([label, z.array(label).min(1)])
      .optional()
      .describe('The groups of cells to keep.'),
    scale: oneOrPerAxis(z.number()).optional().describe('One factor, or one for each axis.'),
    translate: point.optional().describe('A vector to add.'),
    refine: count(0, 30).optional().describe('How many times to halve every edge.'),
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
  between: z.array(label.transform(String)).length(2).describe('The two domains.'),
  name: label.transform(String).optional(),
  on: z
    .union([label, z.array(label).min(1)])
    .optional()
    .describe('The group to look on. Default: the contact is found from the geometry.'),
  gap: z.number().nonnegative().optional().describe('The distance that counts as touching.'),
  type: z.string().optional(),
  law: plugin.describe('The physics of the contact. Default: continuity.'),
  transmission: plugin.describe('What each side is given while iterating. Default: robin.'),
  strategy: plugin.describe('How the free parameters of that condition are chosen.'),
  relaxation: z
    .record(z.string(), positive)
    .optional()
    .describe('By domain, the share of each new datum that it takes.'),
});

export const coupling = z.strictObject({
  method: plugin.describe('The interface solver. Default: auto.'),
  order: z.array(label.transform(String)).optional().describe('The domains that a sequential sweep solves first.'),
  tolerance: tolerance.optional().describe('Relative to the interface data. Default: 1e-8.'),
  maxIterations: iterations.optional(),
});

export const nonlinear = z.strictObject({
  method: z.enum(['auto', 'newton', 'picard']).optional(),
  tolerance: tolerance.optional(),
  maxIterations: iterations.optional(),
});

export const time = z.strictObject({
  end: positive.describe('The run goes from 0 to here.'),
  step: z
    .union([positive, z.literal('auto')])
    .optional()
    .describe('The longest step, or auto.'),
  tolerance: tolerance.min(1e-14).optional().describe('With step: auto, on the error of a step. Default: 1e-4.'),
  integrator: plugin.describe('The time scheme. Default: sdirk.'),
  window: positive.optional().describe('The stretch of time that domains iterate on as a whole.'),
});

export const domainTime = z.union([
  z.literal('steady'),
  z.strictObject({ step: positive.optional(), integrator: plugin }),
]);

const instant = z.number().nonnegative();
export const output = z.strictObject({
  every: iterations.optional().describe('Steps between saved fields.'),
  checkpointEvery: iterations.optional().describe('Windows between checkpoints.'),
  at: z
    .union([instant, z.array(instant)])
    .transform((times) => [times].flat())
    .optional(),
});

/** The values of a model's first field, or those of several by name. */
export const fieldValues = z.union([coefficient, z.record(z.string(), coefficient)]);
