import { type Coefficient, InputError, optionsFor, type Registry, suggest } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import type { OversetIteration, OversetPhysicsPlugin, SurfaceReader, SurfaceSource } from '@schwarzkit/overset';
import { robinPlugin } from '@schwarzkit/transmission-robin';
import type { Case, Domain } from '../case/case.js';
import type { Surroundings } from '../coupled/assemble.js';
import type { SelfContained } from '../coupled/recorded.js';
import { isMapping, joinKeys } from '../document/values.js';
import type { Scope } from '../expressions/compile.js';
import { isDomainKey, renaming } from '../run/places.js';
import { strategyFor, transmissionFor } from '../solver/resolve.js';
import { gridsOf, type OversetLayout } from './layout.js';
import { OversetParticipant } from './participant.js';
import { probePoint, surfaceReader } from './reader.js';

/** The keys of `solver` that steer the iteration between the grids. */
const USED = ['transmission', 'strategy', 'tolerance', 'maxIterations'];
/** Bytes for each node: its operators, and its share of a grid's factors. A rough figure. */
const BYTES_A_NODE = 3000;

type Values = (x: Float64Array, t: number, out: Float64Array) => void;

/** Reads `initial` or `exact`, which is keyed by field or else belongs to the first. */
function readValues(
  { fields }: OversetPhysicsPlugin,
  read: SurfaceReader,
  given: unknown,
  key: string,
): Record<string, Values> {
  const entries = isMapping(given)
    ? Object.entries(given)
    : given === undefined
      ? []
      : [[fields[0].name, given] as const];
  const values = entries.map(([name, source]): [string, Values] => {
    const own = isMapping(given) ? joinKeys(key, name) : key;
    const field = fields.find((one) => one.name === name);
    if (!field) {
      const hint = suggest(
        name,
        fields.map((one) => one.name),
      );
      throw new InputError('field-unknown', { key: own, message: `Unknown field "${name}".`, hint });
    }
    if (field.components === 3) return [name, read.vector(source as SurfaceSource[], own)];
    const scalar = read.scalar(source as SurfaceSource, own);
    return [name, (x, t, out) => void (out[0] = scalar(x, t))];
  });
  return Object.fromEntries(values);
}

function asCoefficients(values: Values, components: number): Coefficient[] {
  const out = new Float64Array(components);
  return Array.from(out, (_, c) => ({
    value: ({ x, t }) => (values(x, t, out), out[c]),
    varies: 'by-point',
    dependencies: ['t'],
  }));
}

/** Refuses times that do not suit the physics, and returns the step, which is zero in equilibrium. */
function stepOf({ time }: Case, { name, initial }: Domain, { name: type, steady }: OversetPhysicsPlugin): number {
  const refuse = (key: string, message: string, hint: string): never => {
    throw new InputError('time-invalid', { key, message: `"${type}" ${message}`, hint });
  };
  const stepping = time?.stepping.get(name);
  if (steady && stepping) refuse('time', 'has no time derivative.', 'Give the domain "time: steady".');
  if (steady && initial !== undefined) refuse('initial', 'has no initial state.', 'Remove it.');
  if (steady) return 0;
  if (!time || !stepping) return refuse('time', 'has no steady state to solve for.', 'Give "time: { end, step }".');
  if (stepping.step === undefined && time.tolerance !== undefined) {
    refuse('step', 'does not estimate its error, which step: auto needs.', 'Give a step.');
  }
  return Math.min(stepping.step ?? Infinity, time.window ?? Infinity, time.end);
}

function iterationOf({ coupling }: Case, { solver }: Domain, registry: Registry): OversetIteration {
  const { transmission = robinPlugin.name, strategy, tolerance, maxIterations } = solver.settings;
  const plugin = coupling.method && registry.get('interface-solver', coupling.method.type);
  return {
    transmission: transmissionFor(registry, transmission),
    strategy: strategy === undefined ? undefined : strategyFor(registry, strategy),
    solver: plugin && (() => plugin.create(optionsFor(plugin, coupling.method?.options))),
    tolerance: coupling.tolerance ?? tolerance,
    maxIterations: coupling.maxIterations ?? maxIterations,
  };
}

/** The key in the case of one that the library or this file names. */
function caseKey({ source }: Case, { name, solver }: Domain, key: string): string {
  const under = (inner: string): string => joinKeys('domains', name, inner);
  if (key === 'step') return source.lines.has(under('time.step')) ? under('time.step') : 'time.step';
  if (key === 'grids' || key === 'set') return under('mesh');
  if (key.startsWith('coupling')) return key;
  if (USED.includes(key.split('.')[0])) return joinKeys(solver.key, key);
  return under(isDomainKey(key) || /^(time|probes)\b/.test(key) ? key : joinKeys('physics', key));
}

/** Sets up a domain on overset grids, and tries its data and its step. */
export function setUpOverset(
  given: Case,
  domain: Domain,
  layout: OversetLayout,
  { registry, scope }: { registry: Registry; scope: Scope },
): SelfContained {
  const inCase = <T>(work: () => T): T => renaming((key) => caseKey(given, domain, key), work);
  const { name, physics, solver } = domain;
  const plugin = registry.get('overset-physics', physics.type);
  const set = gridsOf(layout);
  const read = surfaceReader(set, scope);
  const unknowns =
    plugin.fields.reduce((sum, { components }) => sum + Math.min(components, set.dimension), 0) * set.nodes.length;

  function participant({ communicator, onProgress }: Partial<Surroundings>): OversetParticipant {
    const unused = Object.keys(solver.settings).filter((key) => !USED.includes(key));
    if (unused.length > 0) {
      onProgress?.({ stage: 'setup', warning: `Domain "${name}": overset grids do not use ${unused.join(', ')}.` });
    }
    const step = stepOf(given, domain, plugin);
    const initial = readValues(plugin, read, domain.initial, 'initial');
    const iteration = { ...iterationOf(given, domain, registry), communicator };
    const scheme = plugin.create(optionsFor(plugin, physics.options), { set, read, initial, iteration });
    const model = { free: { length: unknowns }, fields: plugin.fields };
    return new OversetParticipant(name, scheme, {
      set,
      model,
      step: step || undefined,
      choices: scheme.check(step),
      inCase,
    });
  }

  return inCase(() => {
    participant({}).dispose();
    const exact = readValues(plugin, read, domain.exact, 'exact');
    const probes = [...domain.probes].map(
      ([label, x]) => [label, probePoint(set, x, joinKeys('probes', label))] as const,
    );
    return {
      domain: { ...domain, probes: new Map(probes) },
      exact: Object.fromEntries(
        plugin.fields.flatMap(({ name: field, components }) =>
          field in exact ? [[field, asCoefficients(exact[field], components)]] : [],
        ),
      ),
      participant: (surroundings) => inCase(() => participant(surroundings)),
      describe: () => ({
        physics: physics.type,
        discretization: domain.discretization.type,
        field: plugin.fields[0].name,
        linear: plugin.linear ?? false,
        dimension: set.dimension,
        cells: cellCount(domain.mesh),
        unknowns,
        memory: BYTES_A_NODE * set.size,
        boundaries: [],
        natural: [],
      }),
    };
  });
}
