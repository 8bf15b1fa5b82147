import { optionsFor, type Registry } from '@schwarzkit/core';
import type { Domain } from '../case/case.js';
import { type DomainEntry, ownSolver } from '../case/domains.js';
import { readPluginName } from '../case/plugin-choice.js';
import type { Reading } from '../case/reading.js';
import { isMapping, joinKeys } from '../document/values.js';
import * as sections from '../schema/sections.js';
import { isOverset, LAYOUT_KEYS } from './layout.js';

const KEYS = ['mesh', 'physics', 'initial', 'exact', 'time', 'probes', 'solver'];
const KIND = 'overset-physics';

/** Whether a domain is meant to be on overset grids, by its mesh or by its physics, even if either is at fault. */
export function asksForOverset(registry: Registry, { given, mesh }: DomainEntry): boolean {
  const { mesh: entry, physics } = given;
  if (isOverset(mesh) || (isMapping(entry) && LAYOUT_KEYS.some((key) => key in entry))) return true;
  const named = ({ name }: { name: string }): boolean => name === (isMapping(physics) ? physics.type : physics);
  return registry.all(KIND).some(named) && !registry.all('physics').some(named);
}

/** Reads a domain on overset grids. It is undefined if it is at fault. */
export function readOversetDomain(reading: Reading, registry: Registry, entry: DomainEntry): Domain | undefined {
  const { name, given, mesh } = entry;
  const under = (inner: string): string => joinKeys('domains', name, inner);
  const before = reading.list.length;
  reading.checkKeys(under(''), given, KEYS);
  const physics = readPluginName(reading, registry, KIND, under('physics'), given.physics);
  if (physics) reading.attempt(under('physics'), () => optionsFor(registry.get(KIND, physics.type), physics.options));
  if (mesh && !isOverset(mesh)) {
    const hint = `Give one of ${LAYOUT_KEYS.join(', ')}, such as { sphere: { cells: 16 } }.`;
    reading.add('mesh-mismatch', { key: under('mesh'), message: `"${physics?.type}" needs overset grids.`, hint });
  }
  const [initial, exact] = (['initial', 'exact'] as const).map((inner) =>
    reading.section(under(inner), sections.fieldValues.optional(), given[inner] ?? undefined),
  );
  const probes = reading.named(under('probes'), sections.point, given.probes);
  const solver = ownSolver(reading, registry, entry);
  if (!mesh || !physics || reading.list.length > before) return undefined;
  const discretization = { type: 'differences on overset grids', options: {} };
  return { name, mesh, physics, discretization, boundaries: {}, initial, exact, probes, lines: new Map(), solver };
}
