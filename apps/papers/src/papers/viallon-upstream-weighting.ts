import type { ConservationParticipant } from '@schwarzkit/coupling';
import { backwardEuler, sspRungeKutta } from '@schwarzkit/time-integrators';
import { FLOOD_ERRORS, SINE_ERRORS, SONIC_ERRORS } from '../data/viallon-upstream.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { FLOOD, FRONT, FRONT_SPEED, onLine, SINE, solveOnLine, SONIC_FAN } from '../setups/riemann-problems.js';
import { uniformVector } from '../tools/uniform-vector.js';

const FLOOD_PLOT: Axes = {
  name: 'flood',
  title: 'The flood, by each scheme',
  x: logAxis('dx'),
  y: logAxis('L1 error'),
};

const explicit = { flux: 'upstream' };
const Heun = { ...explicit, integrator: sspRungeKutta({ order: 2 }) };
const SCHEMES = {
  ...{ Godunov: {}, explicit, Heun },
  'explicit, cap 0.5 √dx': { ...explicit, cap: { scale: 0.5, exponent: 0.5 } },
  'Heun, entropy limiter': { ...Heun, entropy: true },
  implicit: { ...explicit, integrator: backwardEuler() },
  'Van Leer': { flux: 'van-leer' },
};
type Name = keyof typeof SCHEMES;

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);
const variation = (u: Float64Array): number => sum(u.map((value, i) => Math.abs(value - u[(i + 1) % u.length])));

/** Cells of unit width, so that the step is λ = dt / dx. */
function unitCells(
  f: (u: number) => number,
  cells: number,
  range: [number, number],
  open = false,
): ConservationParticipant {
  const boundaries = open ? { '*': { outflow: true } } : undefined;
  return onLine({ f, interval: [0, cells], initial: () => range[0], boundaries }, cells, explicit, range);
}

/** One step of forward Euler, whatever the limit. */
function stepped({ scheme }: ConservationParticipant, u: Float64Array, lambda: number): Float64Array {
  const rate = new Float64Array(u.length);
  scheme.rates(0, u, rate);
  return u.map((value, i) => value + lambda * rate[i]);
}

function singleSteps(ledger: Ledger): void {
  for (const [lambda, before, after] of [
    [0.5, [0, 0, 0.2, 0.6, 0.7, 1, 1], [0, 0, 0.05, 0.4, 0.675, 0.875, 1]],
    [0.7, [1, 1, 0.9, 0, 0], [1, 1, 1.005, 0.595, 0]],
  ] as const) {
    const u = stepped(unitCells(SINE.f, before.length, [0, 1], true), Float64Array.from(before), lambda);
    const miss = Math.max(...u.map((value, i) => Math.abs(value - after[i])));
    ledger.bound(`one step at λ = ${lambda}: distance from (${after.join(', ')})`, miss, '<=', 1e-14, 'exact');
  }
}

function stepLimits(ledger: Ledger, trials: number): void {
  for (const [name, f, least, fastest, courant] of [
    ['f = u', SINE.f, 0, 1, 2 / 3],
    ['Buckley-Leverett', FLOOD.f, 0, 3.91265, 2 / 3],
    ['Burgers', SONIC_FAN.f, -1, 1, 1 / 3],
  ] as const) {
    const line = unitCells(f, 6, [least, 1]);
    const { step } = line.scheme.limit;
    // A table's slopes are means over an interval, and fall a little short of sup |f′|.
    ledger.near(`${name}: largest safe λ sup |f′|`, step * fastest, courant, 'published', { relative: 2e-3 });
    const states = uniformVector(6 * trials).map((x) => least + (1 - least) * x);
    let growth = -Infinity;
    for (let k = 0; k < trials; k++) {
      const u = states.subarray(6 * k, 6 * k + 6);
      growth = Math.max(growth, variation(stepped(line, u, step)) - variation(u));
    }
    ledger.bound(`${name}: growth of the variation at that step`, growth, '<=', 1e-14, 'published');
  }
}

function flood(ledger: Ledger, meshes: number): void {
  ledger.near('flood: state behind the shock', FRONT, 0.363208, 'independent', { absolute: 1e-5 });
  ledger.near('flood: speed of the shock', FRONT_SPEED, 2.168828, 'independent', { absolute: 1e-5 });
  const { step } = onLine({ ...FLOOD, interval: [0, 2] }, 2, { resolution: 2 ** 14 }).scheme.limit;
  ledger.near('flood: sup f′, from the step limit', 1 / step, 3.91265, 'independent', { absolute: 1e-5 });
  for (const [name, expected] of Object.entries(FLOOD_ERRORS)) {
    expected.slice(0, meshes).forEach((error, level) => {
      const cells = 50 * 2 ** level;
      const what = `flood, ${name}, ${cells} cells`;
      const { values, errors } = solveOnLine(FLOOD, cells, 2 * cells, SCHEMES[name as Name]);
      ledger.near(`${what}: L1 error`, sum(errors), error, 'independent', { relative: 0.01 });
      ledger.plot(FLOOD_PLOT, name, 1 / cells, sum(errors), { independent: error });
      if (name !== 'explicit') return;
      ledger.near(`${what}: mass`, sum(values) / cells, 0.25, 'exact', { absolute: 1e-14 });
      ledger.bound(
        `${what}: excursion from [0, 1]`,
        Math.max(...values.map((u) => Math.max(-u, u - 1))),
        '<=',
        1e-15,
        'exact',
      );
    });
  }
}

function comparison(ledger: Ledger): void {
  const [ours, vanLeer] = [explicit, SCHEMES['Van Leer']].map((scheme) => solveOnLine(FLOOD, 100, 800, scheme).errors);
  ledger.bound(
    "error in the fan, against Van Leer's",
    sum(ours.subarray(0, 45)),
    '>',
    sum(vanLeer.subarray(0, 45)),
    'published',
  );
  ledger.bound(
    "error at the front, against Van Leer's",
    sum(ours.subarray(45)),
    '<',
    sum(vanLeer.subarray(45)),
    'published',
  );
}

export const viallonUpstream: Paper = {
  name: 'viallon-upstream-weighting',
  citation: 'M.-C. Viallon, Convergence of the two-point upstream weighting scheme, Math. Comp. (1991).',
  run(ledger, effort) {
    const isQuick = effort === 'quick';
    singleSteps(ledger);
    stepLimits(ledger, isQuick ? 300 : 3000);
    flood(ledger, isQuick ? 1 : 5);
    (isQuick ? [100] : [100, 200, 400, 800]).forEach((cells, level) => {
      const near = (what: string, { errors }: { errors: Float64Array }, expected: readonly number[]): void =>
        ledger.near(`${what}, ${cells} cells: L1 error`, sum(errors), expected[level], 'independent', {
          relative: 0.02,
        });
      for (const [name, expected] of Object.entries(SINE_ERRORS)) {
        near(`sine, ${name}`, solveOnLine(SINE, cells, 2.5 * cells, SCHEMES[name as Name]), expected);
      }
      near('sonic fan', solveOnLine(SONIC_FAN, cells, cells, explicit), SONIC_ERRORS);
    });
    comparison(ledger);
  },
};
