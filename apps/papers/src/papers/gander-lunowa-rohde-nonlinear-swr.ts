import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { BROOKS_COREY, SMOOTH, StripStudy, twoPhase } from '../setups/two-phase-square.js';

const VISCOSITY_PLOT: Axes = {
  name: 'viscosity',
  title: 'Figure 6.8: convergence as the diffusion vanishes',
  x: { label: 'sweep' },
  y: logAxis('error'),
};
const LAMBDA_PLOT: Axes = {
  name: 'lambda',
  title: 'Figures 6.6 and 6.7: the error after ten sweeps',
  x: { label: 'λ' },
  y: logAxis('error'),
};

function requireDecay(ledger: Ledger, what: string, errors: readonly number[]): void {
  const worst = Math.max(...errors.slice(1).map((error, k) => error / errors[k]));
  ledger.bound(`${what}: the largest ratio of two sweeps' errors`, worst, '<', 1, 'published');
}

/** Section 6.3.2 and Figure 6.8. */
function vanishingViscosity(ledger: Ledger, dx: number): void {
  const inviscid = new StripStudy(twoPhase(0), dx);
  for (const lambda of [0.5, 2, 5]) {
    ledger.bound(`κ = 0, λ = ${lambda}: E²`, inviscid.errors(2, lambda)[1], '<', 1e-12, 'published');
  }
  const centred = inviscid.errors(6, 2, 'centred');
  ledger.bound('κ = 0, centred weights: E⁶', centred[5], '>', 1e-6, 'published');
  ledger.bound('κ = 0, centred weights: E⁶, against E²', centred[5], '<', centred[1], 'published');
  const kappas = [1e-2, 1e-3, 1e-4];
  const errors = kappas.map((kappa) => new StripStudy(twoPhase(kappa), dx).errors(6, 2));
  errors.forEach((history, k) =>
    history.forEach((error, n) => ledger.plot(VISCOSITY_PLOT, `κ = ${kappas[k]}`, n + 1, error)),
  );
  for (const k of [1, 2]) {
    const what = `from κ = ${kappas[k - 1]} to ${kappas[k]}`;
    ledger.bound(`${what}: the fall of E²`, errors[k - 1][1] / errors[k][1], '>=', 4, 'independent');
    ledger.bound(`${what}: the fall of E⁶`, errors[k - 1][5] / errors[k][5], '>', 1, 'published');
  }
}

/** Figures 6.1 to 6.3. */
function smoothCase(ledger: Ledger, widths: readonly number[]): void {
  const studies = widths.map((dx) => new StripStudy(SMOOTH, dx));
  studies.slice(1).forEach(({ discretizationError }, k) => {
    const ratio = studies[k].discretizationError / discretizationError;
    ledger.bound(`smooth case: the error's fall at dx = ${widths[k + 1]}`, ratio, '>=', 1.7, 'independent');
  });
  for (const [k, weights] of [[0], [1], [0, 'centred']] as const) {
    const what = `smooth case, dx = ${widths[k]}${weights ? ', centred weights' : ''}`;
    const errors = studies[k].errors(5, 1.5, weights);
    requireDecay(ledger, what, errors);
    [0.113, 1.8e-2, 5.4e-3, 2.5e-3, 1.7e-3].forEach((expected, n) => {
      ledger.bound(`${what}: E of sweep ${n + 1}, from below`, errors[n], '>=', expected / 1.5, 'independent');
      ledger.bound(`${what}: E of sweep ${n + 1}, from above`, errors[n], '<=', expected * 1.5, 'independent');
    });
  }
}

/** Figures 6.6 and 6.7. */
function bestLambda(ledger: Ledger, dx: number, lambdas: readonly number[]): void {
  const study = new StripStudy(twoPhase(0.01), dx);
  const errors = lambdas.map((lambda) => study.errors(10, lambda)[9]);
  errors.forEach((error, k) => ledger.plot(LAMBDA_PLOT, `dx = ${dx}`, lambdas[k], error));
  const best = lambdas[errors.indexOf(Math.min(...errors))];
  ledger.near(`κ = 0.01, dx = ${dx}: the best λ at sweep 10`, best, 1.5, 'published', { absolute: 0.5 });
  const four = new StripStudy(twoPhase(0.01), dx, 4).errors(10, 2);
  ledger.bound(`dx = ${dx}: E¹⁰ of four strips, against two`, four[9], '>', errors[lambdas.indexOf(2)], 'published');
  requireDecay(ledger, `dx = ${dx}, four strips`, four);
}

export const ganderLunowaRohde: Paper = {
  name: 'gander-lunowa-rohde-nonlinear-swr',
  citation:
    'M. J. Gander, S. B. Lunowa and C. Rohde, Non-overlapping Schwarz waveform-relaxation for nonlinear ' +
    'advection-diffusion equations, SIAM J. Sci. Comput. 45 (2023), A49-A73.',
  run(ledger, effort) {
    vanishingViscosity(ledger, effort === 'quick' ? 0.2 : 0.025);
    if (effort === 'quick') return;
    smoothCase(ledger, [0.2, 0.1, 0.05]);
    for (const dx of effort === 'full' ? [0.05, 0.025] : [0.05]) bestLambda(ledger, dx, [0.5, 1, 1.5, 2, 3, 5]);
    requireDecay(ledger, 'Brooks-Corey', new StripStudy(BROOKS_COREY, 0.05).errors(10, 2.5));
    ledger.differs({
      what: 'κ = 0: sweeps to the limit with the shift form of the update',
      published: 4,
      computed: null,
      reason:
        'With exact ghost values that form equals the direct one, which takes 2. The count rests on unstated details.',
    });
  },
};
