import * as z from 'zod';

const countOrAll = z.union([z.int().positive(), z.literal('all')], { error: 'Give a whole number from 1, or "all".' });

export const algebraicOptions = z
  .strictObject({
    block: z
      .enum(['optimal', 'scalar', 'diagonal', 'tridiagonal', 'pattern'])
      .default('diagonal')
      .describe('The Schur complement of the exterior, or the shape of a least-squares fit to its action.'),
    layers: countOrAll
      .optional()
      .describe('Layers of graph neighbours read outside a subdomain. Default: all for optimal, else up to 4.'),
    probes: countOrAll
      .optional()
      .describe('Sample errors that a block is fitted to. Default: all if layers is, else 16 or more.'),
    gain: z
      .union([z.number().min(1), z.literal('unlimited')], { error: 'Give a number from 1, or "unlimited".' })
      .optional()
      .describe('The most that a block may magnify a local solve. Default: unlimited if layers is all, else 2.'),
    support: z
      .enum(['rim', 'overlap'])
      .optional()
      .describe('Where a fit has entries: on the rows that read the exterior (default), or on all that are not owned.'),
    dropTolerance: z
      .number()
      .positive()
      .lt(1)
      .optional()
      .describe('Solves with the exterior by threshold ILU. Default: exact solves.'),
  })
  .superRefine((options, context) => {
    if (options.block !== 'optimal') return;
    for (const key of ['probes', 'support'] as const) {
      const message = 'Only a fitted block takes it. Leave it out, or choose another block than optimal.';
      if (options[key] !== undefined) context.addIssue({ code: 'custom', path: [key], message });
    }
  });

/** The options of the algebraic condition. `layers: 'all'` selects the method as published, with nothing cut short. */
export type AlgebraicOptions = z.input<typeof algebraicOptions>;

/** The options with their defaults filled in, and no limit written as Infinity. */
export interface Settings {
  readonly block: NonNullable<AlgebraicOptions['block']>;
  readonly layers: number;
  readonly exteriorRatio: number;
  /** Undefined where it follows from the pattern. */
  readonly probes?: number;
  readonly gain: number;
  readonly support: 'rim' | 'overlap';
  readonly dropTolerance?: number;
}

/** Under the default gain a deeper exterior changes little. In a graph that spreads fast, the ratio stops it sooner. */
const NEARBY = { layers: 4, exteriorRatio: 2, gain: 2 };

const numeric = (value: number | string): number => (typeof value === 'number' ? value : Infinity);

export function settle(options: z.output<typeof algebraicOptions>): Settings {
  const { block, support = 'rim', dropTolerance } = options;
  const layers = options.layers ?? (block === 'optimal' ? 'all' : undefined);
  const probes = options.probes ?? (layers === 'all' ? 'all' : undefined);
  return {
    block,
    layers: numeric(layers ?? NEARBY.layers),
    exteriorRatio: layers === undefined ? NEARBY.exteriorRatio : Infinity,
    probes: probes && numeric(probes),
    gain: numeric(options.gain ?? (layers === 'all' ? Infinity : NEARBY.gain)),
    support,
    dropTolerance,
  };
}
