import { InputError, isInputError, type Limits, limitOn } from '@schwarzkit/core';
import { type Document, parseText } from './parse.js';
import { isMapping, joinKeys, type Mapping, show, valueAt } from './values.js';

/** What errors name in place of a file, for a value that an override gave. */
export const OVERRIDE = '--set';

const STEP = String.raw`"[^"]+"|'[^']+'|[^.="']+`;
const ASSIGNMENT = new RegExp(String.raw`^((?:${STEP})(?:\.(?:${STEP}))*)=(.+)$`, 's');

function refuse(key: string | undefined, message: string, hint: string): never {
  throw new InputError('override-invalid', { file: OVERRIDE, key, message, hint });
}

/** The keys and the value of `path.to.key=value`. */
export function parseOverride(assignment: string, limits?: Limits): { path: string[]; value: unknown } {
  const match = ASSIGNMENT.exec(assignment.trim());
  if (!match) refuse(undefined, `Cannot read ${show(assignment)}.`, 'Write path.to.key=value.');
  const steps = match[1].match(new RegExp(STEP, 'g')) ?? [];
  const path = steps.map((step) => step.trim().replace(/^["']|["']$/g, ''));
  const key = joinKeys(...path);
  if (path.includes('__proto__')) refuse(key, '"__proto__" cannot be a key.', 'Use a plain name.');
  const depth = limitOn('depth', limits);
  if (path.length > depth.most) refuse(undefined, `The key has more than ${depth.most} levels.`, depth.hint);
  try {
    return { path, value: parseText(match[2], undefined, limits).value };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const faults = error.faults.map((fault) => ({ ...fault, file: OVERRIDE, line: undefined, key }));
    throw new InputError(error.code, faults);
  }
}

/**
 * Applies `path.to.key=value` in place. The value is YAML, and `null` removes the key. A number indexes a list, and
 * one past its end appends. Missing parents are made, and a short form is spelled out to make room for an option.
 */
export function applyOverride({ value: root, lines }: Document, assignment: string, limits?: Limits): void {
  const { path, value } = parseOverride(assignment, limits);
  let parent = root;
  for (const [depth, step] of path.entries()) {
    const key = joinKeys(...path.slice(0, depth + 1));
    if (Array.isArray(parent)) {
      if (!/^(0|[1-9]\d*)$/.test(step) || Number(step) > parent.length) {
        refuse(key, `"${step}" is not a position in a list of ${parent.length}.`, 'Positions count from 0.');
      }
    } else if (!isMapping(parent)) {
      const holder = joinKeys(...path.slice(0, depth)) || 'The case';
      refuse(key, `${holder} is ${show(parent)}, which has no keys.`, 'Set it as a whole.');
    }
    const container = parent as Mapping;
    const child = valueAt(container, [step]);

    if (value === null && (depth === path.length - 1 || child === undefined)) {
      if (Array.isArray(parent)) parent.splice(Number(step), 1);
      else Reflect.deleteProperty(container, step);
      return;
    }
    if (depth === path.length - 1) {
      container[step] = value;
      for (const known of lines.keys()) if (known.startsWith(`${key}.`)) lines.delete(known);
      lines.set(key, 0);
    } else if (child === undefined || child === null) {
      container[step] = {};
      lines.set(key, 0);
    } else if (typeof child === 'string' && (path[0] === 'solver' || depth === 2 || path[2] === 'solver')) {
      // A mesh may be given by its file alone, and a plugin by its type alone.
      container[step] = { [step === 'mesh' ? 'file' : 'type']: child };
    }
    parent = container[step];
  }
}
