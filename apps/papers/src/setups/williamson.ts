// Tests 1 and 2 of Williamson, Drake, Hack, Jakob and Swarztrauber, J. Comput. Phys. 102 (1992).
import { dot } from '@schwarzkit/core';
import { OversetQuadrature, OversetTransport, ShallowWater, yinYang } from '@schwarzkit/overset';
import type { Overset, SurfaceVector, YinYangOptions } from '@schwarzkit/overset';
import { robin } from '@schwarzkit/transmission-robin';

export const EARTH = { radius: 6.37122e6, gravity: 9.80616, rotation: 7.292e-5 };
export const HOUR = 3600;
const DAY = 24 * HOUR;
const { radius, gravity, rotation } = EARTH;
const SPEED = (2 * Math.PI * radius) / (12 * DAY);

/** Errors relative to the exact field, and the relative change of the mass. */
export interface Errors {
  readonly l2: number;
  readonly max: number;
  readonly mass: number;
}

const axisOf = (tilt: number): number[] => [-Math.sin(tilt), 0, Math.cos(tilt)];

/** One turn in twelve days, about an axis that leans by `tilt` from the pole. */
function rigidWind(tilt: number): SurfaceVector {
  const spin = axisOf(tilt).map((entry) => (entry * SPEED) / radius);
  return (x, out) => {
    for (let c = 0; c < 3; c++) out[c] = spin[(c + 1) % 3] * x[(c + 2) % 3] - spin[(c + 2) % 3] * x[(c + 1) % 3];
  };
}

/** Both tests end as they began. */
function errorsOf(set: Overset, first: Float64Array, last: Float64Array): Errors {
  const quadrature = new OversetQuadrature(set);
  const change = last.map((value, k) => value - first[k]);
  const [error, size] = [quadrature.norms(change), quadrature.norms(first)];
  const mass = quadrature.integral(change)[0] / quadrature.integral(first)[0];
  return { l2: error.l2 / size.l2, max: error.max / size.max, mass };
}

/** Test 1: a cosine bell goes once around the sphere. */
export function cosineBell(grid: YinYangOptions, tilt: number, step: number): Errors {
  const set = yinYang({ ...grid, radius });
  const wind = rigidWind(tilt);
  const transport = new OversetTransport(set, { velocity: (x, _t, out) => wind(x, out) });
  const first = set.sample(
    ([x, y, z]) => 500 * (1 + Math.cos(Math.PI * Math.min(1, 3 * Math.atan2(Math.hypot(x, z), -y)))),
  );
  let field = first;
  for (let time = 0; time < 12 * DAY; time += step) field = transport.advance(field, time, step);
  return errorsOf(set, first, field);
}

/** Test 2: a flow in geostrophic balance stays as it is for five days. */
export function steadyZonalFlow(cells: number, tilt: number, step: number, referenceDepth?: number): Errors {
  const set = yinYang({ cells, radius });
  const axis = axisOf(tilt);
  const sine = (x: Float64Array): number => dot(axis, x) / radius;
  const height = (x: Float64Array): number =>
    (2.94e4 - (radius * rotation + SPEED / 2) * SPEED * sine(x) ** 2) / gravity;
  const water = new ShallowWater(set, {
    ...{ gravity, referenceDepth, transmission: robin() },
    coriolis: (x) => 2 * rotation * sine(x),
    initial: { height, velocity: rigidWind(tilt) },
  });
  let state = water.initial;
  while (state.time < 5 * DAY) state = water.advance(state, step).state;
  water.dispose();
  return errorsOf(set, water.initial.height, state.height);
}
