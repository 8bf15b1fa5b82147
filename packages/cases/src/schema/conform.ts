import { createRegistry, type Fault, InputError, isInputError, type Registry, type Schema } from '@schwarzkit/core';
import { MOST_FAULTS } from '../document/faults.js';
import { joinKeys, type Mapping, type Path, valueAt } from '../document/values.js';
import { evaluateConstant, type Scope } from '../expressions/compile.js';
import { explain, flatten, type Issue } from './issues.js';

/** The paths of the strings in `value`, which lies at `path`. */
function stringsIn(value: unknown, path: Path): Path[] {
  if (typeof value === 'string') return [path];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => stringsIn(inner, [...path, key]));
}

/** `root` with `replacement` at `path`. Containers on the way are copied, unless they are among the `copies` already. */
function replaced(root: unknown, [step, ...rest]: Path, replacement: number, copies: Set<unknown>): unknown {
  if (step === undefined) return replacement;
  const copy = (copies.has(root) ? root : Array.isArray(root) ? root.slice() : { ...(root as Mapping) }) as Mapping;
  copies.add(copy);
  copy[step] = replaced(copy[step], rest, replacement, copies);
  return copy;
}

/** Whether a number might settle an issue with a string. Libraries other than zod do not say, so there it might. */
function mayWantNumber({ code, expected = [], values = [] }: Issue): boolean {
  if (code === undefined || code === 'custom') return true;
  return expected.includes('number') || expected.includes('int') || values.some((value) => typeof value === 'number');
}

/**
 * Validates a value in which any number may be written as an expression: where the schema objects to a string, the
 * string is tried as one. So a plugin's schema asks for plain numbers, and one that takes strings receives them as
 * they are. Returns the schema's output, and throws all of its objections at once.
 */
export function conform<Output>(schema: Schema<Output>, given: unknown, scope: Scope): Output {
  for (let value = given; ;) {
    const result = schema['~standard'].validate(value);
    if (result instanceof Promise) {
      const hint = 'Numerics are synchronous: remove its asynchronous refinements.';
      throw new InputError('plugin-invalid', { message: "The plugin's schema is asynchronous.", hint });
    }
    if (!result.issues) return result.value;

    const before = value;
    const copies = new Set<unknown>();
    const faults: Fault[] = [];
    for (const issue of flatten(result.issues)) {
      if (faults.length > MOST_FAULTS) break;
      let expressionFaults: Fault[] | undefined;
      let evaluated = false;
      for (const path of mayWantNumber(issue) ? stringsIn(valueAt(value, issue.path), issue.path) : []) {
        try {
          value = replaced(value, path, evaluateConstant(valueAt(value, path) as string, scope), copies);
          evaluated = true;
        } catch (error) {
          if (!isInputError(error)) throw error;
          // Where a word would do as well, a wrong one is more likely a misspelt word than a faulty expression.
          if (path.length === issue.path.length && issue.expected?.every((kind) => kind !== 'string')) {
            const isWord = issue.values?.length && /^[a-z-]+$/i.test(valueAt(value, path) as string);
            if (!isWord) expressionFaults = error.faults.map((fault) => ({ ...fault, key: joinKeys(...path) }));
          }
        }
      }
      if (!evaluated) faults.push(...(expressionFaults ?? explain(issue, before, schema)));
    }
    if (Object.is(value, before)) throw new InputError('invalid-option', faults);
  }
}

/** The same plugins, with every schema that they carry validating by `conform`. */
export function conforming(registry: Registry, scope: Scope): Registry {
  const wrap = (schema: Schema): Schema => ({
    '~standard': { ...schema['~standard'], validate: (value) => ({ value: conform(schema, value, scope) }) },
  });
  return createRegistry(
    registry.plugins.map((plugin) => {
      const schemas = Object.entries(plugin).filter(([, member]) => '~standard' in Object(member));
      return { ...plugin, ...Object.fromEntries(schemas.map(([key, schema]) => [key, wrap(schema as Schema)])) };
    }),
  );
}
