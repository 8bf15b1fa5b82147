import type { Transmission } from '@schwarzkit/core';
import { fixedSweeps, taylor } from '@schwarzkit/iteration';
import { circleArcs, OversetHelmholtz, ShallowWater, yinYang } from '@schwarzkit/overset';
import type { Overset, OversetIteration } from '@schwarzkit/overset';
import { dirichlet } from '@schwarzkit/transmission-classical';
import { robin, ventcell } from '@schwarzkit/transmission-robin';
import { EigenvalueDecomposition } from 'ml-matrix';
import { CIRCLE_FACTORS, ERRORS, METHODS, RADII, TABLE_1, type MethodName } from '../data/qaddouri.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Effort, Paper } from '../paper.js';
import { cosineBell, EARTH, HOUR, steadyZonalFlow } from '../setups/williamson.js';
import { twoSweepsOnCircle } from '../tools/circle-modes.js';
import { sweepRadius, sweepsToSettle } from '../tools/overset-sweeps.js';
import { uniformVector } from '../tools/uniform-vector.js';

const SWEEPS_PLOT: Axes = {
  name: 'sweeps',
  title: 'Table 1: sweeps on the sphere, with overlap π/50',
  x: { label: 'nodes a side' },
  y: logAxis('sweeps'),
};

const { PI } = Math;
const CLOSE = { absolute: 1e-6 };

/** The paper prints both optimized conditions with other signs, which diverge. */
const CONDITIONS: Record<MethodName, OversetIteration> = {
  classical: { transmission: dirichlet() },
  'Taylor 0': { transmission: robin(), strategy: taylor },
  'Taylor 2': { transmission: ventcell(), strategy: taylor },
  'Optimized 0': { transmission: robin({ p: 1.4 }) },
  'Optimized 2': { transmission: ventcell({ p: 0.925, q: 0.085 }) },
};

/** Robin conditions whose p differs between the two arcs. */
const twoSided = (p: readonly number[]): Transmission => ({
  ...robin({ p: p[0] }),
  condition: (side) => robin({ p: p[side.index] }).condition(side),
});

/** Studies 1 − Δ on a set of grids. */
function helmholtz<T>(set: Overset, iteration: OversetIteration, study: (problem: OversetHelmholtz) => T): T {
  const problem = new OversetHelmholtz(set, { ...iteration, reaction: 1 });
  try {
    return study(problem);
  } finally {
    problem.dispose();
  }
}

function circle(ledger: Ledger): void {
  const arcs = (overlap: number): Overset => circleArcs({ cells: [2000, 2000], overlap });
  for (const [overlap, factor] of CIRCLE_FACTORS) {
    const row = `Circle, overlap ${overlap}: classical factor of two sweeps`;
    const formula = ((Math.exp(PI) + Math.exp(overlap)) / (1 + Math.exp(PI + overlap))) ** 2;
    const modes = new EigenvalueDecomposition(twoSweepsOnCircle(overlap)).realEigenvalues;
    ledger.near(`${row}, by the formula`, formula, factor, 'independent', CLOSE);
    ledger.near(`${row}, by the modes`, Math.max(...modes), factor, 'independent', CLOSE);
    // Without overlap the solver refuses these conditions.
    if (overlap === 0) continue;
    const measured = helmholtz(arcs(overlap), CONDITIONS.classical, sweepRadius) ** 2;
    ledger.near(`${row}, measured`, measured, factor, 'independent', CLOSE);
  }
  const best = [Math.tanh(PI / 2), 1 / Math.tanh(PI / 2)] as const;
  ledger.near('Circle: optimal β of the first arc', best[0], 0.917152, 'independent', CLOSE);
  ledger.near('Circle: optimal β of the second arc', best[1], 1.090331, 'independent', CLOSE);
  ledger.bound('Circle: norm of two optimal sweeps', twoSweepsOnCircle(0, best).norm('frobenius'), '<', 1e-12, 'exact');

  // The grid has an optimum of its own, where cosh(μ h) = 1 + h² / 2.
  const h = PI / 100;
  const mu = Math.acosh(1 + h ** 2 / 2) / h;
  const discrete = [1, -1].map((power) => (Math.sinh(mu * h) / h) * Math.tanh((mu * PI) / 2) ** power);
  const set = circleArcs({ cells: [100, 100] });
  const solver = (): ReturnType<typeof fixedSweeps> => fixedSweeps({ count: 3, sweep: 'parallel' });
  const load = { source: 0, guess: uniformVector(set.size) };
  const { solution } = helmholtz(set, { transmission: twoSided(discrete), solver }, (problem) => problem.solve(load));
  ledger.bound('Fig. 3: error after three optimal sweeps', Math.max(...solution.map(Math.abs)), '<', 1e-10, 'exact');
}

