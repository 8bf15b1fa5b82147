// The keys that a sweep varies, and the settings that they make.
import { parseOverride } from '@schwarzkit/cases';
import { InputError, isInputError, type Limits } from '@schwarzkit/core';
import { yamlOf } from '../terminal/yaml.js';

/** One `--over`. `key` is as the user wrote it. */
export interface Swept {
  readonly key: string;
  readonly path: readonly string[];
  readonly values: readonly unknown[];
}

/** A value for each swept key, in their order. Null leaves the key out. */
export type Setting = readonly unknown[];

const FLAG = '--over';
const MOST_POINTS = 10_000;

function refuse(key: string | undefined, message: string, hint: string): never {
  throw new InputError('sweep-invalid', { file: FLAG, key, message, hint });
}

/** Has the faults in swept keys name `--over`, and not the override that each point is. */
export function blamingSweep(error: unknown, isSwept: (key?: string) => boolean): unknown {
  if (!isInputError(error)) return error;
  const faults = error.faults.map((one) => (one.file === '--set' && isSwept(one.key) ? { ...one, file: FLAG } : one));
  return new InputError(error.code, faults, { cause: error });
}

function readOne(text: string, limits?: Limits): Swept {
  try {
    const { path, value } = parseOverride(text, limits);
    const key = path
      .map((step) => (/[.=']/.test(step) ? `"${step}"` : step.includes('"') ? `'${step}'` : step))
      .join('.');
    if (Array.isArray(value) && value.length > 0) return { key, path, values: value };
    return refuse(key, `${yamlOf(value)} is not a list of values.`, `Write '${key}=[1, 2, 4]', with the quotes.`);
  } catch (error) {
    throw blamingSweep(error, () => true);
  }
}

/** Reads each `path.to.key=[a, b, c]`. */
export function readSwept(over: readonly string[], limits?: Limits): Swept[] {
  const swept = over.map((text) => readOne(text, limits));
  swept.forEach(({ key }, k) => {
    const later = swept.slice(k + 1).find((other) => `${key}.`.startsWith(`${other.key}.`));
    if (!later) return;
    const hint = later.key === key ? 'Put all its values in one list.' : `Give ${later.key} first.`;
    refuse(key, `The later ${FLAG} ${later.key} would replace it.`, hint);
  });
  const count = swept.reduce((product, { values }) => product * values.length, 1);
  if (count > MOST_POINTS) refuse(undefined, `That is ${count} runs, and the most is ${MOST_POINTS}.`, 'Split it up.');
  return swept;
}

/** Every combination, with the first key changing fastest. */
export function settingsOf(swept: readonly Pick<Swept, 'values'>[]): Setting[] {
  return swept.reduce<Setting[]>(
    (settings, { values }) => values.flatMap((value) => settings.map((setting) => [...setting, value])),
    [[]],
  );
}

export function overridesOf(swept: readonly Swept[], setting: Setting): string[] {
  return swept.map(({ key }, k) => `${key}=${yamlOf(setting[k])}`);
}

/** The shortest ending of each dotted key that tells it from the others. A position in a list keeps the list's name. */
export function shortNames(keys: readonly string[], least = 1): string[] {
  const ending = (key: string, count: number): string => key.split('.').slice(-count).join('.');
  return keys.map((key) => {
    const isUnclear = (count: number): boolean =>
      /^\d+(\.|$)/.test(ending(key, count)) ||
      keys.some((other) => other !== key && ending(other, count) === ending(key, count));
    let count = least;
    while (count < key.split('.').length && isUnclear(count)) count++;
    return ending(key, count);
  });
}

/** A setting in words, without the keys at the places in `except`. */
export function describeSetting(swept: readonly Swept[], setting: Setting, except: readonly number[] = []): string {
  const names = shortNames(swept.map(({ key }) => key));
  return names.flatMap((name, k) => (except.includes(k) ? [] : `${name} = ${showValue(setting[k])}`)).join(', ');
}

export function showValue(value: unknown): string {
  return value === null ? 'default' : typeof value === 'string' ? value : yamlOf(value);
}
