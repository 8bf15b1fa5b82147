import { stepSweep } from '@schwarzkit/schwarz';
import { backwardEuler } from '@schwarzkit/time-integrators';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { carriedWave, EXPERIMENTS, largestDistance } from '../setups/carried-waves.js';
import { sweepRadius, sweptLevels, type Sweeping } from '../tools/swept-levels.js';

const RADII_PLOT: Axes = {
  name: 'radii',
  title: 'The spectral radius of a weighted sweep',
  x: logAxis('h'),
  y: logAxis('radius'),
};
const SWEEPS_PLOT: Axes = {
  name: 'sweeps',
  title: 'Experiment I with ε = 1 and h = 1/48',
  x: { label: 'sweeps a step' },
  y: logAxis('L2 error'),
};

const CLOSE = { relative: 0.02 };

/** Three subdomains that overlap by 1 / `width`, on cells of size 1 / n. */
function weighted(n: number, width: number, sweeps?: number): Sweeping {
  return { subdomains: 3, overlap: n / (2 * width), sweeps, sweep: (parts) => stepSweep(parts, 'weighted') };
}

/** The largest L2 error up to t = 1, with dt = h = 1 / n. */
function errorOf(name: 'I' | 'II', n: number, epsilon: number, sweeping?: Sweeping): number {
  const { model, initial } = carriedWave(EXPERIMENTS[name], n, epsilon);
  const levels = sweptLevels(model, { initial, integrator: backwardEuler(), step: 1 / n, end: 1 }, sweeping);
  return largestDistance(model, levels, EXPERIMENTS[name].u);
}

const UNSTATED =
  'The final time, the norm in time and the quadrature are not stated, and the rows of the tables do not tend to the undivided one as m grows.';

/** The table, the experiment, ε, and for each 1 / h the error of an independent program and the published one. */
const UNDIVIDED = [
  [1, 'I', 1, [24, 48, 96], [3.298e-3, 1.51e-3, 7.482e-4], [2.2821e-2, 1.2479e-2, 6.617e-3]],
  [1, 'I', 0, [24, 48, 96], [1.287e-2, 6.453e-3, 3.23e-3], [3.4917e-2, 1.5427e-2, 7.3169e-3]],
  [3, 'II', 0, [12, 24, 48], [2.336e-2, 1.168e-2, 5.835e-3], [7.527e-2, 3.351e-2, 1.6654e-2]],
] as const;

function undivided(ledger: Ledger, finest: number): void {
  for (const [table, name, epsilon, sizes, expected, published] of UNDIVIDED) {
    const errors = sizes.filter((n) => n <= finest).map((n) => errorOf(name, n, epsilon));
    const what = `Experiment ${name}, ε = ${epsilon}, undivided`;
    errors.forEach((computed, k) => {
      ledger.near(`${what}, h = 1/${sizes[k]}`, computed, expected[k], 'independent', CLOSE);
      ledger.differs({
        what: `Table ${table}: ${what}, h = 1/${sizes[k]}`,
        published: published[k],
        computed,
        reason: UNSTATED,
      });
    });
    if (errors.length < 3) continue;
    ledger.near(`${what}, order`, Math.log2(errors[1] / errors[2]), 1, 'published', { absolute: 0.05 });
  }
}

function littleDiffusion(ledger: Ledger, sizes: readonly number[]): void {
  for (const n of sizes) {
    for (const epsilon of [1e-3, 1e-5, 0]) {
      const whole = errorOf('I', n, epsilon);
      const [one, two] = [1, 2].map((m) => errorOf('I', n, epsilon, weighted(n, 6, m)));
      const what = `Experiment I, ε = ${epsilon}, h = 1/${n}`;
      ledger.near(`${what}, m = 1, over the undivided error`, one / whole, 1, 'independent', { absolute: 0.11 });
      ledger.near(`${what}, m = 2, over the undivided error`, two / whole, 1, 'independent', { absolute: 1e-3 });
      if (n === 48 && epsilon === 0) ledger.near(`${what}, m = 1`, one, 6.065e-3, 'independent', CLOSE);
    }
  }
}

function muchDiffusion(ledger: Ledger): void {
  for (const [table, width, expected, published] of [
    [1, 6, [6.506e-2, 1.746e-2, 2.998e-3], [1.9319e-2, 1.7447e-2, 1.6753e-2]],
    [2, 12, [1.142e-1, 4.695e-2, 1.32e-2], [1.6714e-2, 1.429e-2, 1.1991e-2]],
  ] as const) {
    [1, 2, 4].forEach((m, k) => {
      const computed = errorOf('I', 48, 1, weighted(48, width, m));
      const what = `Experiment I, ε = 1, h = 1/48, H = 1/${width}, m = ${m}`;
      ledger.near(what, computed, expected[k], 'independent', CLOSE);
      ledger.plot(SWEEPS_PLOT, `H = 1/${width}`, m, computed, { independent: expected[k] });
      ledger.differs({ what: `Table ${table}: ${what}`, published: published[k], computed, reason: UNSTATED });
    });
  }
}

function radii(ledger: Ledger): void {
  for (const [epsilon, expected] of [
    [1, [0.4555, 0.3192, 0.1959]],
    [0.1, [7.216e-2, 2.512e-2, 5.591e-3]],
    [0, [5.155e-3]],
  ] as const) {
    expected.forEach((value, k) => {
      const n = 24 * 2 ** k;
      const radius = sweepRadius(carriedWave(EXPERIMENTS.I, n, epsilon).model, 1 / n, weighted(n, 6));
      ledger.plot(RADII_PLOT, `ε = ${epsilon}`, 1 / n, radius, { independent: value });
      ledger.near(`Spectral radius, ε = ${epsilon}, h = 1/${n}`, radius, value, 'independent', { relative: 1e-3 });
    });
  }
}

function forcedWaves(ledger: Ledger): void {
  for (const name of ['III', 'IV'] as const) {
    const { model } = carriedWave(EXPERIMENTS[name], 48, 1e-5);
    const run = { integrator: backwardEuler(), step: 1 / 48, end: 2 };
    const whole = sweptLevels(model, run);
    [1e-2, 1e-5].forEach((bound, k) => {
      const gaps = sweptLevels(model, run, weighted(48, 6, k + 1)).map(({ time, state }, n) => ({
        time,
        state: state.map((u, i) => u - whole[n].state[i]),
      }));
      const distance = largestDistance(model, gaps) / largestDistance(model, whole);
      ledger.bound(
        `Experiment ${name}, m = ${k + 1}, distance from the undivided run`,
        distance,
        '<',
        bound,
        'independent',
      );
    });
  }
}

export const zhangFuGuo: Paper = {
  name: 'zhang-fu-guo-subspace-correction',
  citation:
    'J. Zhang, H. Fu and H. Guo, A new parallel subspace correction method for advection-diffusion equation, J. Appl. Math. Comput. (2015)',
  run(ledger, effort) {
    undivided(ledger, effort === 'quick' ? 24 : 96);
    littleDiffusion(ledger, effort === 'quick' ? [24] : [24, 48, 96]);
    radii(ledger);
    if (effort === 'quick') return;
    muchDiffusion(ledger);
    forcedWaves(ledger);
  },
};
