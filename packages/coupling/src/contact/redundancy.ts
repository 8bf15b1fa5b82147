import type { Condition, InterfaceSide } from '@schwarzkit/core';
import { byColumn, times } from '../transfer/columns.js';
import type { Transfer } from '../transfer/in-space.js';
import type { ContactSide } from './contact-side.js';
import type { CrossPoints } from './cross-points.js';
import { both, type Pair } from './tuning.js';

/** For each side, the coefficients whose flux nothing determines under a law that allows no jump. */
export function redundancies(sides: Pair<ContactSide>, transfer: Transfer, crossPoints: CrossPoints): Pair<Uint8Array> {
  const { components = 1 } = sides[0].port;
  const held = sides.map(({ port }) => port.held ?? new Uint8Array(components * port.space.size));
  if (!transfer.matching) {
    return both((s) => {
      const { participant, port } = sides[s];
      const interpolate = byColumn(times(transfer.sides[s].interpolation), components);
      const heldThere = interpolate(Float64Array.from(held[1 - s]));
      const shared = (f: number): boolean => port.space.rim[f] > 0 && crossPoints.isShared(participant, port.space, f);
      return held[s].map((own, k) => +((own > 0 && heldThere[k] > 0.5) || shared(Math.floor(k / components))));
    });
  }
  const redundant = both((s) => new Uint8Array(held[s].length));
  transfer.sides[0].interpolation.index.forEach((partner, f) => {
    for (let c = 0; c < components; c++) {
      const functions = [f, partner];
      const places = functions.map((own) => components * own + c);
      const [a, b] = sides.map(({ participant, port }, s) =>
        crossPoints.coefficient(participant, port.space, functions[s], c, held[s][places[s]] > 0),
      );
      if (!crossPoints.tie(a, b)) places.forEach((place, s) => (redundant[s][place] = 1));
    }
  });
  return redundant;
}

/**
 * The condition that a side can take. A node that is held already, or lies on another contact, cannot be given a
 * value as well, and its continuity would be lost. A stiff Robin condition, which has the same limit, then stands in.
 */
export function attainable(
  condition: Condition,
  { participant, port }: ContactSide,
  { other, wavenumbers, frequencies }: InterfaceSide,
  known: { readonly redundant: Uint8Array; readonly crossPoints: CrossPoints },
): Condition {
  if (!('dirichlet' in condition)) return condition;
  const { space, held, accepts = ['matrix'] } = port;
  const crosses = space.rim.some((onRim, f) => onRim && known.crossPoints.isShared(participant, space, f));
  const heldAlone = held?.some((flag, k) => flag && !known.redundant[k]) && accepts.includes('matrix');
  if (!crosses && !heldAlone) return condition;
  const { re, im } = other.symbol(wavenumbers.max, frequencies?.max);
  const p = Math.hypot(re, im);
  return { form: (u, v) => p * u.value * v.value, symbol: () => p, parameters: { 'p (in place of values)': p } };
}
