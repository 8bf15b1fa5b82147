import { within } from '@schwarzkit/core';
import { readAsciiGrid, readTable } from '@schwarzkit/io';
import * as z from 'zod';
import { isMapping, joinKeys } from '../document/values.js';
import { BUILT_IN_FUNCTIONS, RESERVED_NAMES } from '../expressions/builtins.js';
import { unknownNameIn } from '../expressions/compile.js';
import { type Measured, tabulate } from '../expressions/measured.js';
import * as sections from '../schema/sections.js';
import { type Case, scopeOf } from './case.js';
import type { Reading } from './reading.js';

function isUsable(reading: Reading, key: string, name: string, taken: boolean): boolean {
  if (taken || RESERVED_NAMES.includes(name)) {
    reading.add('name-taken', { key, message: `"${name}" already has a meaning in expressions.`, hint: 'Rename it.' });
  } else if (!/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(name)) {
    const hint = 'Use letters, digits and _, and start with a letter.';
    reading.add('name-invalid', { key, message: `An expression could not refer to "${name}".`, hint });
  } else return true;
  return false;
}

async function readFunction(reading: Reading, key: string, given: unknown): Promise<Measured | undefined> {
  const { limits } = reading;
  if (isMapping(given) && 'raster' in given) {
    const file = reading.section(key, sections.raster, given)?.raster;
    if (file === undefined) return undefined;
    return reading.file(joinKeys(key, 'raster'), file, (bytes) => ({ raster: readAsciiGrid(bytes, { file, limits }) }));
  }
  const entry = reading.section(key, sections.table, given);
  if (!entry) return undefined;
  const table = await reading.file(joinKeys(key, 'table'), entry.table, (bytes) =>
    readTable(bytes, { file: entry.table, limits }),
  );
  const [of, value] = (['of', 'value'] as const).map((role) =>
    reading.attempt(key, () => within({ key: role }, () => table?.column(entry[role]))),
  );
  return of && value && reading.attempt(key, () => tabulate(of, value));
}

/**
 * Reads the functions, then the parameters in order, and puts them in the reading's scope.
 * `broken` lists those that are at fault: a use of one is no new mistake.
 */
export async function readNames(
  reading: Reading,
  given: { parameters?: unknown; functions?: unknown },
): Promise<Pick<Case, 'parameters' | 'functions'> & { broken: Set<string | undefined> }> {
  const parameters = new Map<string, number>();
  const functions: Record<string, Measured> = {};
  const broken = new Set<string | undefined>();

  for (const [name, entry] of reading.entries('functions', given.functions)) {
    const key = joinKeys('functions', name);
    const data =
      isUsable(reading, key, name, BUILT_IN_FUNCTIONS.has(name)) && (await readFunction(reading, key, entry));
    if (data) functions[name] = data;
    else broken.add(name);
  }

  reading.scope = scopeOf({ parameters, functions });
  const entries = reading.entries('parameters', given.parameters);
  for (const [name, entry] of entries) {
    const key = joinKeys('parameters', name);
    const value = isUsable(reading, key, name, false) ? reading.section(key, z.number(), entry) : undefined;
    if (value !== undefined) parameters.set(name, value);
    else broken.add(name);
  }
  // A parameter that uses a later one, or itself, is the first mistake and not a consequence of another.
  const order = new Map(entries.map(([name], place) => [joinKeys('parameters', name), place]));
  reading.list = reading.list.map((fault) => {
    const user = order.get(fault.key ?? '') ?? -1;
    const name = unknownNameIn(fault.message) ?? '';
    if (user < 0 || (order.get(`parameters.${name}`) ?? -1) < user) return fault;
    return { ...fault, message: `"${name}" is not defined yet.`, hint: 'A parameter may use only those above it.' };
  });
  return { parameters, functions, broken };
}
