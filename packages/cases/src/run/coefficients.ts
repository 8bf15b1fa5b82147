import type { Coefficient, CoefficientReader, CoefficientSource, MaybeComplex, Mesh, Model } from '@schwarzkit/core';
import { InputError, isInputError, type Point, suggest, within } from '@schwarzkit/core';
import { coefficientReader } from '@schwarzkit/discretization';
import { isMapping, joinKeys, show } from '../document/values.js';
import { compileExpression, type Scope } from '../expressions/compile.js';
import { conform } from '../schema/conform.js';
import * as sections from '../schema/sections.js';
import { fieldOf, type Fields, type OwnField, withFields } from './fields.js';

const STAND_IN: Coefficient = { value: () => 0.25, varies: 'by-cell', dependencies: [] };

/** Compiles a coefficient whose errors name its key, even the later ones of a table read outside its range. */
function compileAt(key: string, text: string, scope: Scope): Coefficient {
  const coefficient = within({ key }, () => compileExpression(text, scope));
  if (!scope.functions?.size) return coefficient;
  function value(at: Point): number {
    try {
      return coefficient.value(at);
    } catch (error) {
      return within({ key }, () => {
        throw error;
      });
    }
  }
  return { ...coefficient, value };
}

/**
 * Reads a domain's coefficients, each through `attempt`. One that it gives up on is stood in for, so that a model goes
 * on to read the others. `fields` are those that its expressions may use.
 */
export function tolerantReader(
  mesh: Mesh,
  scope: Scope,
  attempt: <T>(read: () => T) => T | undefined,
  fields: Fields = {},
): CoefficientReader {
  const reader = coefficientReader(mesh, withFields(scope, fields, compileAt));
  return {
    scalar: (...given) => attempt(() => reader.scalar(...given)) ?? STAND_IN,
    tensor: (...given) => attempt(() => reader.tensor(...given)) ?? STAND_IN,
    complex: (...given) => attempt(() => reader.complex(...given)) ?? { re: STAND_IN, im: STAND_IN },
    vector: (...given) => attempt(() => reader.vector(...given)) ?? Array(mesh.spaceDimension).fill(STAND_IN),
  };
}

/**
 * The field of the model that `build` makes, or undefined if that fails. A plugin names its field only after reading its
 * coefficients, so the model is built once with stand-ins for those that use it.
 */
export function ownField(mesh: Mesh, scope: Scope, build: (reader: CoefficientReader) => Model): OwnField | undefined {
  function quietly<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (isInputError(error)) return undefined;
      throw error;
    }
  }
  return quietly(() => fieldOf(build(tolerantReader(mesh, scope, quietly)), mesh));
}

/** A domain's `exact`, by component. It may be keyed by the model's field. */
export function readExact(
  given: unknown,
  { field, rank }: Model,
  { mesh, complex }: { mesh: Mesh; complex: boolean },
  reader: CoefficientReader,
): readonly MaybeComplex<Coefficient>[] {
  let [key, value] = ['exact', given];
  if (isMapping(given) && !['re', 'im', 'regions', 'data'].some((form) => form in given)) {
    const other = Object.keys(given).find((name) => name !== field);
    if (other !== undefined) {
      const hint = suggest(other, [field]);
      throw new InputError('field-unknown', { key: joinKeys(key, other), message: `Unknown field "${other}".`, hint });
    }
    [key, value] = [joinKeys(key, field), given[field]];
  }
  const source = within({ key }, () => conform(sections.coefficient, value, {}));
  if (rank === 'scalar') return [complex ? reader.complex(source, key) : reader.scalar(source, key)];
  if (!complex) return reader.vector(source, key);
  if (Array.isArray(source) && source.length === mesh.spaceDimension) {
    return source.map((component: CoefficientSource, i) => reader.complex(component, joinKeys(key, i)));
  }
  const message = `Expected a list of ${mesh.spaceDimension} complex values, found ${show(source)}.`;
  throw new InputError('invalid-option', { key, message });
}
