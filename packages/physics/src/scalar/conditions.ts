import {
  InputError,
  type BoundaryTerms,
  type Coefficient,
  type CoefficientReader,
  type CoefficientSource,
  type PhysicsContext,
  type Point,
  type ScalarArgument,
} from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import type { z } from 'zod';
import type { exchange, pointSources, radiation } from '../schemas.js';
import { constantValue, type ScalarModel } from './transport.js';

/** A boundary of a scalar model, whose keys for a held value and for an exchange go by the model's own names. */
type Condition<Held extends string, Exchange extends string> = Partial<Record<Held | 'flux', CoefficientSource>> &
  Partial<Record<Exchange, z.output<typeof exchange>>> & { readonly radiation?: z.output<typeof radiation> };

/** σ, in W/(m² K⁴). */
const STEFAN_BOLTZMANN = 5.670374419e-8;

/** A transfer coefficient h, and the value that it draws the field towards. */
type Transfer = readonly [coefficient: Coefficient, ambient: Coefficient];

/** ε σ (a⁴ − T⁴) = h (a − T). With |T| in h the flux falls with T everywhere, so no iterate finds a negative root. */
function radiative(emissivity: Coefficient, ambient: Coefficient, key: string): Transfer {
  function fraction(value: number): number {
    if (value <= 1) return value;
    throw new InputError('coefficient-out-of-range', { key, message: `It must be at most 1, but is ${value}.` });
  }
  fraction(constantValue(emissivity) ?? 0);
  function value(at: Point): number {
    const a = ambient.value(at);
    const own = Math.abs(at.state[0]);
    return fraction(emissivity.value(at)) * STEFAN_BOLTZMANN * (own * own + a * a) * (own + a);
  }
  return [{ value, varies: 'by-point', dependencies: [] }, ambient];
}

/** u = g; or κ ∂u/∂n = flux + Σ h (ambient − u), which adds ∫ h u v to a and ∫ (flux + h ambient) v to l. */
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
    const transfers: Transfer[] = [];
    if (exchanged) {
      transfers.push([
        read(exchanged.coefficient, `${keys.exchange}.coefficient`, 'nonnegative'),
        read(exchanged.ambient, `${keys.exchange}.ambient`),
      ]);
    }
    if (condition.radiation) {
      const emissivity = read(condition.radiation.emissivity, 'radiation.emissivity', 'nonnegative');
      const ambient = read(condition.radiation.ambient, 'radiation.ambient', 'nonnegative');
      transfers.push(radiative(emissivity, ambient, `boundaries.${name}.radiation.emissivity`));
    }
    let factor = 0;
    return {
      name,
      facets,
      varies: { bilinear: variationOf(transfers.map(([h]) => h)), linear: variationOf([flux, ...transfers.flat()]) },
      prepare(at, form) {
        factor = form === 'bilinear' ? 0 : flux.value(at);
        for (const [h, ambient] of transfers) factor += h.value(at) * (form === 'bilinear' ? 1 : ambient.value(at));
      },
      bilinear: transfers.length > 0 ? (u, v) => factor * u.value * v.value : undefined,
      linear: (v) => factor * v.value,
    };
  });
}

/** Point sources, whose numbers may be expressions in the parameters, and whose rates may depend on time. */
export function readPointSources(
  sources: z.output<typeof pointSources>,
  coefficients: CoefficientReader,
): ScalarModel['pointSources'] {
  function number(source: number | string, key: string): number {
    const value = constantValue(coefficients.scalar(source, key));
    if (value !== undefined) return value;
    throw new InputError('point-source-invalid', { key, message: `"${source}" must not vary in space or time.` });
  }
  function rateOf(source: number | string, key: string): number | Coefficient {
    const rate = coefficients.scalar(source, key);
    if (rate.varies !== 'by-point') return constantValue(rate) ?? rate;
    throw new InputError('point-source-invalid', { key, message: `"${source}" must not vary in space.` });
  }
  return sources.map(({ at, rate }, k) => ({
    at: at.map((x, axis) => number(x, `physics.pointSources.${k}.at.${axis}`)),
    rate: rateOf(rate, `physics.pointSources.${k}.rate`),
  }));
}
