import type { InterfaceRelaxation, TimeWindow } from '@schwarzkit/coupling';
import { linearPart } from '@schwarzkit/iteration';
import { RODS, STEP_RADII, TABLE_1 } from '../data/letallec-tidriri.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { ellipse, rod, VARIANTS, withPatch, type WallProblem } from '../setups/wall-patches.js';
import { spectralRadius } from '../tools/spectral-radius.js';
import { stepOperator } from '../tools/step-operator.js';

const STABILITY_PLOT: Axes = {
  name: 'stability',
  title: 'The spectral radius of a time step on the rod',
  x: logAxis('ν Δt'),
  y: logAxis('radius'),
};

type Variant = keyof typeof VARIANTS;

/** The rate of the stationary iteration (15)-(16), or in a window that of the inner one (53)-(54). */
function sweepRadius(problem: WallProblem, relaxation?: InterfaceRelaxation, window?: TimeWindow): number {
  return withPatch(problem, { relaxation }, (coupling) => {
    const sweep = coupling.sweep('sequential', window);
    return spectralRadius(linearPart(sweep, sweep.start));
  });
}

const stepRadius = (variant: Variant, step: number): number =>
  withPatch(rod(0, 0.25, 100), VARIANTS[variant], (coupling) => spectralRadius(stepOperator(coupling, step)));

/** A of Section 5: a plain sweep multiplies the error by 1 − A. */
const gain = (P: number, w: number): number => (P === 0 ? 1 / w : Math.expm1(-P) / Math.expm1(-P * w));

