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

/** A Robin condition as stiff as the other side is on one mode. */
function standIn({ other, frequencies }: InterfaceSide, wavenumber: number, data: string): Condition {
  const { re, im } = other.symbol(wavenumber, frequencies?.max);
  const p = Math.hypot(re, im);
  return { form: (u, v) => p * u.value * v.value, symbol: () => p, parameters: { [`p (in place of ${data})`]: p } };
}

/**
 * The condition that a side can take: where it cannot take the one asked for, a Robin condition with the same limit.
 * A node that is held already, or lies on another contact, cannot be given a value as well, and its continuity would be
 * lost. Velocities may seal a fluid, which leaves its pressure open. Fluxes leave open the level of a side that floats,
 * unless another contact is sure to hold it.
 */
export function attainable(
  condition: Condition,
  { participant, port }: ContactSide,
  side: InterfaceSide,
  known: { readonly redundant: Uint8Array; readonly crossPoints: CrossPoints },
): Condition {
  const { space, held, incompressible, accepts = ['matrix'] } = port;
  const { wavenumbers, domains } = side;
  const takesRobin = accepts.includes('matrix');
  if (!('dirichlet' in condition)) {
    const bare = [wavenumbers.min, wavenumbers.max].every((k) => condition.symbol?.(k, 0) === 0);
    const adrift = domains?.own.floating && (domains.other.floating || Object.keys(participant.ports).length === 1);
    return bare && adrift && takesRobin ? standIn(side, wavenumbers.min, 'fluxes') : condition;
  }
  const crosses = space.rim.some((onRim, f) => onRim && known.crossPoints.isShared(participant, space, f));
  const heldAlone = held?.some((flag, k) => flag && !known.redundant[k]);
  const unfit =
    crosses || (takesRobin && (heldAlone || incompressible || !(port.accepts?.includes('dirichlet') ?? true)));
  return unfit ? standIn(side, wavenumbers.max, 'values') : condition;
}
