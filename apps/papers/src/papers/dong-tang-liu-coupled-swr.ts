import type { LocalSweeps } from '@schwarzkit/coupling';
import { schur } from '@schwarzkit/transmission-algebraic';
import { Matrix } from 'ml-matrix';
import { BURGERS, CASE_3, CASES, INFERRED, JACOBI, LOADS, OPTIMA, PSEUDO_TIME, RADII } from '../data/dong-tang-liu.js';
import type { Axes } from '../figures.js';
import type { Ledger, Origin } from '../ledger.js';
import type { Paper } from '../paper.js';
import {
  exchanging,
  iterate,
  iterates,
  levelsOf,
  onStep,
  stepOf,
  type Level,
  type Rods,
} from '../setups/overlapping-rods.js';
import { balancedRadius, sweepMatrix } from '../tools/sweep-matrix.js';

const ALPHA_PLOT: Axes = {
  name: 'alpha',
  title: 'Tables 9 and 10: the optimal α of Burgers’ equation',
  x: { label: 'time level' },
  y: { label: 'α' },
};

const distance = (a: Level, b: Level): number =>
  Math.max(...a.flatMap((u, s) => [...u].map((value, i) => Math.abs(value - b[s][i]))));

/** The coupled solution, by exchanging plain values until nothing changes. */
const limitOf = (rods: Rods): Level => onStep(rods, {}, (step) => iterate(step, 250));

/** The factor on the error in two iterations. */
function twoStepFactor(rods: Rods, given: Parameters<typeof onStep>[1]): number {
  const T = onStep(rods, given, ({ sweep }) => sweepMatrix(sweep));
  return T.mmul(T).get(0, 0);
}

/** The parameters read off the operators, in the paper's terms, and the factor that plain values give. */
function optima(rods: Rods, from?: Level): { q: number; alpha: number; beta: number } {
  const X: number[] = [];
  const q = twoStepFactor(rods, { from, transmission: exchanging((exact, side) => ((X[side] = exact), 0)) });
  return { q, alpha: 1 / X[0] - 1, beta: 1 - 1 / X[1] };
}

function linearOptima(ledger: Ledger, what: string, rods: Rods, expected: typeof CASE_3, origin: Origin): void {
  const found = optima(rods);
  ledger.near(`${what}: q`, found.q, expected.q, origin, { absolute: 1e-6 });
  for (const key of ['alpha', 'beta'] as const)
    ledger.near(`${what}: ${key}`, found[key], expected[key], origin, { relative: 1e-5 });
}

function finiteTermination(ledger: Ledger, id: number): void {
  const rods = { equations: CASES[id] };
  const limit = limitOf(rods);
  for (const [what, transmission, m] of [
    ['both parameters', schur(), 2],
    ['alpha alone', exchanging((exact, side) => (side === 0 ? exact : 0)), 3],
  ] as const) {
    const error = onStep(rods, { transmission }, (step) => distance(iterate(step, m), limit));
    ledger.bound(`case ${id}, ${what}: error of iterate ${m}`, error, '<=', 1e-12, 'exact');
  }
}

/** One sweep on the unknowns of both grids, end to end. `lagged` exchanges the values from before the sweep. */
function pointwise(rods: Rods, sweeps: LocalSweeps, { from, lagged }: { from?: Level; lagged?: boolean } = {}): Matrix {
  const T = onStep(rods, { from, sweeps }, ({ sweep }) => sweepMatrix(sweep));
  // The sweep's unknowns are the two values exchanged, and then each grid's nodes.
  const [I, J] = rods.nodes ?? [40, 80];
  const inner = [
    ...Array.from({ length: I - 2 }, (_, i) => 3 + i),
    ...Array.from({ length: J - 2 }, (_, j) => 3 + I + j),
  ];
  const donors = [3 + I, I];
  donors.forEach((donor, g) => {
    if (lagged) T.setRow(g, Matrix.eye(T.rows).getRow(donor));
    else T.setColumn(donor, T.getColumnVector(donor).add(T.getColumnVector(g)));
  });
  const kept = lagged ? [0, 1, ...inner] : inner;
  return T.selection(kept, kept);
}

function radii(ledger: Ledger, id: number): void {
  RADII[id - 1].forEach((published, w) => {
    const rho = balancedRadius(pointwise({ equations: CASES[id], ratio: 0.5 }, {}, { lagged: w === 0 }));
    ledger.near(`Table 2, case ${id}, ω = ${w}: ρ`, rho, published, 'published', { absolute: w ? 2e-6 : 1e-4 });
  });
}

