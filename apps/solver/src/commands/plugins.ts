import { type JsonSchema, jsonSchemaOf } from '@schwarzkit/cases';
import type { Plugin, Schema } from '@schwarzkit/core';
import { PluginModules } from '../files/plugin-modules.js';
import { columns, paragraphs } from '../terminal/format.js';
import type { Action } from './command.js';

/** A plugin, with JSON Schemas for its options and its boundary conditions. One is null if the plugin offers none. */
interface Listing extends Omit<Plugin, 'options'> {
  readonly options: JsonSchema | null;
  readonly boundary?: JsonSchema | null;
}

function list({ kind, name, contract, description, options, boundary }: Plugin & { boundary?: Schema }): Listing {
  const conditions = boundary && { boundary: jsonSchemaOf(boundary) ?? null };
  return { kind, name, contract, description, options: jsonSchemaOf(options) ?? null, ...conditions };
}

const branches = (schema: JsonSchema): readonly JsonSchema[] => schema.anyOf ?? schema.oneOf ?? [schema];

function typeOf(schema: JsonSchema): string {
  const kinds = branches(schema).flatMap((branch): unknown[] => {
    if (branch.properties) return [`{ ${Object.keys(branch.properties).join(', ')} }`];
    return [branch.enum ?? branch.const ?? branch.type ?? 'value'].flat();
  });
  return [...new Set(kinds)].join(' | ');
}

function describeOptions(schema: JsonSchema | null | undefined, prefix = ''): string[][] {
  if (schema === null) return [[`  ${prefix}…`, 'Its schema does not list them.']];
  return branches(schema ?? {}).flatMap(({ properties = {}, required = [] }) =>
    Object.entries(properties).map(([name, option]) => {
      const { default: given } = option;
      const fallback = given === undefined ? '' : ` = ${typeof given === 'string' ? given : JSON.stringify(given)}`;
      const kind = `${typeOf(option)}${fallback || (required.includes(name) ? ', required' : '')}`;
      return [`  ${prefix}${name}`, kind, option.description ?? ''];
    }),
  );
}

function describePlugin({ name, description, options, boundary }: Listing): string[] {
  const rows = [...describeOptions(options), ...describeOptions(boundary, 'boundary: ')];
  return [`  ${name}${description ? `: ${description}` : ''}`, ...columns(rows)];
}

/** `schwarz plugins`: what is registered, with each plugin's options. */
export const action: Action = async (_operand, { plugin }) => {
  const plugins = (await new PluginModules().registry(plugin)).plugins.map(list);
  const kinds = [...new Set(plugins.map(({ kind }) => kind))];
  const blocks = kinds.map((kind) => [kind, ...plugins.filter((other) => other.kind === kind).flatMap(describePlugin)]);
  return { json: { plugins }, text: paragraphs(...blocks) };
};
