import type { Schema } from '@schwarzkit/core';
import type { Path } from '../document/values.js';

/** The part of JSON Schema that descriptions and suggestions read. */
export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: JsonSchema | boolean;
  readonly items?: JsonSchema;
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly allOf?: readonly JsonSchema[];
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, JsonSchema>>;
}

/** What a schema accepts, by Standard JSON Schema; undefined if it does not say. */
export function jsonSchemaOf(schema: Schema, target = 'draft-2020-12'): JsonSchema | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: { input(options: object): JsonSchema } };
  try {
    return jsonSchema?.input({ target, libraryOptions: { unrepresentable: 'any' } });
  } catch {
    return undefined;
  }
}

/** `schemas` with everything that they refer to or are a union of. */
function alternatives(root: JsonSchema, schemas: readonly (JsonSchema | boolean | undefined)[]): JsonSchema[] {
  const found = new Set(schemas);
  for (const schema of found) {
    if (typeof schema !== 'object') continue;
    const { $ref, anyOf = [], oneOf = [], allOf = [] } = schema;
    if ($ref) found.add($ref === '#' ? root : root.$defs?.[$ref.replace('#/$defs/', '')]);
    for (const branch of [...anyOf, ...oneOf, ...allOf]) found.add(branch);
  }
  return [...found].filter((schema) => typeof schema === 'object');
}

/** The keys that a schema allows in the mapping at `path`. */
export function keysAt(schema: Schema, path: Path): string[] {
  const root = jsonSchemaOf(schema) ?? {};
  let here = alternatives(root, [root]);
  for (const step of path) {
    const inside = here.map(({ properties = {}, additionalProperties, items }) =>
      Object.hasOwn(properties, step) ? properties[step] : (items ?? additionalProperties),
    );
    here = alternatives(root, inside);
  }
  return here.flatMap(({ properties = {} }) => Object.keys(properties));
}
