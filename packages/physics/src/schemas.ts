import { suggest, type CoefficientSource } from '@schwarzkit/core';
import * as z from 'zod';

const FORMS = 'a number, an expression, a list, { regions: { NAME: value } } or { data: NAME }';

function isSource(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return ['number', 'string', 'function'].includes(typeof value);
  if (Array.isArray(value)) return value.every(isSource);
  if ('value' in value) return typeof value.value === 'function';
  if (Object.keys(value).length !== 1) return false;
  if ('data' in value) return typeof value.data === 'string';
  if (!('regions' in value) || typeof value.regions !== 'object' || value.regions === null) return false;
  return !Array.isArray(value.regions) && Object.values(value.regions).every(isSource);
}

function isComplexSource(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return isSource(value);
  const keys = Object.keys(value).sort().join();
  if (keys === 'im,re') return Object.values(value).every(isSource);
  const isSplit = keys === 'regions' && 'regions' in value && isMapping(value.regions);
  return isSplit ? Object.values(value.regions as object).every(isComplexSource) : isSource(value);
}

function isMapping(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function schemaOf<T>(test: (value: unknown) => boolean, forms: string): z.ZodType<T, T> {
  return z.custom<T>(test, {
    error: ({ input }) =>
      input === undefined
        ? `This key is required: give ${forms}`
        : `Expected ${forms}, but found ${JSON.stringify(input)}`,
  });
}

/** A real coefficient. Its shape and range are checked when it is read on a mesh. */
export function coefficient(): z.ZodType<CoefficientSource, CoefficientSource> {
  return schemaOf(isSource, FORMS);
}

/** A real or complex scalar. */
export function complexCoefficient(): z.ZodType<CoefficientSource, CoefficientSource> {
  return schemaOf(
    isComplexSource,
    'a number, an expression, { re, im }, { regions: { NAME: value } } or { data: NAME }',
  );
}

/** A whole vector; or some components, as a list with null for the others or by the names of their axes. */
export type PartialVector =
  CoefficientSource | readonly (CoefficientSource | null)[] | Readonly<Partial<Record<Axis, CoefficientSource>>>;

export const AXES = ['x', 'y', 'z'] as const;
type Axis = (typeof AXES)[number];

/** Whether a value is of the form { x, y, z }, with at least one of them. */
export function isByAxis(value: unknown): value is Readonly<Partial<Record<Axis, CoefficientSource>>> {
  const keys = isMapping(value) ? Object.keys(value) : [];
  return keys.length > 0 && keys.every((key) => AXES.some((axis) => axis === key));
}

/** The schema of a `PartialVector`. */
export function partialVector(): z.ZodType<PartialVector, PartialVector> {
  return schemaOf((value) => {
    if (Array.isArray(value)) return value.every((entry) => entry === null || isSource(entry));
    return isByAxis(value) ? Object.values(value).every(isSource) : isSource(value);
  }, '0, a vector, or some of its components as { x, y, z } or as a list with null for the others');
}

/** An object that refuses unknown keys, and names the nearest known one. */
export function strict<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `Unknown key "${issue.keys.join('", "')}". ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

const constant = z.union([z.number(), z.string()]);

/** Sources at points. */
export const pointSources = z
  .array(
    strict({
      at: z.array(constant).min(1).max(3).describe('The position.'),
      rate: constant.describe('What enters there in unit time. It may depend on t.'),
    }),
  )
  .default([])
  .describe('Sources concentrated at points.');

/** What is done about advection that the mesh does not resolve. */
export const stabilization = z
  .enum(['auto', 'streamline-diffusion', 'none'])
  .default('auto')
  .describe(
    "auto upwinds along the streamlines (SUPG) where a cell's Péclet number is above 1; streamline-diffusion does so in every cell, by its diameter; none is plain Galerkin.",
  );

/** An exchange with the surroundings, in proportion to the difference from them. */
export const exchange = strict({
  coefficient: coefficient().describe('The transfer coefficient; not negative.'),
  ambient: coefficient().describe('The value in the surroundings.'),
});

/** The radiation between a grey surface and surroundings that are much larger. */
export const radiation = strict({
  emissivity: coefficient().describe('From 0 to 1.'),
  ambient: coefficient().describe('The temperature of the surroundings, in kelvin.'),
});

/** The check that a boundary which holds the field under the key `held` has no other condition. */
export function heldAlone(held: string): (condition: object, context: z.RefinementCtx) => void {
  return (condition, context) => {
    const keys = Object.entries(condition).flatMap(([key, value]) => (value === undefined ? [] : [key]));
    const other = keys.find((key) => key !== held);
    if (!keys.includes(held) || other === undefined) return;
    const message = `A boundary cannot have both "${held}" and "${other}": where the value is held, the flux follows. Remove one`;
    context.addIssue({ code: 'custom', path: [other], message });
  };
}
