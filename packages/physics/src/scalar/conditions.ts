import {
  InputError,
  type BoundaryTerms,
  type Coefficient,
  type CoefficientReader,
  type CoefficientSource,
  type PhysicsContext,
  type ScalarArgument,
} from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import type { z } from 'zod';
import type { exchange, pointSources } from '../schemas.js';
import { constantValue, type ScalarModel } from './transport.js';

/** A boundary of a scalar model, whose keys for a held value and for an exchange go by the model's own names. */
type Condition<Held extends string, Exchange extends string> = Partial<Record<Held | 'flux', CoefficientSource>> &
  Partial<Record<Exchange, z.output<typeof exchange>>>;

/** u = g; or κ ∂u/∂n = flux + h (ambient − u), which adds ∫ h u v to a and ∫ (flux + h ambient) v to l. */
export function scalarBoundaries<Held extends string, Exchange extends string>(
  { boundaries, coefficients }: PhysicsContext<Condition<NoInfer<Held>, NoInfer<Exchange>>>,
  keys: { readonly held: Held; readonly exchange: Exchange },
): BoundaryTerms<ScalarArgument>[] {
  return boundaries.map(({ name, facets, condition }) => {
    const read = (source: CoefficientSource, key: string, range?: 'nonnegative'): Coefficient =>
      coefficients.scalar(source, `boundaries.${name}.${key}`, range);
    const held: CoefficientSource | undefined = condition[keys.held];
    if (held !== undefined) return { name, facets, dirichlet: [read(held, keys.held)] };

    const exchanged: z.output<typeof exchange> | undefined = condition[keys.exchange];
    const flux = read(condition.flux ?? 0, 'flux');
    const transfer = read(exchanged?.coefficient ?? 0, `${keys.exchange}.coefficient`, 'nonnegative');
    const ambient = read(exchanged?.ambient ?? 0, `${keys.exchange}.ambient`);
    let factor = 0;
    return {
      name,
      facets,
      varies: { bilinear: transfer.varies, linear: variationOf([flux, transfer, ambient]) },
      prepare(at, form) {
        factor = form === 'bilinear' ? transfer.value(at) : flux.value(at) + transfer.value(at) * ambient.value(at);
      },
      bilinear: exchanged && ((u, v) => factor * u.value * v.value),
      linear: (v) => factor * v.value,
    };
  });
}

/** Point sources, whose numbers may be expressions in the parameters. */
export function readPointSources(
  sources: z.output<typeof pointSources>,
  coefficients: CoefficientReader,
): ScalarModel['pointSources'] {
  function number(source: number | string, key: string): number {
    const value = constantValue(coefficients.scalar(source, key));
    if (value !== undefined) return value;
    throw new InputError('point-source-invalid', { key, message: `"${source}" must not vary in space.` });
  }
  return sources.map(({ at, rate }, k) => ({
    at: at.map((x, axis) => number(x, `physics.pointSources.${k}.at.${axis}`)),
    rate: number(rate, `physics.pointSources.${k}.rate`),
  }));
}
