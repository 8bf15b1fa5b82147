import type { Complex, Relation } from '@schwarzkit/core';
import { both, type Pair, type Tuning } from './tuning.js';

/** A symbol as the flux and the trace whose ratio it is, so that a Dirichlet condition has one too. */
type Ratio = readonly [flux: number, trace: number];

const ratioOf = (symbol: number | Complex): Ratio => [
  typeof symbol === 'number' ? Math.abs(symbol) : Math.hypot(symbol.re, symbol.im),
  1,
];

/**
 * About the least |1 − ρ| over the contact's modes, where a visit to both sides multiplies a mode's error by ρ. Under
 * continuity, 1 − ρ = (Λ₁ + Λ₂) (σ₁ + σ₂) / ((Λ₁ + σ₁) (Λ₂ + σ₂)), which vanishes as both Λ do, or as both grow
 * without bound. `relation` is the second side's. It is one where a condition has no symbol to tell.
 */
export function sensitivityOf({ conditions, sides }: Tuning, relation: Relation): number {
  const [a, b, c, d] = relation.map(Math.abs);
  const throughLaw = ([[q0, u0], [q1, u1]]: Pair<Ratio>): number =>
    b * q0 * q1 + a * u0 * q1 + d * q0 * u1 + c * u0 * u1;
  const shares = (['min', 'max'] as const).map((end) => {
    const [k, omega] = [sides[0].wavenumbers[end], sides[0].frequencies?.[end] ?? 0];
    const models = both((s) => ratioOf(sides[s].own.symbol(k, omega)));
    const imposed = both((s): Ratio => {
      const condition = conditions[s];
      return 'form' in condition ? ratioOf(condition.symbol?.(k, omega) ?? NaN) : [1, 0];
    });
    const [first, second] = imposed.map(([flux, trace], s) => flux + trace * models[s][0]);
    return (throughLaw(imposed) * throughLaw(models)) / (first * second) || 1;
  });
  return Math.min(1, ...shares);
}
