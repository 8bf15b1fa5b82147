import { coarseLevel, stepSweep, withCoarseTerm, type SweepVariant } from '@schwarzkit/schwarz';
import { backwardEuler, crankNicolson } from '@schwarzkit/time-integrators';
import { AVERAGED, EVEN, ODD, RESTRICTED, UNDIVIDED } from '../data/tai.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { chirp, chirpError, hats } from '../setups/chirp.js';
import { sweepRadius, sweptLevels, type Sweeping } from '../tools/swept-levels.js';

const AVERAGED_PLOT: Axes = {
  name: 'averaged',
  title: 'Table 5.1: the error of averaged sweeps',
  x: { label: 'sweeps a step' },
  y: logAxis('error'),
};
const RADII_PLOT: Axes = {
  name: 'radii',
  title: 'The spectral radius of a sweep',
  x: { label: 'subdomains' },
  y: { label: 'radius' },
};

/** N subdomains that grow by one cell, with or without the linear elements on them as a coarse space. */
function sweeping(N: number, variant: SweepVariant, levels: 1 | 2): Sweeping {
  return {
    subdomains: N,
    overlap: 1,
    // Table 6.1 is of runs that blow up.
    guard: false,
    sweep(parts) {
      const local = stepSweep(parts, variant);
      return levels === 1 ? local : withCoarseTerm(local, coarseLevel(parts, hats(N)));
    },
  };
}

function tables(ledger: Ledger, N: number): void {
  const model = chirp(N * N);
  const run = { integrator: crankNicolson(), step: 1 / N ** 2, end: 1 };
  const undivided = chirpError(sweptLevels(model, run));
  ledger.near(`Undivided Crank-Nicolson, N = ${N}`, undivided, UNDIVIDED[N], 'published', { relative: 0.03 });
  for (const [name, table, variant, levels] of [
    ['5.1', AVERAGED, 'averaged', 2],
    ['6.1', ODD, 'restricted', 1],
    ['6.2', EVEN, 'restricted', 1],
    ['6.3', RESTRICTED, 'restricted', 2],
  ] as const) {
    for (const [s, published] of Object.entries(table[N])) {
      const error = chirpError(sweptLevels(model, run, { ...sweeping(N, variant, levels), sweeps: Number(s) }));
      const what = `Table ${name}, N = ${N}, s = ${s}`;
      if (table === AVERAGED) ledger.plot(AVERAGED_PLOT, `N = ${N}`, Number(s), error, { published });
      if (table === ODD && N >= 13) {
        ledger.near(`${what}, log₁₀`, Math.log10(error), Math.log10(published), 'published', { absolute: 2 });
      } else ledger.near(what, error, published, 'published', { relative: table === ODD ? 0.15 : 0.05 });
    }
  }
}

/** The sweep, its levels, τ θ in M + τ θ K as a function of h, and the spectral radii for N = 5, 9 and 19. */
const RADII: readonly (readonly [string, SweepVariant, 1 | 2, (h: number) => number, readonly number[]])[] = [
  ['Algorithm 4.1', 'averaged', 2, (h) => h / 2, [0.6816, 0.7127, 0.7452]],
  ['Algorithm 6.1', 'restricted', 2, (h) => h / 2, [0.5, 0.5545, 0.6146]],
  ['Algorithm 6.1 on one level', 'restricted', 1, (h) => h / 2, [0.7543, 0.8817, 0.9513]],
  ['one averaged level, Euler with τ = h²', 'averaged', 1, (h) => h * h, [0.629, 0.636, 0.641]],
  ['one averaged level, Crank-Nicolson with τ = h', 'averaged', 1, (h) => h / 2, [0.877, 0.941, 0.976]],
];

function radii(ledger: Ledger, sizes: readonly number[]): void {
  sizes.forEach((N, k) => {
    const model = chirp(N * N);
    for (const [name, variant, levels, tau, expected] of RADII) {
      const radius = sweepRadius(model, tau(1 / N ** 2), sweeping(N, variant, levels));
      ledger.near(`Spectral radius of ${name}, N = ${N}`, radius, expected[k], 'independent', { absolute: 1e-3 });
      ledger.plot(RADII_PLOT, name, N, radius, { independent: expected[k] });
      if (name === 'Algorithm 4.1') ledger.bound(`The same against the quoted factor`, radius, '<', 0.8, 'published');
    }
  });
}

/** Algorithms 2.1 and 2.2 sweep from the previous level, in the first step too. */
function fromPreviousLevel(ledger: Ledger): void {
  const model = chirp(81);
  for (const [name, integrator, expected] of [
    ['2.1', backwardEuler(), [0.474, 4.17e-2, 3.373e-2]],
    ['2.2', crankNicolson(), [0.436, 1.45e-2, 6.706e-3]],
  ] as const) {
    [1, 8, 39].forEach((sweeps, k) => {
      const method = { ...sweeping(9, 'averaged', 2), sweeps, from: 'previous' } as const;
      const error = chirpError(sweptLevels(model, { integrator, step: 1 / 81, end: 1 }, method));
      ledger.near(`Algorithm ${name}, N = 9, s = ${sweeps}`, error, expected[k], 'independent', { relative: 0.02 });
    });
  }
}

export const tai: Paper = {
  name: 'tai-space-decomposition',
  citation: 'X.-C. Tai, A space decomposition method for parabolic equations, Report 106, University of Bergen (1997)',
  run(ledger, effort) {
    for (const N of effort === 'quick' ? [5] : Object.keys(UNDIVIDED).map(Number)) tables(ledger, N);
    radii(ledger, effort === 'quick' ? [5] : [5, 9, 19]);
    if (effort !== 'quick') fromPreviousLevel(ledger);
  },
};
