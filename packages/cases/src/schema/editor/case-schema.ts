import type { Registry } from '@schwarzkit/core';
import { LAYOUT_KEYS } from '../../overset/layout.js';
import { defaultRegistry } from '../../registry.js';
import { solverSchema } from '../../solver/index.js';
import type { JsonSchema } from '../json-schema.js';
import * as sections from '../sections.js';
import { byName, described, type Node, nodeOf, section, withKeys } from './nodes.js';
import { definitionOf, hasType, namesOf, PluginNodes } from './plugin-nodes.js';

type Keys<List extends readonly string[]> = Record<List[number], readonly [description: string, node: Node]>;

const sectionOf = (keys: Keys<string[]>, required: readonly string[]): Node =>
  section(Object.fromEntries(Object.entries(keys).map(([key, entry]) => [key, described(...entry)])), required);

/** A key with nothing after it counts as left out. */
const orEmpty = (node: Node): Node => ({ if: { type: 'null' }, else: node });
const holding = (key: string, node: Node): Node => ({ type: 'object', properties: { [key]: node }, required: [key] });

function solverNode(plugins: PluginNodes): Node {
  const node = withKeys(nodeOf(solverSchema), {
    method: plugins.choice('method'),
    transmission: plugins.choice('transmission'),
    strategy: plugins.choice('strategy'),
    local: plugins.choice('local-solver'),
    coarse: plugins.choice('coarse-space', { words: ['auto', 'none'] }),
  });
  return plugins.define('solver', orEmpty(node));
}

/** The mesh decides which kind of physics is meant, and the physics which conditions its boundaries take. */
function domainNode(plugins: PluginNodes, registry: Registry, solver: Node): Node {
  const values = orEmpty(plugins.define('field-values', nodeOf(sections.fieldValues, 'field-values')));
  const time = withKeys(nodeOf(sections.domainTime), { integrator: plugins.choice('integrator') });
  const keys: Keys<typeof sections.DOMAIN_KEYS> = {
    mesh: [
      'A Gmsh file, or a mapping with one of file, box and of.',
      { if: { type: 'string' }, else: nodeOf(sections.mesh) },
    ],
    groups: [
      'More groups, by name: the cells or outer facets at whose centres a test holds.',
      byName(nodeOf(sections.group)),
    ],
    physics: ['The model: its type, and its coefficients.', {}],
    discretization: ['Default: Lagrange elements.', orEmpty(plugins.choice('discretization', { typed: false }))],
    boundaries: ['A condition for each group, by name or number. "*" is the rest of the boundary.', byName({})],
    initial: ['The values at t = 0, or steady. In a steady case, the first guess.', values],
    exact: ['An exact solution, to measure errors against.', values],
    time: ["This domain's own step and integrator, or steady.", orEmpty(time)],
    probes: ['Named points at which the fields are reported.', byName(nodeOf(sections.point))],
    lines: ['Named segments, sampled to CSV.', byName(nodeOf(sections.line))],
    solver: ["This domain's own linear solver.", solver],
  };
  const byMesh = {
    if: holding('mesh', { type: 'object', anyOf: LAYOUT_KEYS.map((key) => ({ required: [key] })) }),
    then: { properties: { physics: plugins.choice('overset-physics') } },
    else: { properties: { physics: plugins.choice('physics') } },
  };
  const byPhysics = registry.all('physics').map((plugin) => {
    const name = `${definitionOf(plugin)}.boundary`;
    return {
      if: holding('physics', { anyOf: [{ const: plugin.name }, hasType(plugin.name)] }),
      then: { properties: { boundaries: byName(plugins.define(name, nodeOf(plugin.boundary, name))) } },
    };
  });
  return { ...sectionOf(keys, ['mesh', 'physics']), allOf: [byMesh, ...byPhysics] };
}

/** A joint's options stand beside the common keys. Where it is not named, the meshes decide, so any joint's may. */
function interfaceNode(plugins: PluginNodes): Node {
  const joints = plugins.ofKind('joint');
  const common = withKeys(nodeOf(sections.contact), {
    type: namesOf(joints),
    law: orEmpty(plugins.choice('law')),
    transmission: orEmpty(plugins.choice('transmission')),
    strategy: orEmpty(plugins.choice('strategy')),
  });
  const options = joints.map((joint) => plugins.options(joint, Object.keys(sections.contact.shape)));
  const byType = joints.map(({ name }, k) => ({ if: hasType(name), then: options[k] }));
  return { ...common, allOf: [...byType, { if: { required: ['type'] }, else: { anyOf: options } }] };
}

/**
 * The JSON Schema of a case file, made of the schemas of the registry's plugins. It is for editors: it knows keys, types
 * and ranges, but not the meshes, the expressions or which plugins work together. `readCase` checks those.
 */
export function caseJsonSchema(registry: Registry = defaultRegistry()): JsonSchema {
  const plugins = new PluginNodes(registry);
  const solver = solverNode(plugins);
  const time = withKeys(nodeOf(sections.time), { integrator: orEmpty(plugins.choice('integrator')) });
  const method = orEmpty(plugins.choice('interface-solver', { words: ['auto'] }));
  const keys: Keys<typeof sections.CASE_KEYS> = {
    version: ['Of the format.', nodeOf(sections.version)],
    parameters: ['Named numbers. Each may be an expression in those above it.', byName({ type: ['number', 'string'] })],
    functions: [
      'Measured data, for use in expressions.',
      byName({ anyOf: [nodeOf(sections.table), nodeOf(sections.raster)] }),
    ],
    domains: [
      'By name. A domain is one model on one mesh.',
      { type: 'object', minProperties: 1, additionalProperties: domainNode(plugins, registry, solver) },
    ],
    interfaces: ['Where domains meet.', { type: ['array', 'null'], items: interfaceNode(plugins) }],
    time: ['Makes the case transient.', orEmpty(time)],
    solver: ['The linear solve in a domain. What is left out is chosen, and reported.', solver],
    coupling: ['The iteration between domains.', orEmpty(withKeys(nodeOf(sections.coupling), { method }))],
    nonlinear: ['The iteration within a nonlinear domain.', orEmpty(nodeOf(sections.nonlinear))],
    output: ['Which steps are saved.', orEmpty(nodeOf(sections.output))],
    plugins: ['Modules to load: paths or package names.', orEmpty(nodeOf(sections.modules))],
  };
  const head = { $schema: 'http://json-schema.org/draft-07/schema#', title: 'A Schwarzkit case' };
  return { ...head, ...sectionOf(keys, ['domains']), definitions: plugins.definitions } as JsonSchema;
}
