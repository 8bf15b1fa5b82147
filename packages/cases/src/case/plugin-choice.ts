import { optionsFor, type PluginKinds, type Registry } from '@schwarzkit/core';
import * as z from 'zod';
import { joinKeys } from '../document/values.js';
import type { PluginChoice } from './case.js';
import type { Reading } from './reading.js';

/** Reads a plugin's name, or `{ type: NAME }` with its options, and checks that there is such a plugin. */
export function readPluginName(
  reading: Reading,
  registry: Registry,
  kind: keyof PluginKinds,
  key: string,
  given: unknown,
): PluginChoice | undefined {
  const names = registry.all(kind).map(({ name }) => name);
  const type = z.string({ error: `The ${kind} needs a type, one of ${names.join(', ')}` });
  const entry = reading.section(key, z.looseObject({ type }), typeof given === 'string' ? { type: given } : given);
  if (!entry || !reading.attempt(joinKeys(key, 'type'), () => registry.get(kind, entry.type))) return undefined;
  const { type: _, ...options } = entry;
  return { type: entry.type, options };
}

/** Reads a plugin that may be left out, and checks its options too. It is undefined if it is, or is at fault. */
export function readPlugin(
  reading: Reading,
  registry: Registry,
  kind: keyof PluginKinds,
  key: string,
  given: unknown,
): PluginChoice | undefined {
  if (given === undefined || given === null) return undefined;
  const choice = readPluginName(reading, registry, kind, key, given);
  return reading.attempt(key, () => {
    if (choice) optionsFor<unknown>(registry.get(kind, choice.type), choice.options);
    return choice;
  });
}
