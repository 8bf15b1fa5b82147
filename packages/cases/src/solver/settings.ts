import * as z from 'zod';

/** A plugin's name, or `{ type: NAME }` with its options. */
const pluginChoice = z.union([z.string(), z.looseObject({ type: z.string() })]);
const count = z.int().positive();

/** The `solver` key of a case. */
export const solverSchema = z.strictObject({
  method: pluginChoice.optional().describe('The method. Default: auto.'),
  subdomains: z
    .union([count, z.array(count).min(1).max(3)])
    .optional()
    .describe('How many subdomains; for a box also a list, by axis.'),
  partition: z.enum(['auto', 'graph', 'boxes', 'bands', 'rcm', 'rcm-odd-even']).optional().describe('How to cut.'),
  overlap: z.int().nonnegative().optional().describe('Layers of cells, or of graph neighbours, added to each part.'),
  transmission: pluginChoice.optional().describe('The condition on the rims of the subdomains.'),
  strategy: pluginChoice.optional().describe('How the free parameters of that condition are chosen. Default: min-max.'),
  local: pluginChoice.optional().describe('The solver on each subdomain, or the smoother of multigrid.'),
  coarse: pluginChoice.optional().describe('The coarse space: auto, none or a plugin.'),
  levels: count.optional().describe('How many levels. Each coarse one but the last is cut into subdomains again.'),
  correction: z
    .enum(['additive', 'deflated', 'balanced', 'cycle', 'repeated'])
    .optional()
    .describe('How the coarse correction joins the local one.'),
  krylov: z
    .enum(['auto', 'none', 'cg', 'gmres', 'fgmres', 'bicgstab'])
    .optional()
    .describe('The outer iteration; none is the plain one.'),
  restart: count.optional().describe('GMRES iterations between restarts.'),
  damping: z.number().positive().optional().describe('The factor on each step of the plain iteration.'),
  start: z
    .union([z.literal('zero'), z.strictObject({ random: z.int() })])
    .optional()
    .describe('The first iterate: zero, or seeded random numbers in [0, 1).'),
  tolerance: z.number().positive().lt(1).optional().describe('On ‖b − A x‖ / ‖b‖. Default: 1e-8.'),
  maxIterations: count.optional().describe('The most iterations to take.'),
});

export type SolverSettings = z.output<typeof solverSchema>;
export type PluginSetting = z.output<typeof pluginChoice>;

export function nameOf(setting: PluginSetting): string {
  return typeof setting === 'string' ? setting : setting.type;
}
