import {
  InputError,
  isInputError,
  optionsFor,
  validate,
  within,
  type CoefficientReader,
  type Facets,
  type Mesh,
  type Model,
  type PhysicsPlugin,
} from '@schwarzkit/core';
import { findGroups } from '@schwarzkit/mesh';
import { coefficientReader } from '../coefficients/reader.js';
import { facetKey, facetKeys } from '../problem/facets.js';
import { resolveBoundaries, REST } from './boundaries.js';
import { checkCharacteristics } from './characteristics.js';

/** A model as a case states it. */
export interface ModelSettings {
  /** The plugin's options. */
  readonly options?: unknown;
  /** Conditions by group name or number; "*" is every other outer facet. */
  readonly boundaries?: Readonly<Record<string, unknown>>;
  /** Default: a reader that takes no expressions. */
  readonly coefficients?: CoefficientReader;
  /** Where other models join this one. Each becomes a coupled boundary, listed after the plugin's own. */
  readonly interfaces?: readonly { readonly name: string; readonly facets: Facets }[];
}

function withInterfaces(model: Model, interfaces: NonNullable<ModelSettings['interfaces']>): Model {
  for (const { name, facets } of interfaces) {
    const keys = facetKeys([facets]);
    const held = model.boundaries.find(
      ({ dirichlet, slip, facets: { cells, sides } }) =>
        (dirichlet ?? slip) && cells.some((cell, k) => keys.has(facetKey(cell, sides[k]))),
    );
    if (!held) continue;
    throw new InputError('boundary-conflict', {
      key: `boundaries.${held.name}`,
      message: `"${held.name}" lies on the interface "${name}", where the other domain decides the ${model.field}.`,
      hint: 'Remove the condition, or the interface.',
    });
  }
  const coupled = interfaces.map(({ name, facets }) => ({ name, facets, coupled: true }));
  return coupled.length === 0 ? model : ({ ...model, boundaries: [...model.boundaries, ...coupled] } as Model);
}

/** Checks a physics plugin's options and boundary conditions, reporting all their faults at once, and makes its model. */
export function buildModel(
  plugin: PhysicsPlugin,
  mesh: Mesh,
  { options, boundaries = {}, coefficients = coefficientReader(mesh), interfaces = [] }: ModelSettings = {},
): Model {
  const errors: InputError[] = [];
  function attempt<T>(key: string | undefined, work: () => T): T | undefined {
    try {
      return within({ key }, work);
    } catch (error) {
      if (!isInputError(error)) throw error;
      errors.push(error);
      return undefined;
    }
  }
  const keyOf = (name: string): string => `boundaries.${name}`;
  const checked = attempt('physics', () => optionsFor(plugin, options));
  const conditions = new Map<string, unknown>();
  for (const [name, condition] of Object.entries(boundaries)) {
    conditions.set(
      name,
      attempt(keyOf(name), () => validate(plugin.boundary, condition, `physics "${plugin.name}"`)),
    );
    if (name !== REST) attempt(keyOf(name), () => findGroups(mesh, name, mesh.dimension - 1));
  }
  if (errors.length > 0)
    throw new InputError(
      errors[0].code,
      errors.flatMap(({ faults }) => faults),
    );

  const coupled = interfaces.map(({ facets }) => facets);
  const model = plugin.create(checked, {
    mesh,
    coefficients,
    boundaries: resolveBoundaries(mesh, [...conditions.keys()], keyOf, coupled).map((boundary) => ({
      ...boundary,
      condition: conditions.get(boundary.name),
    })),
  });
  const whole = withInterfaces(model, interfaces);
  checkCharacteristics(whole, mesh);
  return whole;
}
