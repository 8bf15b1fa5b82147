import { type Mesh, optionsFor, type Registry } from '@schwarzkit/core';
import { lagrangePlugin } from '@schwarzkit/discretization';
import { isMapping, joinKeys, type Mapping, soundEntries } from '../document/values.js';
import * as sections from '../schema/sections.js';
import { checkSolver, solverSchema } from '../solver/index.js';
import type { Domain, PluginChoice, SolverChoice } from './case.js';
import { readPluginName } from './plugin-choice.js';
import type { Reading } from './reading.js';

/** Reads a `solver` key, and checks the plugins that it names. */
export function readSolver(
  reading: Reading,
  registry: Registry,
  key: string,
  given: unknown,
): SolverChoice | undefined {
  const settings = reading.section(key, solverSchema, given ?? {});
  // One bad setting does not hide the plugins that the others name.
  const sound = settings ?? (isMapping(given) && solverSchema.safeParse(soundEntries(key, given, reading.list)).data);
  return reading.attempt(key, () => {
    if (sound) checkSolver(sound, registry);
    return settings && { key, settings };
  });
}

/** Checks what can be checked of the plugins' options without a mesh. */
function checkOptions(reading: Reading, registry: Registry, key: string, domain: Partial<Domain>): void {
  const { physics, discretization, boundaries = {} } = domain;
  if (discretization) {
    const plugin = registry.get('discretization', discretization.type);
    reading.attempt(joinKeys(key, 'discretization'), () => optionsFor(plugin, discretization.options));
  }
  if (!physics) return;
  const plugin = registry.get('physics', physics.type);
  reading.attempt(joinKeys(key, 'physics'), () => optionsFor(plugin, physics.options));
  reading.named(joinKeys(key, 'boundaries'), plugin.boundary, boundaries);
}

/** A domain as the case gives it, with its mesh and the case's solver, unless they are at fault. */
export interface DomainEntry {
  readonly name: string;
  readonly given: Mapping;
  readonly mesh?: Mesh;
  readonly solver?: SolverChoice;
}

/** A domain's own `solver`, or else the case's. */
export function ownSolver(
  reading: Reading,
  registry: Registry,
  { name, given, solver: common }: DomainEntry,
): SolverChoice {
  const solver = common ?? { key: 'solver', settings: solverSchema.parse({}) };
  if (given.solver === undefined || given.solver === null) return solver;
  // How to solve belongs to the domain, but how accurately is a wish for the whole case.
  const { tolerance } = solver.settings;
  const own = isMapping(given.solver) && tolerance !== undefined ? { tolerance, ...given.solver } : given.solver;
  return readSolver(reading, registry, joinKeys('domains', name, 'solver'), own) ?? solver;
}

/** Reads one domain. It is undefined if its mesh or a plugin is at fault. */
export function readDomain(reading: Reading, registry: Registry, entry: DomainEntry): Domain | undefined {
  const { name, given, mesh } = entry;
  const key = joinKeys('domains', name);
  const under = (inner: string): string => joinKeys(key, inner);
  const plugin = (kind: 'physics' | 'discretization', named: unknown): PluginChoice | undefined =>
    readPluginName(reading, registry, kind, under(kind), named);
  reading.checkKeys(key, given, sections.DOMAIN_KEYS);

  const physics = plugin('physics', given.physics);
  const chosen = given.discretization ?? {};
  const usual = (physics && registry.get('physics', physics.type).prefers?.discretization) ?? lagrangePlugin.name;
  const discretization = plugin('discretization', isMapping(chosen) ? { type: usual, ...chosen } : chosen);
  const boundaries = Object.fromEntries(reading.entries(under('boundaries'), given.boundaries));
  const probes = reading.named(under('probes'), sections.point, given.probes);
  const lines = reading.named(under('lines'), sections.line, given.lines);

  const [initial, exact] = (['initial', 'exact'] as const).map((inner) =>
    given[inner] === undefined || given[inner] === null
      ? undefined
      : reading.section(under(inner), sections.fieldValues, given[inner]),
  );

  const solver = ownSolver(reading, registry, entry);
  checkOptions(reading, registry, key, { physics, discretization, boundaries });
  if (!mesh || !physics || !discretization) return undefined;
  return { name, mesh, physics, discretization, boundaries, initial, exact, probes, lines, solver };
}
