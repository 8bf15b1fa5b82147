// The schemas of the places where a case names a plugin.
import type { Plugin, Registry } from '@schwarzkit/core';
import { type Node, nodeOf, reference, withKeys } from './nodes.js';

/** Holds for a mapping with this `type`. */
export const hasType = (name: string): Node => ({
  type: 'object',
  properties: { type: { const: name } },
  required: ['type'],
});

/** Editors show `enumDescriptions` beside the names that they offer. */
export function namesOf(plugins: readonly Pick<Plugin, 'name' | 'description'>[]): Node {
  return {
    enum: plugins.map(({ name }) => name),
    enumDescriptions: plugins.map(({ description }) => description ?? ''),
  };
}

/** The name of a plugin's options among the definitions. */
export const definitionOf = ({ kind, name }: Plugin): string => `${kind}.${name.replace(/[~/]/g, '_')}`;

/** Makes the schemas of plugin choices, and collects the definitions that they refer to. */
export class PluginNodes {
  readonly definitions: Record<string, Node> = {};

  constructor(private readonly registry: Registry) {}

  ofKind(kind: string): Plugin[] {
    return this.registry.plugins.filter((plugin) => plugin.kind === kind);
  }

  define(name: string, node: Node): Node {
    this.definitions[name] = node;
    return reference(name);
  }

  /** A plugin's options, with the other keys that may stand beside them. */
  options(plugin: Plugin, beside: readonly string[] = ['type']): Node {
    const name = definitionOf(plugin);
    return this.define(
      name,
      withKeys(nodeOf(plugin.options, name), Object.fromEntries(beside.map((key) => [key, {}]))),
    );
  }

  /** A name, one of `words`, or `{ type: NAME }` with that plugin's options. Without `typed`, the type may be left out. */
  choice(kind: string, { words = [] as readonly string[], typed = true } = {}): Node {
    const plugins = this.ofKind(kind);
    const names = namesOf([...words.map((name) => ({ name })), ...plugins]);
    const byType = plugins.map((plugin) => ({ if: hasType(plugin.name), then: this.options(plugin) }));
    const wanting = plugins.filter((plugin) => this.definitions[definitionOf(plugin)].required?.length);
    const alone = [...words.map((name) => ({ name })), ...plugins.filter((plugin) => !wanting.includes(plugin))];
    return this.define(kind, {
      if: { type: 'string' },
      then: alone.length > 0 ? namesOf(alone) : { type: 'object' },
      else: { type: 'object', properties: { type: names }, required: typed ? ['type'] : [], allOf: byType },
    });
  }
}
