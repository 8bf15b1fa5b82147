import { contactJoint } from '@schwarzkit/coupling';
import { InputError, isInputError, type Mesh, optionsFor, type Registry, suggest } from '@schwarzkit/core';
import { continuity } from '@schwarzkit/physics';
import * as z from 'zod';
import { joinKeys, type Mapping } from '../document/values.js';
import { isOverset } from '../overset/layout.js';
import * as sections from '../schema/sections.js';
import type { Case, Interface, PluginChoice } from './case.js';
import { readPlugin } from './plugin-choice.js';
import type { Reading } from './reading.js';

const COMMON_KEYS = Object.keys(sections.contact.shape);

/** A joint's options stand beside the common keys, so a key that it does not know may be a slip for one of those. */
function checkJoint(registry: Registry, { type, options }: PluginChoice): void {
  try {
    optionsFor(registry.get('joint', type), options);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const faults = error.faults.map((fault) => {
      const common = fault.message.startsWith('Unknown key') && suggest(fault.key ?? '', COMMON_KEYS);
      if (!common || fault.hint?.startsWith('Did you')) return fault;
      return {
        ...fault,
        hint: `${common}${fault.hint ? ` For "${type}" also: ${fault.hint.replace(/^Valid: /, '')}` : ''}`,
      };
    });
    throw new InputError(error.code, faults);
  }
}

function readInterface(
  reading: Reading,
  registry: Registry,
  key: string,
  given: unknown,
  meshes: ReadonlyMap<string, Mesh | undefined>,
): Interface | undefined {
  const entry = reading.section(key, sections.contact, given);
  if (!entry) return undefined;
  const before = reading.list.length;
  const {
    between,
    name = between.join('-'),
    on,
    gap,
    type,
    law,
    transmission,
    strategy,
    relaxation,
    ...options
  } = entry;
  for (const domain of between.filter((one) => !meshes.has(one))) {
    const fault = { message: `There is no domain "${domain}".`, hint: suggest(domain, meshes.keys()) };
    reading.add('coupling-graph', { key: joinKeys(key, 'between'), ...fault });
  }
  const plugins = {
    law: readPlugin(reading, registry, 'law', joinKeys(key, 'law'), law ?? continuity.name) as PluginChoice,
    transmission: readPlugin(reading, registry, 'transmission', joinKeys(key, 'transmission'), transmission),
    strategy: readPlugin(reading, registry, 'strategy', joinKeys(key, 'strategy'), strategy),
  };

  const [a, b] = between.map((domain) => meshes.get(domain));
  if (isOverset(a) || isOverset(b)) {
    const fault = { message: 'A domain on overset grids cannot meet another.', hint: 'Remove this interface.' };
    return void reading.add('coupling-graph', { key: joinKeys(key, 'between'), ...fault });
  }
  if (type !== undefined && !reading.attempt(joinKeys(key, 'type'), () => registry.get('joint', type)))
    return undefined;
  const suited = (): string | undefined =>
    a && b && (registry.all('joint').find((plugin) => plugin.suits?.([a, b])) ?? contactJoint).name;
  const kind = type ?? suited();
  if (kind === undefined) return undefined;
  const joint = { type: kind, options };
  reading.attempt(key, () => checkJoint(registry, joint));
  if (reading.list.length > before) return undefined;
  return { key, between: [between[0], between[1]], name, on, gap, relaxation, joint, ...plugins };
}

/** Reads `interfaces`, `coupling` and `nonlinear`. A mesh is undefined if it is at fault. */
export function readCoupling(
  reading: Reading,
  registry: Registry,
  given: Mapping,
  meshes: ReadonlyMap<string, Mesh | undefined>,
): Pick<Case, 'interfaces' | 'coupling' | 'nonlinear'> {
  const entries = reading.section('interfaces', z.array(z.unknown()), given.interfaces ?? []) ?? [];
  const { method, ...limits } = reading.section('coupling', sections.coupling, given.coupling ?? {}) ?? {};
  const named = method === 'auto' ? undefined : method;
  return {
    interfaces: entries.flatMap(
      (entry, i) => readInterface(reading, registry, joinKeys('interfaces', i), entry, meshes) ?? [],
    ),
    coupling: { ...limits, method: readPlugin(reading, registry, 'interface-solver', 'coupling.method', named) },
    nonlinear: reading.section('nonlinear', sections.nonlinear, given.nonlinear ?? {}) ?? {},
  };
}