/** The root of a function that rises through zero between two ends, to 1e-4 of their distance. */
function root(f: (x: number) => number, low: number, high: number): number {
  for (let halving = 0; halving < 13; halving++) {
    const middle = (low + high) / 2;
    if (f(middle) > 0) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** Theorem 5.1 and its corollaries, on 1000 cells. */
function stationary(ledger: Ledger, rods: number): void {
  const close = { absolute: 1e-4 };
  for (const [P, w] of RODS.plain.slice(0, rods)) {
    const [A, what] = [gain(P, w), `rod, P = ${P}, w = ${w}`];
    const rho = sweepRadius(rod(P, w, 1000));
    ledger.near(`${what}: ρ`, rho, A - 1, 'exact', close);
    ledger.near(`${what}: best θ`, 1 / (1 + rho), 1 / A, 'exact', close);
    ledger.near(`${what}: ρ at θ = 1/A`, sweepRadius(rod(P, w, 1000), { global: 1 / A }), 0, 'exact', close);
  }
  const [flux, values] = [0.9, 0.8];
  for (const [P, w] of RODS.relaxed.slice(0, rods)) {
    const D = 2 - flux - values + flux * values * (1 - gain(P, w));
    const R = (1 - flux) * (1 - values);
    const expected = D * D < 4 * R ? Math.sqrt(R) : (Math.abs(D) + Math.sqrt(D * D - 4 * R)) / 2;
    const rho = sweepRadius(rod(P, w, 1000), { global: flux, patch: values });
    ledger.near(`rod, P = ${P}, w = ${w}, θ₁ = ${flux}, θ₂ = ${values}: ρ`, rho, expected, 'exact', close);
  }
}

/** The implicit step is stable at any length; the lagged ones, and its own plain iteration, are not. */
function stability(ledger: Ledger, columns: readonly number[]): void {
  // The values are known to four decimals.
  const close = { relative: 0.005, absolute: 5e-5 };
  for (const k of columns) {
    const step = STEP_RADII.steps[k];
    for (const variant of Object.keys(VARIANTS) as Variant[]) {
      const rho = stepRadius(variant, step);
      ledger.plot(STABILITY_PLOT, variant, step, rho, { independent: STEP_RADII[variant][k] });
      ledger.near(`rod, ${variant}, ν Δt = ${step}: ρ of a step`, rho, STEP_RADII[variant][k], 'independent', close);
    }
    const inner = sweepRadius(rod(0, 0.25, 100), undefined, { start: 0, end: step });
    ledger.near(`rod, inner iteration, ν Δt = ${step}: ρ`, inner, STEP_RADII.inner[k], 'independent', close);
  }
}

function stepLimits(ledger: Ledger): void {
  const limit = (variant: Variant): number => root((step) => stepRadius(variant, step) - 1, 0.1, 1);
  const k = root((k) => Math.sinh(k / 4) * Math.cosh(k) - Math.sinh((3 * k) / 4), 1, 3);
  ledger.near('rod, Jacobi: largest stable ν Δt', limit('Jacobi'), 0.2058, 'independent', { relative: 0.005 });
  ledger.near('rod, in sequence: largest stable ν Δt', limit('semi-explicit'), 2 / k ** 2, 'exact', {
    relative: 0.005,
  });
}

/** −log K of Table 1: the mean rate at which the global field's changes shrink over 14 steps. */
function decay(problem: WallProblem, variant: Variant, step: number): number {
  return withPatch(problem, VARIANTS[variant], (coupling, global) => {
    const changes = Array.from({ length: 15 }, (_, n) => {
      const before = global.current.state;
      coupling.solve({ start: n * step, end: (n + 1) * step });
      coupling.commit();
      return global.current.state.reduce((most, value, i) => Math.max(most, Math.abs(value - before[i])), 0);
    });
    return -Math.log(Math.max(changes[14] / changes[0], Number.EPSILON)) / 14;
  });
}

/** The pattern of Table 1. */
function pastEllipse(ledger: Ledger, speed: 0 | 10): void {
  const problem = ellipse(speed);
  const { steps } = TABLE_1;
  const [inTurn, atOnce, implicit] = (['Gauss-Seidel', 'Jacobi', 'implicit'] as const).map((variant) =>
    steps.map((step) => decay(problem, variant, step)),
  );
  const where = (rates: readonly number[], test: (step: number) => boolean): number[] =>
    rates.filter((_, k) => test(steps[k]));
  const what = `ellipse, V = ${speed}`;
  ledger.bound(`${what}, implicit: least −log K`, Math.min(...implicit), '>', 0, 'published');

  for (const [variant, rates, last] of [
    ['Gauss-Seidel', inTurn, -0.93],
    ['Jacobi', atOnce, -0.48],
  ] as const) {
    ledger.differs({
      what: `Table 1, ${variant}, V = ${speed}: −log K at ν Δt = ${steps.join(', ')}`,
      published: TABLE_1[speed][variant].map((rate) => rate ?? 'none').join(', '),
      computed: rates.map((rate) => rate.toFixed(2)).join(', '),
      reason: 'The ellipse, the outer boundary and the thickness of the patch are not given. Ours stand in.',
    });
    if (speed > 0) {
      ledger.bound(`${what}, ${variant}: least −log K`, Math.min(...rates), '>', 0, 'published');
      continue;
    }
    const [short, long] = [where(rates, (step) => step <= 5), where(rates, (step) => step >= 50)];
    ledger.bound(`${what}, ${variant}: least −log K up to ν Δt = 5`, Math.min(...short), '>', 0, 'independent');
    ledger.bound(`${what}, ${variant}: largest −log K from ν Δt = 50`, Math.max(...long), '<', 0, 'published');
    ledger.near(`${what}, ${variant}: −log K at ν Δt = 1000`, long[1], last, 'independent', { absolute: 0.005 });
  }

  if (speed > 0) {
    const leads = inTurn.map((rate, k) => rate - atOnce[k]);
    const lead = Math.min(...where(leads, (step) => step >= 0.5));
    return ledger.bound(`${what}: least lead of Gauss-Seidel over Jacobi from ν Δt = 0.5`, lead, '>', 0, 'published');
  }
  const ratio = inTurn[steps.length - 1] / atOnce[steps.length - 1];
  ledger.near(`${what}: −log K of Gauss-Seidel over Jacobi's at ν Δt = 1000`, ratio, 2, 'published', { relative: 0.1 });
  ledger.near(`${what}: ρ of the stationary iteration`, sweepRadius(problem), 2.501, 'independent', { absolute: 1e-3 });
}

export const leTallecTidriri: Paper = {
  name: 'letallec-tidriri-full-overlap',
  citation:
    'P. Le Tallec and M. D. Tidriri, Convergence analysis of domain decomposition algorithms with full overlapping ' +
    'for the advection-diffusion problems, Math. Comp. 68 (1999).',
  run(ledger, effort) {
    stationary(ledger, effort === 'quick' ? 1 : Infinity);
    stability(ledger, effort === 'quick' ? [2] : [0, 1, 2, 3]);
    if (effort !== 'quick') {
      stepLimits(ledger);
      pastEllipse(ledger, 0);
      pastEllipse(ledger, 10);
    }
    ledger.differs({
      what: 'Table 2, and the row V = 1000 of Table 1',
      published: 'least K from 0.11 to 0.85',
      computed: null,
      reason: 'They depend on the same missing geometry, and Table 2 does not follow from Table 1.',
    });
  },
};
