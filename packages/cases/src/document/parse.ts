import { type Fault, InputError } from '@schwarzkit/core';
import { type Alias, isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument, visit } from 'yaml';
import type { Scalar, YAMLError, YAMLMap, YAMLSeq } from 'yaml';
import { isMapping, joinKeys, type Mapping } from './values.js';

/** Where a document's values came from. */
export interface Source {
  readonly file?: string;
  /** The line of each dotted key. Zero marks a value that an override gave. */
  readonly lines: Map<string, number>;
}

/** Plain data, with every alias and merge copied out, so that no two keys share a value. */
export interface Document extends Source {
  readonly value: unknown;
}

/** Bounds on a document, which keep a few lines of aliases from filling the memory. */
export interface Limits {
  /** The most values, once aliases are copied out. Default: 200,000. */
  readonly values?: number;
  /** The deepest nesting. Default: 64. */
  readonly depth?: number;
}

/** UTF-8, or UTF-16 known by its byte-order mark or its zero bytes. What is neither is taken as Windows-1252. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function syntaxHint({ code, pos }: YAMLError, text: string): string {
  if (code === 'TAB_AS_INDENT') return 'Indent with spaces.';
  if (code === 'MULTIPLE_DOCS') return 'A file holds one case.';
  const upToError = text.slice(text.lastIndexOf('\n', pos[0] - 1) + 1, pos[0] + 1);
  if (/(^|[{,:])\s*(\*\W|[*!&]$)/.test(upToError)) return 'Quote what starts with *, ! or &, as in "*".';
  return 'Check the indentation, brackets and quotes on this line and the one before.';
}

/** Whether a scalar is unquoted and leaves a parenthesis open. */
function isCutShort(node: unknown): node is Scalar<string> {
  if (!isScalar(node) || node.type !== 'PLAIN' || typeof node.value !== 'string') return false;
  return node.value.split('(').length > node.value.split(')').length;
}

/** Reads YAML 1.2 with merge keys, and so JSON too, keeping the line of every key. */
export function parseText(input: string | Uint8Array, file?: string, limits: Limits = {}): Document {
  const { values: mostValues = 200_000, depth: deepest = 64 } = limits;
  const text = (typeof input === 'string' ? input : decode(input)).replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const lineCounter = new LineCounter();
  const yaml = parseDocument(text, { lineCounter, schema: 'core', uniqueKeys: false, prettyErrors: false });

  // Only the first is reported: the rest usually follow from it.
  const [error] = [...yaml.errors, ...yaml.warnings];
  if (error) {
    const message = `${error.message.split(/[;\n]/)[0].slice(0, 160)}.`;
    const { line } = lineCounter.linePos(error.pos[0]);
    throw new InputError('case-syntax', { file, line, message, hint: syntaxHint(error, text) });
  }

  const anchors = new Map<string, Node>();
  const targets = new Map<Alias, Node | undefined>();
  const lines = new Map<string, number>();
  const faults: Fault[] = [];
  let count = 0;

  const lineOf = (node: unknown): number => lineCounter.linePos((node as Node | null)?.range?.[0] ?? 0).line;
  const follow = (node: unknown): unknown => (isAlias(node) ? targets.get(node) : node);
  const complain = (node: unknown, key: string, message: string, hint: string): void =>
    void faults.push({ file, line: lineOf(node), key: key || undefined, message, hint });
  function tooLarge(node: unknown, what: string): never {
    const hint = 'Look for an alias that contains itself or is repeated at many levels.';
    throw new InputError('case-too-large', { file, line: lineOf(node), message: `The case has ${what}.`, hint });
  }

  /** Inside brackets, `max(a, b)` is two items. */
  function isSplit(collection: YAMLMap | YAMLSeq, node: unknown, key: string): boolean {
    if (!collection.flow || !isCutShort(node) || !/^\s*,/.test(text.slice(node.range?.[1]))) return false;
    const message = `Inside YAML brackets, a comma splits the unquoted expression that starts "${node.value},".`;
    complain(node, key, message, 'Put the whole expression in quotes.');
    return true;
  }

  /** Adds the entries that `into` lacks: a mapping's own first, then those that it merges, in their order. */
  function fill(into: Mapping, map: YAMLMap, path: string, depth: number): Mapping {
    if (depth > deepest) tooLarge(map, `more than ${deepest} levels`);
    const own = new Set<string>();
    const merged: unknown[] = [];
    for (const pair of map.items) {
      if (++count > mostValues) tooLarge(map, `more than ${mostValues} values`);
      const label = follow(pair.key);
      const name = isScalar(label) ? (label.source ?? '') : undefined;
      const key = joinKeys(path, name);
      if (isSplit(map, pair.value, key)) break;
      if (!name || name === '__proto__') {
        complain(pair.key, key, 'This cannot be a key.', 'Use a plain name.');
      } else if (name === '<<') {
        const source = follow(pair.value);
        merged.push(...(isSeq(source) ? source.items : [pair.value]));
      } else if (own.has(name)) {
        complain(pair.key, key, 'This key is given twice.', 'Remove one of the two.');
      } else if (own.add(name) && !Object.hasOwn(into, name)) {
        lines.set(key, lineOf(pair.key));
        into[name] = convert(pair.value, key, depth + 1);
      }
    }
    for (const node of merged) {
      const source = follow(node);
      if (++count > mostValues) tooLarge(map, `more than ${mostValues} values`);
      if (isMap(source)) fill(into, source, path, depth + 1);
      else if (source) complain(node, path, 'Only mappings can be merged with <<.', 'Point it at a mapping.');
    }
    return into;
  }

  function convert(given: unknown, path: string, depth: number): unknown {
    const node = follow(given);
    if (isMap(node)) return fill({}, node, path, depth);
    if (!isSeq(node)) return isScalar(node) ? node.value : null;
    if (depth > deepest) tooLarge(node, `more than ${deepest} levels`);
    if ((count += node.items.length) > mostValues) tooLarge(node, `more than ${mostValues} values`);
    return node.items.map((item, i) => {
      const key = joinKeys(path, i);
      lines.set(key, lineOf(item));
      return isSplit(node, item, key) ? null : convert(item, key, depth + 1);
    });
  }

  visit(yaml, {
    Node(_key, node, ancestors) {
      // A mapping and its pair are two ancestors.
      if (ancestors.length > 2 * deepest) tooLarge(node, `more than ${deepest} levels`);
      if (!isAlias(node)) return void (node.anchor && anchors.set(node.anchor, node));
      targets.set(node, anchors.get(node.source));
      if (anchors.has(node.source)) return;
      complain(node, '', `The alias *${node.source} has no anchor.`, `Write &${node.source} on a value above it.`);
    },
  });
  const value = convert(yaml.contents, '', 0);
  if (faults.length > 0) throw new InputError('case-syntax', faults);
  return { file, lines, value };
}

/** A document from text or bytes, or from a copy of data that a program built. */
export function toDocument(input: string | Uint8Array | Mapping, file?: string, limits?: Limits): Document {
  if (!isMapping(input) || ArrayBuffer.isView(input)) return parseText(input as string | Uint8Array, file, limits);
  return { file, lines: new Map(), value: JSON.parse(JSON.stringify(input)) };
}
