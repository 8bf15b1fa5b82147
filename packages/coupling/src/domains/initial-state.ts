import {
  InputError,
  suggest,
  type Coefficient,
  type CoefficientReader,
  type CoefficientSource,
  type DiscreteModel,
  type MaybeComplex,
} from '@schwarzkit/core';
import { unspread } from '../participants/spread.js';

type Given = CoefficientSource | Readonly<Record<string, CoefficientSource>>;

/** The keys that make an object one coefficient, and not a list of fields. */
const OF_A_COEFFICIENT = ['re', 'regions', 'data', 'value'];

/** Reads values that are given for a model's first field, or for several by name, component by component. */
export function readFields(
  { fields, complex }: Pick<DiscreteModel, 'fields' | 'complex'>,
  given: Given,
  coefficients: CoefficientReader,
  key: string,
): Record<string, readonly MaybeComplex<Coefficient>[]> {
  const named = typeof given === 'object' && !Array.isArray(given) && !OF_A_COEFFICIENT.some((one) => one in given);
  const entries = (named ? Object.entries(given) : [[fields[0].name, given]]) as [string, CoefficientSource][];
  return Object.fromEntries(
    entries.map(([name, source]): [string, readonly MaybeComplex<Coefficient>[]] => {
      const place = named ? `${key}.${name}` : key;
      const field = fields.find((one) => one.name === name);
      if (!field) {
        const hint = suggest(
          name,
          fields.map((one) => one.name),
        );
        throw new InputError('field-unknown', { key: place, message: `The model has no field "${name}".`, hint });
      }
      if (field.components > 1) return [name, coefficients.vector(source, place)];
      return [name, [complex ? coefficients.complex(source, place) : coefficients.scalar(source, place)]];
    }),
  );
}

/**
 * A first guess for a steady scalar field: the middle of its held values, if it has any. Zero would evaluate a
 * coefficient far from where it is meant to hold, as at 0 K, or below that beside a hot wall.
 */
export function amidHeldValues(model: DiscreteModel, spread = unspread(model)): number | undefined {
  const { complex, fields, free, size } = model;
  if (complex || fields.length > 1 || fields[0].components > 1) return undefined;
  const state = new Float64Array(size);
  spread.together(() => model.hold(0, state));
  for (const k of free) state[k] = NaN;
  const held = state.filter((value) => !Number.isNaN(value));
  const [low, high] = spread.range(
    held.reduce((a, b) => Math.min(a, b), Infinity),
    held.reduce((a, b) => Math.max(a, b), -Infinity),
  );
  return low <= high ? (low + high) / 2 : undefined;
}

export function initialState(
  model: DiscreteModel,
  given: Given | undefined,
  coefficients: CoefficientReader,
): Float64Array | undefined {
  return given === undefined ? undefined : model.interpolate(readFields(model, given, coefficients, 'initial'), 0);
}
