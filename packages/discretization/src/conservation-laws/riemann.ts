// Numerical fluxes for f = scale × curve, between the state a behind a face and the state b before it.
import type { Curve } from './curve.js';

/** The least f between the states if a ≤ b, and otherwise the largest (Godunov, 1959). */
export function godunov(curve: Curve, scale: number, a: number, b: number): number {
  if (curve.direction !== 0) return scale * curve.value(scale * curve.direction > 0 ? a : b);
  const { turns } = curve;
  const sign = a <= b ? scale : -scale;
  let least = Math.min(sign * curve.value(a), sign * curve.value(b));
  for (let k = 0; k < turns.length; k++) {
    if ((turns[k] - a) * (turns[k] - b) < 0) least = Math.min(least, sign * curve.value(turns[k]));
  }
  return a <= b ? least : -least;
}

/** Kurganov, Noelle and Petrova (2001), with the fastest waves each way over all states between the two. */
export function centralUpwind(curve: Curve, scale: number, a: number, b: number): number {
  if (curve.direction !== 0) return godunov(curve, scale, a, b);
  const { bends } = curve;
  let [forward, backward] = [0, 0];
  for (let k = -2; k < bends.length; k++) {
    const u = k === -2 ? a : k === -1 ? b : bends[k];
    if ((u - a) * (u - b) > 0) continue;
    const speed = scale * curve.slope(u);
    forward = Math.max(forward, speed);
    backward = Math.max(backward, -speed);
  }
  const fa = scale * curve.value(a);
  const fb = scale * curve.value(b);
  if (forward + backward === 0) return (fa + fb) / 2;
  return (forward * fa + backward * fb - forward * backward * (b - a)) / (forward + backward);
}

/** The smaller in size of two numbers of one sign, and otherwise zero. */
export function minmod(a: number, b: number): number {
  return a > 0 ? (b > 0 ? Math.min(a, b) : 0) : b < 0 ? Math.max(a, b) : 0;
}

/**
 * Two-point upstream weighting (Viallon, 1991). The state on the side that the flow comes from moves by what its own
 * upstream cells extrapolate, `da` or `db`, but not past the other state.
 */
export function upstream(curve: Curve, scale: number, a: number, b: number, da: number, db: number): number {
  let way = scale * curve.direction;
  if (way === 0) {
    const first = godunov(curve, scale, a, b);
    way = Number(first === scale * curve.value(a)) - Number(first === scale * curve.value(b));
    if (way === 0) return first;
  }
  return way > 0 ? godunov(curve, scale, a + minmod(da, b - a), b) : godunov(curve, scale, a, b + minmod(db, a - b));
}

const harmonic = (behind: number, ahead: number): number =>
  behind * ahead > 0 ? (2 * behind * ahead) / (2 * behind + ahead) : 0;

/** Godunov's flux between states that both move, by the harmonic mean of two slopes (van Leer, 1977). */
export function vanLeer(curve: Curve, scale: number, a: number, b: number, da: number, db: number): number {
  return godunov(curve, scale, a + harmonic(da, b - a), b + harmonic(db, a - b));
}

const GAUSS_POINTS = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
const GAUSS_WEIGHTS = [0.11846344252809454, 0.23931433524968324, 64 / 225, 0.23931433524968324, 0.11846344252809454];

/** The nearest flux to `g` that does not produce the entropy u² / 2, for which (b − a) (g − the mean of f) ≤ 0. */
export function entropyLimited(curve: Curve, scale: number, a: number, b: number, g: number): number {
  let mean = 0;
  for (let q = 0; q < 5; q++) mean += GAUSS_WEIGHTS[q] * curve.value((a + b + GAUSS_POINTS[q] * (b - a)) / 2);
  return (b - a) * (g - scale * mean) > 0 ? scale * mean : g;
}
