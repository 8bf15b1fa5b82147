import {
  InputError,
  suggest,
  type Coefficient,
  type CoefficientReader,
  type CoefficientSource,
  type DiscreteModel,
  type MaybeComplex,
} from '@schwarzkit/core';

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

export function initialState(
  model: DiscreteModel,
  given: Given | undefined,
  coefficients: CoefficientReader,
): Float64Array | undefined {
  return given === undefined ? undefined : model.interpolate(readFields(model, given, coefficients, 'initial'), 0);
}
