import type { InterfaceSide } from '@schwarzkit/core';
import {
  equioscillation,
  interfaceGmres,
  predictedContraction,
  type EquioscillationOptions,
} from '@schwarzkit/iteration';
import { robin } from '@schwarzkit/transmission-robin';
import {
  MATERIALS,
  TABLE_1,
  TABLE_3,
  TABLES_4_5,
  TABLES_6_7,
  TIME_ERRORS,
  type Row,
} from '../data/discacciati-vanzan.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Effort, Paper } from '../paper.js';
import {
  cavityOverBed,
  knownFlow,
  krylovSteps,
  periodicLayers,
  withFlow,
  type Flow,
  type Materials,
  type Numerics,
} from '../setups/fluid-over-bed.js';
import { measuredSymbol, sweepsToVanish } from '../tools/robin-data.js';

const CONTRACTION_PLOT: Axes = {
  name: 'contraction',
  title: 'Table 1: the largest |ρ| with optimized parameters',
  x: logAxis('h'),
  y: logAxis('|ρ|'),
};
const TIME_ERRORS_PLOT: Axes = {
  name: 'time-errors',
  title: 'The order in time',
  x: logAxis('Δt'),
  y: logAxis('the bed’s relative error'),
};

const { PI } = Math;

/** The paper's choice for each experiment. Its highest wavenumber is r π / h for elements of degree r. */
const periodic = (h: number): EquioscillationOptions => ({ wavenumbers: { min: PI, max: (2 * PI) / h }, depth: 1 });
const known = (h: number): EquioscillationOptions => ({ wavenumbers: { min: 2 * PI, max: (2 * PI) / h } });
const cavity = (h: number): EquioscillationOptions => ({ wavenumbers: { min: PI, max: (3 * PI) / h } });

const label = ([name, h, dt]: Row): string => `${name}, h = 1/${Math.round(1 / h)}, Δt = ${dt}`;
const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/** α_f, α_p and the largest |ρ| on the band, from the symbols that the engine sees in a step. */
function optimized(materials: Materials, theta: number, dt: number, options: EquioscillationOptions): number[] {
  const sides: InterfaceSide[] = [];
  const weights: number[] = [];
  const strategy: Numerics['strategy'] = (transmission, side) => {
    const { p } = equioscillation(options)(transmission, side);
    sides.push({ ...side, wavenumbers: options.wavenumbers ?? side.wavenumbers });
    weights.push(p);
    return { p };
  };
  withFlow({ ...periodicLayers(materials, 2), theta }, { strategy }, ({ coupling }) =>
    coupling.check({ start: 0, end: dt }),
  );
  const [fluid, bed] = sides.map((side, s) => robin({ p: weights[s] }).condition(side));
  const gain = (k: number): number => sides[0].own.symbol(k).re * sides[1].own.symbol(k).re;
  return [weights[0], 1 / weights[1], predictedContraction([fluid, bed], { sides: [sides[0], sides[1]], gain }) ?? NaN];
}

