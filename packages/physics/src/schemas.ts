import { suggest, type CoefficientSource } from '@schwarzkit/core';
import { z } from 'zod';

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

/** A real coefficient. Its shape and range are checked when it is read on a mesh. */
export function coefficient(): z.ZodType<CoefficientSource, CoefficientSource> {
  return z.custom<CoefficientSource>(isSource, {
    error: ({ input }) =>
      input === undefined
        ? `This key is required: give ${FORMS}`
        : `Expected ${FORMS}, but found ${JSON.stringify(input)}`,
  });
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
      rate: constant.describe('What enters there in unit time.'),
    }),
  )
  .default([])
  .describe('Sources concentrated at points.');

/** An exchange with the surroundings, in proportion to the difference from them. */
export const exchange = strict({
  coefficient: coefficient().describe('The transfer coefficient; not negative.'),
  ambient: coefficient().describe('The value in the surroundings.'),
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
