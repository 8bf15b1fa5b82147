import { type Fault, type Schema, suggest } from '@schwarzkit/core';
import { MOST_FAULTS } from '../document/faults.js';
import { isMapping, joinKeys, type Path, show, valueAt } from '../document/values.js';
import { keysAt } from './json-schema.js';

/** A Standard Schema issue. Only `message` and `path` are standard; the rest, which zod adds, sharpen the message. */
export interface Issue {
  readonly message: string;
  readonly path: Path;
  readonly code?: string;
  /** The kinds of value that would do. */
  readonly expected?: readonly string[];
  /** The particular values that would do. */
  readonly values?: readonly unknown[];
  readonly keys?: readonly string[];
}

interface RawIssue extends Omit<Issue, 'path' | 'expected'> {
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  readonly expected?: string;
  readonly errors?: readonly (readonly RawIssue[])[];
}

const KINDS = new Map([
  ['int', 'a whole number'],
  ['string', 'text'],
  ['boolean', 'true or false'],
  ['array', 'a list'],
  ['tuple', 'a list'],
  ['object', 'a mapping'],
  ['record', 'a mapping'],
]);

const isStock = (message: string): boolean =>
  /^(Invalid (input|option)|Too (small|big)|Unrecognized key)/.test(message);
const isMismatch = ({ code }: Issue): boolean => code === 'invalid_type' || code === 'invalid_value';

/** Gives issues their whole paths. A union's issue becomes those of the alternative that the value comes nearest to. */
export function flatten(issues: readonly RawIssue[], above: Path = []): Issue[] {
  return issues.flatMap(({ errors, ...raw }): Issue[] => {
    const steps = (raw.path ?? []).map((step) => String(typeof step === 'object' ? step.key : step));
    const path = [...above, ...steps];
    const issue = { ...raw, message: raw.message, path, expected: raw.expected ? [raw.expected] : undefined };
    if (!errors?.length) return [issue];

    const branches = errors.map((branch) => flatten(branch, path));
    const [nearest] = branches
      .filter((branch) => !branch.some((other) => isMismatch(other) && other.path.length === path.length))
      .sort((a, b) => a.length - b.length);
    if (nearest) return nearest;
    const mismatches = branches.flat().filter((other) => other.path.length === path.length);
    const expected = mismatches.flatMap((other) => other.expected ?? []);
    return [{ ...issue, code: 'invalid_type', expected, values: mismatches.flatMap((other) => other.values ?? []) }];
  });
}

/** Puts an issue with `root` in the words of a case file: the value, what was expected, and the nearest valid name. */
export function explain(issue: Issue, root: unknown, schema: Schema): Fault[] {
  const { path, code, keys, expected = [], values = [] } = issue;
  if (code === 'unrecognized_keys' && keys) {
    const valid = keysAt(schema, path);
    return keys.slice(0, MOST_FAULTS + 1).map((name) => ({
      key: joinKeys(...path, name),
      message: `Unknown key "${name}".`,
      hint: suggest(name, valid),
    }));
  }

  const key = joinKeys(...path) || undefined;
  const value = valueAt(root, path);
  const sentence = issue.message.replace(/\.$/, '');
  if (value === undefined) {
    return [{ key, message: isStock(sentence) ? 'This key is required, and missing.' : `${sentence}.` }];
  }
  if (!isMismatch(issue) || !isStock(sentence) || expected.length + values.length === 0) {
    const quoted = isMapping(value) || sentence.includes(show(value).slice(0, 50));
    return [{ key, message: quoted ? `${sentence}.` : `${sentence} (found ${show(value)}).` }];
  }
  const wanted = new Set([...expected.map((kind) => KINDS.get(kind) ?? `a ${kind}`), ...values.map(show)]);
  const hint = typeof value === 'string' && values.length > 0 ? suggest(value, values.map(String)) : undefined;
  const expectation = hint && expected.length === 0 ? 'Unknown value' : `Expected ${[...wanted].join(' or ')}, found`;
  return [{ key, message: `${expectation} ${value === null ? 'nothing' : show(value)}.`, hint }];
}