function parameters(ledger: Ledger, few: boolean): void {
  const close = { relative: 0.005 };
  for (const { dt, porous, fluid, rho } of TABLE_1.rows) {
    TABLE_1.h.forEach((h, i) => {
      const what = `Table 1, Δt = ${dt}, h = ${h}`;
      const ours = optimized(TABLE_1.materials, 0.5, dt, { wavenumbers: { min: PI, max: PI / h } });
      [fluid[i], porous, rho[i]].forEach((value, j) =>
        ledger.near(`${what}: ${['α_f', 'α_p', 'ρ'][j]}`, ours[j], value, 'independent', close),
      );
      ledger.plot(CONTRACTION_PLOT, `Δt = ${dt}`, h, ours[2], { independent: rho[i] });
      if (dt > 1e-4 || h > 1e-4) return;
      const reason = 'The printed s is ten times the one that gives the printed α_f = G(s).';
      const s = 1 / (TABLE_1.materials.conductivity * ours[0]);
      ledger.differs({ what: `${what}: s`, published: h < 1e-4 ? 6100 : 5800, computed: s, reason });
      if (h < 1e-4)
        ledger.differs({ what: `${what}: α_f`, published: 420, computed: ours[0], reason: 'It is printed 3% high.' });
    });
  }

  function table(title: string, rows: readonly Row[], relative: number, ours: (row: Row) => number[]): void {
    for (const row of rows.filter((_, i) => !few || i % 7 === 0)) {
      const [fluid, porous] = ours(row);
      const what = `${title}, ${label(row)}`;
      ledger.near(`${what}: α_p`, porous, row[4], 'published', { relative });
      if (row[0] === 'B' && row[3] > 1e9) {
        ledger.differs({
          what: `${what}: α_f`,
          published: row[3],
          computed: fluid,
          reason: 'The exponent is a misprint.',
        });
      } else ledger.near(`${what}: α_f`, fluid, row[3], 'published', { relative });
    }
  }
  table('Table 3', TABLE_3, 0.005, ([name, h, dt]) => optimized(MATERIALS[name], 0.5, dt, periodic(h)));
  table('Tables 4 and 5', TABLES_4_5, 0.01, ([name, h, dt]) => optimized(MATERIALS[name], 1, dt, known(h)));
  // These follow the printed (3.21), which is θ times the symbol: that of a fluid with θ times the viscosity and density.
  const printed = (materials: Materials): Materials => ({
    ...materials,
    viscosity: materials.viscosity / 2,
    density: 0.5,
  });
  table('Tables 6 and 7', TABLES_6_7, 0.005, ([name, h, dt]) =>
    optimized(printed(MATERIALS[name]), 0.5, dt, cavity(h)),
  );
}

function symbol(ledger: Ledger): void {
  const measured = withFlow(periodicLayers(MATERIALS.B, 32), {}, (joined) =>
    measuredSymbol(joined, { start: 0, end: 0.01 }, 4 * PI),
  );
  const what = "the fluid's symbol at k = 4π, θ = 1/2, measured at h = 1/32";
  ledger.near(what, measured, 47.41, 'independent', { relative: 0.005 });
  ledger.differs({
    what,
    published: 23.7,
    computed: measured,
    reason: '(3.21) has Δt in place of θ Δt outside its roots.',
  });
}

function timeOrder(ledger: Ledger): void {
  for (const { theta, errors } of TIME_ERRORS.byTheta) {
    const flow = knownFlow({ viscosity: 1, storativity: 1, conductivity: 1 }, 0.025, theta);
    TIME_ERRORS.steps.forEach((dt, i) => {
      const error = withFlow(flow, { tolerance: 1e-12 }, (joined) => {
        krylovSteps(joined, dt, Math.round(0.5 / dt));
        const { model, current } = joined.bed;
        const norm = (state: Float64Array): number =>
          model.solutions({ time: 0.5, state })[0].field.statistics().l2Norm;
        const exact = model.interpolate({ pressure: [flow.pressure] }, 0.5);
        return norm(exact.map((value, k) => value - current.state[k])) / norm(exact);
      });
      ledger.plot(TIME_ERRORS_PLOT, `θ = ${theta}`, dt, error, { independent: errors[i] });
      ledger.near(`θ = ${theta}, Δt = ${dt}: the bed's relative error`, error, errors[i], 'independent', {
        relative: 0.1,
      });
    });
  }
}

const counts = (flow: Flow, numerics: Numerics, dt: number, steps: number): number[] =>
  withFlow(flow, numerics, (joined) => krylovSteps(joined, dt, steps));

/** The paper's GMRES has both sides' data as unknowns. Ours has one side's unless told otherwise. */
const block = { solver: () => interfaceGmres({ sweep: 'parallel' }) };