/** Section 4.1: a standing wave on two arcs that only touch. */
function waves(ledger: Ledger): void {
  const { radius, gravity } = EARTH;
  const [depth, k, h, step, end] = [5000, 20, PI / 100, 2 * HOUR, 48 * HOUR];
  const [c, tau] = [Math.sqrt(gravity * depth), step / 2];
  const omega = Math.atan(((tau * c) / radius) * (Math.sin((k * h) / 2) / (h / 2))) / tau;
  const mode = ([x, y]: Float64Array, sign: number): number =>
    Math.sin(k * Math.atan2(y, x)) + sign * Math.cos(k * Math.atan2(y, x));
  const phi = (x: Float64Array, t: number): number =>
    10 * mode(x, 1) * Math.cos(omega * t) + 20 * c * mode(x, -1) * Math.sin(omega * t);
  const set = circleArcs({ radius, cells: [100, 100] });
  const exact = set.sample((x) => phi(x, end));

  function run(sweeps: number): { p: number; atZero: number; error: number } {
    const water = new ShallowWater(set, {
      ...{ gravity, referenceDepth: depth, linear: true, ...CONDITIONS['Taylor 0'] },
      solver: () => fixedSweeps({ count: sweeps, sweep: 'parallel' }),
      initial: {
        height: (x) => depth + phi(x, 0) / gravity,
        velocity: (x, out) => out.set([-x[1], x[0], 0].map((entry) => (20 * mode(x, 1) * entry) / radius)),
      },
    });
    const p = Number(water.checkStep(step)[0].value);
    let state = water.initial;
    while (state.time < end) state = water.advance(state, step).state;
    water.dispose();
    const found = state.height.map((height) => gravity * (height - depth));
    const error = Math.max(...Array.from(set.nodes, (n) => Math.abs(found[n] - exact[n]))) / Math.max(...exact);
    return { p, atZero: found[set.nodes[0]], error };
  }

  const { p, atZero, error } = run(8);
  const beta = (p * radius) / (tau * c) ** 2;
  ledger.near('Waves on the circle: η', beta ** 2, 63.88, 'published', { absolute: 1e-3 });
  ledger.near('Waves on the circle: β', beta, 7.992, 'published', { absolute: 1e-3 });
  ledger.near('Waves on the circle: φ(0) after 48 hours', atZero, -1408.98, 'independent', { absolute: 0.005 });
  ledger.bound('Waves on the circle: relative error with 8 sweeps a step', error, '<', 1e-10, 'exact');
}

const panels = (nodes: number, overlap: number): Overset =>
  yinYang({ cells: [nodes - 1, nodes - 1], overlap: 0, margin: overlap / 2 });
const harmonic = ([x, y, z]: Float64Array): number => x * y * z ** 2;
const source = (x: Float64Array): number => 21 * harmonic(x) - 2 * x[0] * x[1];

/** The paper gives neither its start nor its test. These are random, and on the update. */
function table(ledger: Ledger, mostNodes: number): void {
  const atFixed = new Map<MethodName, number[]>(METHODS.slice(1).map((method) => [method, []]));
  for (const [nodes, published] of TABLE_1.filter(([count]) => count <= mostNodes)) {
    for (const [column, share] of [...new Set([50, nodes])].entries()) {
      const set = panels(nodes, PI / share);
      const load = { source, guess: uniformVector(set.size) };
      const counts = METHODS.map((method) => helmholtz(set, CONDITIONS[method], (one) => sweepsToSettle(one, load)));
      METHODS.forEach((method, m) => {
        const row = `Table 1, N = ${nodes}, overlap π/${share}, ${method}`;
        const [count, printed] = [counts[m], published[method]?.[column]];
        if (column === 0) ledger.plot(SWEEPS_PLOT, method, nodes, count, { published: printed });
        if (m === 0) return ledger.near(`${row}: sweeps`, count, printed ?? NaN, 'published', { relative: 0.15 });
        ledger.bound(`${row}: sweeps`, count, '<=', 40, 'independent');
        ledger.bound(`${row}: gain over classical`, counts[0] / count, '>=', 7, 'independent');
        if (column === 0) atFixed.get(method)?.push(count);
        if (printed === undefined || Math.abs(count - printed) <= 0.15 * printed) return;
        const reason = 'The paper states neither its discrete conditions nor its start, and the count depends on both.';
        ledger.differs({ what: `${row}: sweeps`, published: printed, computed: count, reason });
      });
    }
  }
  for (const [method, counts] of atFixed) {
    const spread = Math.max(...counts) - Math.min(...counts);
    if (counts.length > 1) ledger.bound(`Table 1, overlap π/50, ${method}: spread`, spread, '<=', 3, 'independent');
  }
}

