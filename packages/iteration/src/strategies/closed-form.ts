// What the closed forms share. They hold for Λ(k) = p + q k², and split the other side's symbol as σ(k) = aₙ/2 + μ(k),
// where μ(k)² = μ(0)² + κₙ (κₜ k² + i aₜ k).
import { InputError, type FrozenModel, type InterfaceSide, type Transmission } from '@schwarzkit/core';

export interface Coefficients {
  readonly p: number;
  readonly q: number;
}

/** |μ(k)| */
export function rootSize(model: FrozenModel, k: number): number {
  const { re, im } = model.symbol(k);
  return Math.hypot(re - model.normalVelocity / 2, im);
}

export function refuseToTune(strategy: string, message: string): never {
  throw new InputError('cannot-tune', { key: 'strategy', message: `"${strategy}" ${message}`, hint: 'Use min-max.' });
}

/** Whether the symbol is a + b k² under these values, with a and b equal to whichever of p and q are among them. */
function isPolynomial(transmission: Transmission, side: InterfaceSide, values: Partial<Coefficients>): boolean {
  const condition = transmission.condition(side, values);
  if (!('symbol' in condition && condition.symbol)) return false;
  const { symbol } = condition;
  // The end of a curve has no wavenumber but zero.
  const k = side.wavenumbers.max || 1;
  const [first, half, last] = [0, k / 2, k].map((at) => symbol(at, 0));
  if (typeof first !== 'number' || typeof half !== 'number' || typeof last !== 'number') return false;
  const { p = first, q = (last - first) / k ** 2 } = values;
  const defects = [first - p, half - p - (q * k ** 2) / 4, last - p - q * k ** 2];
  return defects.every((defect) => Math.abs(defect) <= 1e-10 * Math.abs(last));
}

/**
 * Fills the free parameters from a formula of the second order if q is free, and of order zero if it is not.
 * A condition qualifies by its symbol, whatever its name.
 */
export function closedForm(
  strategy: string,
  transmission: Transmission,
  side: InterfaceSide,
  formula: (secondOrder: boolean) => Coefficients,
): Record<string, number> {
  const free = Object.keys(transmission.free(side));
  if (free.length === 0) return {};
  if (side.other.symbol(0).im !== 0) refuseToTune(strategy, 'has no formula where waves travel.');
  const values = Object.fromEntries(
    Object.entries(formula(free.includes('q'))).filter(([name]) => free.includes(name)),
  );
  if (free.every((name) => name in values) && isPolynomial(transmission, side, values)) return values;
  return refuseToTune(strategy, `sets p and q in the symbol p + q k², which "${transmission.name}" does not have.`);
}
