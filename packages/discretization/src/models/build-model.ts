import {
  InputError,
  isInputError,
  optionsFor,
  validate,
  within,
  type CoefficientReader,
  type Mesh,
  type Model,
  type PhysicsPlugin,
} from '@schwarzkit/core';
import { findGroups } from '@schwarzkit/mesh';
import { coefficientReader } from '../coefficients/reader.js';
import { resolveBoundaries, REST } from './boundaries.js';

/** A model as a case states it. */
export interface ModelSettings {
  /** The plugin's options. */
  readonly options?: unknown;
  /** Conditions by group name or number; "*" is every other outer facet. */
  readonly boundaries?: Readonly<Record<string, unknown>>;
  /** Default: a reader that takes no expressions. */
  readonly coefficients?: CoefficientReader;
}

/** Checks a physics plugin's options and boundary conditions, reporting all their faults at once, and makes its model. */
export function buildModel(
  plugin: PhysicsPlugin,
  mesh: Mesh,
  { options, boundaries = {}, coefficients = coefficientReader(mesh) }: ModelSettings = {},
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

  return plugin.create(checked, {
    mesh,
    coefficients,
    boundaries: resolveBoundaries(mesh, [...conditions.keys()], keyOf).map((boundary) => ({
      ...boundary,
      condition: conditions.get(boundary.name),
    })),
  });
}
