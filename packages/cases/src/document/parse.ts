import { type Fault, InputError, type Limits, limitOn } from '@schwarzkit/core';
import { type Alias, isAlias, isMap, isScalar, isSeq, type Node, visit } from 'yaml';
import type { Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { copyData } from './plain-data.js';
import { parseSyntax } from './syntax.js';
import { isMapping, joinKeys, type Mapping, show } from './values.js';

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

/** Whether a scalar is unquoted and leaves a parenthesis open. */
function isCutShort(node: unknown): node is Scalar<string> {
  if (!isScalar(node) || node.type !== 'PLAIN' || typeof node.value !== 'string') return false;
  return node.value.split('(').length > node.value.split(')').length;
}

/** A tag such as !!binary or !!timestamp makes an object, which no key takes: it stays the text that it was. */
function plainValue({ value, source }: Scalar): unknown {
  return typeof value === 'symbol' || isMapping(value) ? source : value;
}

/** Reads YAML 1.2 with merge keys, and so JSON too, keeping the line of every key. */
export function parseText(input: string | Uint8Array, file?: string, limits?: Limits): Document {
  const { text, root, lineAt } = parseSyntax(input, file, limits);
  const bounds = {
    characters: limitOn('caseBytes', limits),
    values: limitOn('values', limits),
    levels: limitOn('depth', limits),
  };
  const anchors = new Map<string, Node>();
  const targets = new Map<Alias, Node | undefined>();
  const lines = new Map<string, number>();
  const faults: Fault[] = [];
  let count = 0;
  let characters = 0;

  const lineOf = (node: unknown): number => lineAt((node as Node | null)?.range?.[0] ?? 0);
  const follow = (node: unknown): unknown => (isAlias(node) ? targets.get(node) : node);
  const complain = (node: unknown, key: string, message: string, hint: string): void =>
    void faults.push({ file, line: lineOf(node), key: key || undefined, message, hint });
  function bound(node: unknown, what: keyof typeof bounds, amount: number): void {
    const { most, hint } = bounds[what];
    if (amount <= most) return;
    throw new InputError('limit-exceeded', {
      file,
      line: lineOf(node),
      message: `The case has more than ${most} ${what}.`,
      hint: targets.size > 0 ? `Look for an alias that contains itself or is repeated at many levels. ${hint}` : hint,
    });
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
    bound(map, 'levels', depth);
    const own = new Set<string>();
    const merged: unknown[] = [];
    for (const pair of map.items) {
      bound(map, 'values', ++count);
      const label = follow(pair.key);
      const name = isScalar(label) ? (label.source ?? '') : undefined;
      const key = joinKeys(path, name);
      bound(map, 'characters', (characters += key.length));
      if (isSplit(map, pair.value, key)) break;
      if (!name || name === '__proto__') {
        complain(
          pair.key,
          path,
          `${name ? show(name) : 'A list, a mapping or nothing'} cannot be a key.`,
          'Use a plain name.',
        );
      } else if (name === '<<') {
        const source = follow(pair.value);
        for (const item of isSeq(source) ? source.items : [pair.value]) bound(map, 'values', count + merged.push(item));
      } else if (own.has(name)) {
        complain(pair.key, key, 'This key is given twice.', 'Remove one of the two.');
      } else if (own.add(name) && !Object.hasOwn(into, name)) {
        lines.set(key, lineOf(pair.key));
        into[name] = convert(pair.value, key, depth + 1);
      }
    }
    for (const node of merged) {
      const source = follow(node);
      bound(map, 'values', ++count);
      if (isMap(source)) fill(into, source, path, depth + 1);
      else if (source) complain(node, path, 'Only mappings can be merged with <<.', 'Point it at a mapping.');
    }
    return into;
  }

  function convert(given: unknown, path: string, depth: number): unknown {
    const node = follow(given);
    if (isMap(node)) return fill({}, node, path, depth);
    if (isScalar(node)) bound(given, 'characters', (characters += node.source?.length ?? 0));
    if (!isSeq(node)) return isScalar(node) ? plainValue(node) : null;
    bound(node, 'levels', depth);
    bound(node, 'values', (count += node.items.length));
    return node.items.map((item, i) => {
      const key = joinKeys(path, i);
      bound(node, 'characters', (characters += key.length));
      lines.set(key, lineOf(item));
      return isSplit(node, item, key) ? null : convert(item, key, depth + 1);
    });
  }

  visit(root, {
    Node(_key, node) {
      if (!isAlias(node)) return void (node.anchor && anchors.set(node.anchor, node));
      targets.set(node, anchors.get(node.source));
      if (anchors.has(node.source)) return;
      complain(node, '', `The alias *${node.source} has no anchor.`, `Write &${node.source} on a value above it.`);
    },
  });
  const value = convert(root, '', 0);
  if (faults.length > 0) throw new InputError('case-syntax', faults);
  return { file, lines, value };
}

/** A document from text or bytes, or from a copy of data that a program built. */
export function toDocument(input: string | Uint8Array | Mapping, file?: string, limits?: Limits): Document {
  if (!isMapping(input) || ArrayBuffer.isView(input)) return parseText(input as string | Uint8Array, file, limits);
  return { file, lines: new Map(), value: copyData(input, file, limits) };
}
