import { agree, type Frame, onMode, show, wavenumbersOf } from '../probes/modes.js';
import { type Sample, samplesOf } from '../probes/sides.js';
import type { Subject } from '../subject.js';

/** The usual frame, turned to face the opposite way and at a slant. */
const TURNED: readonly Frame[] = [
  { normal: [-1, 0, 0], tangent: [0, -1, 0] },
  { normal: [0.6, -0.8, 0], tangent: [0.8, 0.6, 0] },
];

/**
 * The flux is taken along each side's own outward normal, so Λ must not depend on which way that points. The energy
 * that leaves is (Re Λ + aₙ / 2) |u|², so only an outflow can make up for a negative Λ. A wave must leave, not enter.
 */
function* faultsOf(sample: Sample, k: number): Generator<string> {
  const { side, where } = sample;
  const value = onMode(sample, k);
  const measured = `Λ is ${show(value)} for k = ${show(k)} ${where}`;
  for (const frame of TURNED) {
    // A term of first order along the interface may follow the tangent or oppose it.
    const turned = [k, -k].map((wavenumber) => onMode(sample, wavenumber, frame));
    if (!turned.some((one) => agree(one, value))) {
      yield `${measured} if the normal is (1, 0, 0), but ${show(turned[0])} if it is (${frame.normal.join(', ')}).`;
    }
  }
  const rounding = 1e-12 * Math.hypot(value.re, value.im);
  if (value.re + Math.max(0, side.own.normalVelocity) / 2 < -rounding) {
    yield `${measured}, which feeds the error. Both sides match flux + Λu, each with its own outward normal.`;
  }
  if (side.other.symbol(0).im < 0 && value.im + onMode(sample, -k).im > rounding) {
    yield `${measured}, which sends waves in. Fields vary as exp(−i ω t), so one that leaves has Λ = −i κ k.`;
  }
}

export function* signFaults(subject: Subject): Generator<string> {
  for (const sample of samplesOf(subject)) for (const k of wavenumbersOf(sample.side)) yield* faultsOf(sample, k);
}