function loads(ledger: Ledger, id: number): void {
  const rods = { equations: CASES[id], ratio: 0.5 };
  const limit = limitOf(rods);
  const [least, ...others] = [1, 5, 15].map((count) =>
    onStep(rods, { sweeps: { count } }, (step) => {
      const levels = iterates(step);
      let exchanges = 1;
      while (distance(levels.next().value, limit) >= 1e-12 && exchanges < 5000) exchanges++;
      return count * exchanges;
    }),
  );
  ledger.bound(
    `Table 3, case ${id}: sweeps to 1e-12, with an exchange after each`,
    least,
    '<',
    Math.min(...others),
    'published',
  );
  const reason =
    'Eight sweeps cannot reach 1e-12 at the rates of Table 2. Ours are for 1, 5 and 15 sweeps to an exchange.';
  ledger.differs({
    what: `Table 3, case ${id}`,
    published: LOADS[id - 1],
    computed: [least, ...others].join('/'),
    reason,
  });
}

function burgersOptima(ledger: Ledger, id: number): void {
  const [rods, { alphas, q, beta }] = [{ equations: INFERRED[id] ?? CASES[id] }, BURGERS[id]];
  const levels = levelsOf(rods, 5 * alphas.length - 1);
  const found = alphas.map((_, k) => optima(rods, levels[5 * k + 3]));
  const what = (name: string, k = 0): string => `Tables 9 and 10, case ${id}, level ${5 * k + 4}: ${name}`;
  if (id > 5) {
    const reason =
      'The published parameters are not optimal for these coefficients: their own measured factor is not zero.';
    return ledger.differs({ what: what('alpha'), published: alphas[0], computed: found[0].alpha, reason });
  }
  found.forEach(({ alpha }, k) => ledger.near(what('alpha', k), alpha, alphas[k], 'published', { absolute: 2e-6 }));
  found.forEach(({ alpha }, k) => ledger.plot(ALPHA_PLOT, `case ${id}`, 5 * k + 4, alpha, { published: alphas[k] }));
  ledger.near(what('q'), found[0].q, q, 'published', { absolute: id === 4 ? 5e-4 : 1e-3 });
  if (id === 4) return ledger.near(what('beta'), found[0].beta, beta, 'published', { absolute: 5e-4 });
  ledger.near(what('beta'), found[0].beta, -1.0994, 'independent', { absolute: 1e-5 });
  ledger.differs({
    what: what('beta'),
    published: beta,
    computed: found[0].beta,
    reason: 'A leading 1 is lost in print.',
  });
}

function burgersSweeps(ledger: Ledger, id: number): void {
  const rods: Rods = { equations: CASES[id], nodes: [10, 20], ratio: 0.1 };
  const levels = levelsOf(rods, 49);
  [9, 29, 49].forEach((n, k) => {
    const [what, from] = [`Table 7, case ${id}, level ${n}`, levels[n - 1]];
    const T = pointwise(rods, {}, { from });
    ledger.near(
      `${what}: Jacobi's K`,
      Matrix.abs(T)
        .sum('row')
        .reduce((a, b) => Math.max(a, b)),
      JACOBI[id].K[k],
      'published',
      { absolute: 1e-6 },
    );
    ledger.near(`${what}: Jacobi's ρ`, balancedRadius(T), JACOBI[id].rho[k], 'published', { absolute: 0.011 });
    if (id !== 4) return;
    const rho = balancedRadius(pointwise(rods, { smoother: 'pseudo-time', pseudoStep: stepOf(rods) / 1.35 }, { from }));
    ledger.near(`${what}: ρ in pseudo-time`, rho, PSEUDO_TIME[k], 'published', { absolute: 1e-4 });
  });
}

export const dongTangLiu: Paper = {
  name: 'dong-tang-liu-coupled-swr',
  citation:
    'W. B. Dong, H. S. Tang and Y. J. Liu, On computation of coupled advection-diffusion-reaction problems by ' +
    'Schwarz waveform relaxation methods (preprint).',
  run(ledger, effort) {
    for (const id of [1, 2, 3]) {
      linearOptima(
        ledger,
        `Tables 4 and 5, case ${id}`,
        { equations: INFERRED[id] ?? CASES[id] },
        OPTIMA[id - 1],
        'published',
      );
      finiteTermination(ledger, id);
    }
    linearOptima(ledger, 'case 3 as printed', { equations: CASES[3] }, CASE_3, 'independent');
    const reason = 'The published row is that of (a, b, c) = (0.25, 0.01, 0.5) and (−0.25, 0.02, 0.25).';
    ledger.differs({
      what: 'Table 4, case 3 as printed',
      published: OPTIMA[2].q,
      computed: optima({ equations: CASES[3] }).q,
      reason,
    });
    const transmission = exchanging((_, side) => [1 / (1 + 1), 1 / (1 + 2)][side]);
    ledger.near(
      'case 1, alpha = 1, beta = −2: q',
      twoStepFactor({ equations: CASES[1] }, { transmission }),
      0.390839,
      'independent',
      { absolute: 1e-6 },
    );
    if (effort === 'quick') return;
    for (const id of [1, 2, 3]) radii(ledger, id);
    for (const id of [1, 2, 3]) loads(ledger, id);
    for (const id of [4, 5, 6, 7]) burgersOptima(ledger, id);
    for (const id of [4, 6]) burgersSweeps(ledger, id);
  },
};