function knownCounts(ledger: Ledger, effort: Effort): void {
  const wanted = ([name, h]: Row): boolean =>
    effort === 'quick' ? name === 'B' && h === 0.1 : effort === 'full' || h >= 0.05 || (name === 'B' && h === 0.02);
  const later = new Map<string, number>();
  for (const row of TABLES_4_5.filter(wanted)) {
    const [name, h, dt, , , published] = row;
    const run = (numerics: Numerics): number[] =>
      counts(knownFlow(MATERIALS[name], h), numerics, dt, effort === 'full' ? 10 : 3);
    const what = `Tables 4 and 5, ${label(row)}: GMRES steps`;
    const strategy = equioscillation(known(h));
    const one = run({ strategy });
    ledger.bound(`${what} on one side's data`, Math.max(...one), '<=', 11, 'independent');
    if (h === 0.02) {
      if (!later.has(name)) later.set(name, mean(one.slice(1)));
      else
        ledger.bound(
          `${what} later on, beside Δt = 0.05`,
          mean(one.slice(1)),
          '<=',
          later.get(name) ?? NaN,
          'published',
        );
      if (effort !== 'full') continue;
    }
    ledger.bound(`${what} with the default tuning`, Math.max(...run({})), '<=', 11, 'independent');
    const two = run({ strategy, ...block });
    ledger.bound(`${what} on both sides' data`, Math.max(...two), '<=', 20, 'independent');
    const reason = `The printed counts are nearer those on one side's data: ${one[0]} here.`;
    if (name === 'B' && h > 0.02)
      ledger.differs({ what: `${what} on both sides' data, at first`, published, computed: two[0], reason });
  }
}

/** The paper does not give its grading, so its counts are not comparable digit for digit. */
function cavityCounts(ledger: Ledger, full: boolean): void {
  for (const row of TABLES_6_7.filter(([, h, dt]) => dt === 0.05 && h >= (full ? 1 / 28 : 1 / 14))) {
    const [name, h, dt] = row;
    for (const graded of [true, false]) {
      const flow = cavityOverBed(MATERIALS[name], Math.round(1 / h), graded);
      const ours = counts(flow, { strategy: equioscillation(cavity(h)), ...block }, dt, full ? 20 : 3);
      const what = `Table 6, ${label(row)}, ${graded ? 'graded' : 'uniform'}: GMRES steps on both sides' data`;
      ledger.bound(what, Math.max(...ours), '<=', 18, 'independent');
    }
  }
}

function sweepCounts(ledger: Ledger, finest: number): void {
  const coarsest = new Map<string, number>();
  for (const row of TABLE_3.slice(0, 16).filter(([name, h]) => h === 0.1 || (name === 'B' && h >= finest))) {
    const [name, h, dt, , porous, published] = row;
    const computed = withFlow(
      periodicLayers(MATERIALS[name], Math.round(1 / h)),
      { strategy: equioscillation(periodic(h)) },
      (joined) => sweepsToVanish(joined, { start: 0, end: dt }, porous),
    );
    const what = `Table 3, ${label(row)}: parallel sweeps`;
    if (h === 0.1) {
      ledger.bound(what, computed, '<=', published + 2, 'published');
      coarsest.set(name, computed);
    } else {
      const reason =
        "The printed counts fit the Fourier ρ, which understates the discrete one on the mesh's roughest modes.";
      ledger.differs({ what, published, computed: computed < Infinity ? computed : 'diverges', reason });
    }
  }
  const others = [...coarsest].flatMap(([name, count]) => (name === 'B' ? [] : count));
  ledger.bound(
    'Table 3, h = 1/10: sweeps of B, the slowest',
    coarsest.get('B') ?? NaN,
    '>=',
    Math.max(...others),
    'published',
  );
}

export const discacciatiVanzan: Paper = {
  name: 'discacciati-vanzan-stokes-darcy',
  citation: 'M. Discacciati and T. Vanzan, Optimized Schwarz methods for the time-dependent Stokes-Darcy coupling',
  run(ledger, effort) {
    parameters(ledger, effort === 'quick');
    knownCounts(ledger, effort);
    if (effort === 'quick') return;
    symbol(ledger);
    timeOrder(ledger);
    cavityCounts(ledger, effort === 'full');
    sweepCounts(ledger, effort === 'full' ? 1 / 80 : 1 / 20);
  },
};
