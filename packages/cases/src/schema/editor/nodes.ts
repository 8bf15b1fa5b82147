// Pieces of JSON Schema, in draft 7, which is the latest that all editors read.
import type { Schema } from '@schwarzkit/core';
import { isMapping } from '../../document/values.js';
import { jsonSchemaOf } from '../json-schema.js';

export interface Node {
  readonly [keyword: string]: unknown;
  readonly properties?: Readonly<Record<string, Node>>;
  readonly required?: readonly string[];
}

/** The keywords that hold a schema or a list of them, and those that hold some by name. */
const NESTED = ['items', 'additionalItems', 'additionalProperties', 'anyOf', 'oneOf', 'allOf'];
const NAMED = ['properties', 'patternProperties', 'definitions', '$defs'];

export const reference = (name: string): Node => ({ $ref: `#/definitions/${encodeURIComponent(name)}` });

/** Draft 7 ignores what stands beside a reference. */
export const described = (description: string, node: Node): Node =>
  '$ref' in node ? { description, allOf: [node] } : { ...node, description };

/** A mapping of any names, which may be left empty. */
export const byName = (entry: Node): Node => ({ type: ['object', 'null'], additionalProperties: entry });

/** A mapping of these keys and no others. */
export const section = (properties: Record<string, Node>, required: readonly string[] = []): Node => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});

/** A mapping's schema, with more keys or with some replaced. A replaced key keeps its description. */
export function withKeys(node: Node, keys: Readonly<Record<string, Node>>): Node {
  const union = ['anyOf', 'oneOf'].find((keyword) => keyword in node);
  if (union) return { ...node, [union]: (node[union] as Node[]).map((branch) => withKeys(branch, keys)) };
  const { properties = {} } = node;
  const added = Object.entries(keys).map(([key, inner]): [string, Node] => {
    const description = properties[key]?.description;
    return [key, typeof description === 'string' ? described(description, inner) : inner];
  });
  return { ...node, properties: { ...properties, ...Object.fromEntries(added) } };
}

/** Lets every number be an expression, as `conform` does, and has references start from `home`. */
function adapted(node: unknown, home: string): unknown {
  if (Array.isArray(node)) return node.map((inner) => adapted(inner, home));
  if (!isMapping(node)) return node;
  const entries = Object.entries(node).flatMap(([keyword, value]): [string, unknown][] => {
    if (keyword === '$schema' || keyword === '$id') return [];
    if (keyword === '$ref') return [[keyword, String(value).replace(/^#/, home)]];
    // An expression may now match several branches.
    if (NESTED.includes(keyword)) return [[keyword === 'oneOf' ? 'anyOf' : keyword, adapted(value, home)]];
    if (!NAMED.includes(keyword) || !isMapping(value)) return [[keyword, value]];
    return [[keyword, Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, adapted(inner, home)]))]];
  });
  const result = Object.fromEntries(entries);
  const types = [node.type].flat();
  if (types.includes('string') || !(types.includes('number') || types.includes('integer'))) return result;
  if (!('enum' in node || 'const' in node)) return { ...result, type: [...types, 'string'] };
  return { description: node.description, anyOf: [result, { type: 'string' }] };
}

/** What a case may give for a schema, to stand among the definitions as `name`. One that does not say allows anything. */
export function nodeOf(schema: Schema, name = ''): Node {
  return adapted(jsonSchemaOf(schema, 'draft-07') ?? {}, reference(name).$ref as string) as Node;
}