function accuracyAndRates(ledger: Ledger, mostNodes: number): void {
  for (const [nodes, expected] of [...ERRORS].filter(([count]) => count <= mostNodes)) {
    const set = panels(nodes, PI / 50);
    const { solution } = helmholtz(set, CONDITIONS.classical, (problem) => problem.solve({ source }));
    const exact = set.sample(harmonic);
    const error = set.nodes.reduce((most, k) => Math.max(most, Math.abs(solution[k] - exact[k])), 0);
    ledger.near(`Sphere, N = ${nodes}: largest error`, error, expected, 'independent', { relative: 0.15 });
  }
  for (const method of mostNodes < 100 ? [] : METHODS) {
    const radius = helmholtz(panels(100, PI / 50), CONDITIONS[method], sweepRadius);
    const absolute = method === 'classical' ? 0.005 : 0.05;
    ledger.near(`Sphere, N = 100, ${method}: spectral radius`, radius, RADII[method], 'independent', { absolute });
  }
}

function flows(ledger: Ledger): void {
  for (const degrees of [0, 90]) {
    const { max } = cosineBell({ cells: [147, 47], overlap: 1 }, (degrees * PI) / 180, 2 * HOUR);
    const what = `Section 4.2, cosine bell at ${degrees}°: largest relative error`;
    ledger.bound(what, max, '>=', 0.015, 'published');
    ledger.bound(what, max, '<=', 0.03, 'published');
  }
  const [coarse, fine] = [16, 32].map((n) => steadyZonalFlow(n, PI / 4, (32 / n) * HOUR, 1.6e4 / EARTH.gravity).l2);
  ledger.bound('Williamson 2 at 45°, 16 cells: relative L2 error', coarse, '<=', 2 * 5.4e-4, 'independent');
  ledger.bound('Williamson 2 at 45°, 32 cells: relative L2 error', fine, '<=', 2 * 1.5e-4, 'independent');
  ledger.bound('Williamson 2 at 45°: ratio of those errors', coarse / fine, '>=', 3, 'independent');
}

/** Each error, and each drift of the mass, against that of the grid and the step that are twice as coarse. */
function refinement(ledger: Ledger): void {
  for (const test of [1, 2]) {
    for (const degrees of [0, 90]) {
      const tilt = (degrees * PI) / 180;
      const runs = [16, 32, 64].map((cells) => {
        const step = (32 / cells) * HOUR;
        return { cells, ...(test === 1 ? cosineBell({ cells }, tilt, 2 * step) : steadyZonalFlow(cells, tilt, step)) };
      });
      runs.slice(1).forEach((run, coarser) => {
        for (const [figure, what] of Object.entries({ l2: 'L2 error', max: 'largest error', mass: 'drift of mass' })) {
          const [now, before] = [run, runs[coarser]].map((one) => Math.abs(one[figure as keyof typeof run]));
          ledger.bound(`Williamson ${test} at ${degrees}°, ${run.cells} cells: ${what}`, now, '<', before, 'exact');
        }
      });
    }
  }
}

const MOST_NODES: Record<Effort, number> = { quick: 50, standard: 100, full: 200 };

export const qaddouri: Paper = {
  name: 'qaddouri-yin-yang-shallow-water',
  citation:
    'A. Qaddouri, L. Laayouni, S. Loisel, J. Côté and M. J. Gander, Optimized Schwarz methods with an overset grid ' +
    'for the shallow-water equations: preliminary results',
  run(ledger, effort) {
    circle(ledger);
    waves(ledger);
    accuracyAndRates(ledger, MOST_NODES[effort]);
    if (effort === 'quick') return;
    table(ledger, MOST_NODES[effort]);
    flows(ledger);
    if (effort === 'full') refinement(ledger);
  },
};
