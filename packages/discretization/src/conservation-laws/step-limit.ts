import type { Coefficient } from '@schwarzkit/core';
import type { Curve } from './curve.js';
import type { FaceLaws } from './face-laws.js';
import type { Faces } from './faces.js';
import type { Sampler } from './sampler.js';

/** A source is tried at this many intervals of the range. */
const INTERVALS = 16;

/** By side: how strongly a scheme's corrections tie a cell to its other neighbours. */
export interface Reach {
  readonly extrapolation?: Float64Array;
  readonly skew?: Float64Array;
  /** Whether a cell meets only the waves of its own state, as under Godunov's flux. */
  readonly ownWaves: boolean;
}

/**
 * By cell: a bound, over all tabulated states, on how fast it exchanges its value. Forward Euler makes each new value a
 * mean of old ones at steps up to its inverse. On a uniform line that is the Courant number 1 for the fluxes of first
 * order, and for upstream weighting 2/3 if the flux is monotone and 1/3 if waves run both ways (Viallon, 1991).
 */
export function exchangeRates(sampler: Sampler, faces: Faces, laws: FaceLaws, reach: Reach): Float64Array {
  const { geometry, masses, law, at, varying } = sampler;
  const { cellOf, measures } = geometry;
  // What leaves a cell with the waves for which its curve rises, with those for which it falls, and otherwise.
  const [rising, falling, rest] = [0, 1, 2].map(() => new Float64Array(masses.length));
  const curveOf: (Curve | undefined)[] = [];

  function add(side: number, area: number, curve: Curve, scale: number, potential: Curve, conductance: number): void {
    const cell = cellOf[side];
    const speed = Math.max(scale * curve.rise, -scale * curve.fall) * (1 + (reach.extrapolation?.[side] ?? 0));
    const isShared = reach.ownWaves && scale !== 0 && (curveOf[cell] ??= curve) === curve;
    (isShared ? (scale > 0 ? rising : falling) : rest)[cell] += area * speed;
    rest[cell] += area * conductance * potential.rise * (1 + (reach.skew?.[side] ?? 0));
  }
  faces.areas.forEach((area, face) => {
    const { curves, scales, potentials, conductances } = laws;
    add(faces.near[face], area, curves[face], scales[face], potentials[face], conductances[face]);
    if (face >= faces.inner) return;
    const { flux = { curve: curves[face], scale: -scales[face] }, potential } = laws.unlike[face]?.far ?? {};
    const { curve = potentials[face], scale = conductances[face] } = potential ?? {};
    add(faces.far[face], area, flux.curve, flux.scale, curve, scale);
  });

  /** The steepest fall of a supply with the state, at the point where the sampler is. */
  function decay(supply: Coefficient): number {
    const { min, max } = laws.knots;
    let [most, before] = [0, -Infinity];
    for (let k = 0; k <= INTERVALS; k++) {
      at.value = k === INTERVALS ? max : min + (k * (max - min)) / INTERVALS;
      most = Math.max(most, before - (before = supply.value(at)));
    }
    return (most * INTERVALS) / (max - min);
  }
  if (varying.get(law.source)?.state) {
    measures.forEach((measure, cell) => (at.inCell(cell), (rest[cell] += measure * decay(law.source))));
  }
  for (const { start, end, value } of faces.boundaries) {
    if (!value || !varying.get(value)?.state) continue;
    for (let face = start; face < end; face++) {
      rest[at.onSide(faces.near[face]).cell] += faces.areas[face] * decay(value);
    }
  }
  return masses.map((mass, cell) => (Math.max(rising[cell], falling[cell]) + rest[cell]) / mass);
}
