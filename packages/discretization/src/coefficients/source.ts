import type { Coefficient, CoefficientSource } from '@schwarzkit/core';

type With<Key extends string> = Extract<CoefficientSource, Record<Key, unknown>>;

/** Whether a source is an object of the kind that has this key. */
export function has<Key extends 'regions' | 'data' | 're' | 'value'>(source: unknown, key: Key): source is With<Key> {
  return typeof source === 'object' && source !== null && key in source;
}

/** Whether a source is a vector or a tensor. */
export function isList(source: unknown): source is readonly CoefficientSource[] {
  return Array.isArray(source);
}

/** Whether a source has an imaginary part, in any region. */
export function isComplexSource(source: CoefficientSource): boolean {
  return has(source, 'regions') ? Object.values(source.regions).some(isComplexSource) : has(source, 're');
}

/** What a survey takes for a time or a field that is not known yet: a fraction, which every range admits. */
export const STAND_IN = 0.25;

/** The same value everywhere. */
export function constant(value: number): Coefficient {
  return { value: () => value, varies: 'nowhere', dependencies: [] };
}

/** How far something varies that is made of these coefficients. */
export function variationOf(coefficients: readonly Pick<Coefficient, 'varies'>[]): Coefficient['varies'] {
  return (
    (['by-point', 'by-cell'] as const).find((varies) => coefficients.some((c) => c.varies === varies)) ?? 'nowhere'
  );
}
