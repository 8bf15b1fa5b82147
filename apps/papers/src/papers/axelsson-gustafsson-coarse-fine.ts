import type { DiscreteProblem, LocalSolver } from '@schwarzkit/core';
import { incompleteCholesky, innerKrylov } from '@schwarzkit/linalg';
import {
  coarseFine,
  decomposeStrips,
  errorOperator,
  iterate,
  multiplicativeSchwarz,
  scheduledIteration,
  sequence,
  symmetrized,
  twoStageTolerance,
  type CoarseFineOptions,
  type Correction,
  type IterateOptions,
  type IterationStage,
  type Strips,
} from '@schwarzkit/schwarz';
import * as published from '../data/axelsson-gustafsson.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { layeredSquare, modifiedCholesky2 } from '../setups/layered-square.js';
import { spectralRadius } from '../tools/spectral-radius.js';
import { uniformVector } from '../tools/uniform-vector.js';

const ITERATIONS_PLOT: Axes = {
  name: 'iterations',
  title: 'Strips without (a) and with (c) the coarse-fine correction',
  x: logAxis('strips'),
  y: logAxis('iterations'),
};

const tolerance = 1e-6;

/** One of the paper's problems, with its methods. */
class Experiment {
  readonly name: string;
  readonly parts: Strips;
  /** The model on thin triangles, one across each strip. */
  readonly thin: DiscreteProblem;
  readonly exact: Correction;

  constructor(cells: number, strips: number, rho: number) {
    this.name = `h = 1/${cells}, ${strips} strips, ρ = ${rho}`;
    this.parts = decomposeStrips(layeredSquare([cells, cells], strips, rho), { strips, axis: 'x' });
    this.thin = layeredSquare([strips, cells], strips, rho);
    this.exact = this.sweep();
  }

  sweep(solver?: LocalSolver): Correction {
    return multiplicativeSchwarz(this.parts, { order: 'odd-even', solver });
  }

  corrected(options: CoarseFineOptions = { rediscretized: this.thin }, sweep = this.exact): Correction {
    return sequence(coarseFine(this.parts, options), sweep);
  }

  count(step: Correction, options?: IterateOptions): number {
    return iterate(this.parts, step, { krylov: 'none', tolerance, ...options }).report.iterations;
  }

  scheduled(turns: (stage: IterationStage) => Correction[]): number {
    return scheduledIteration(this.parts, turns)({ tolerance }).report.iterations;
  }
}

type Run = (setting: readonly number[], measure: (experiment: Experiment) => void) => void;

const inexact = (): LocalSolver => innerKrylov({ method: 'cg', preconditioner: incompleteCholesky(), tolerance: 1e-2 });

function oneLevel(ledger: Ledger, run: Run): void {
  for (const row of published.ONE_LEVEL) {
    run(row, (e) => {
      const count = e.count(e.exact);
      ledger.near(`(a), ${e.name}: iterations`, count, row[3], 'published', { absolute: 1 });
      if (row[2] === 1) ledger.plot(ITERATIONS_PLOT, `(a), h = 1/${row[0]}`, row[1], count, { published: row[3] });
    });
  }
  for (const [rho, count] of [
    [1, 50],
    [100, 99],
  ]) {
    run([128, 8, rho], (e) => {
      const computed = e.count(e.sweep(inexact()));
      ledger.near(`(a), ${e.name}, IC-CG to 1e-2: iterations`, computed, count, 'published', { absolute: 2 });
    });
  }
  for (const row of published.RANDOM_START) {
    run(row, (e) => {
      // The paper's tolerance is relative to the first residual, and ours to the right-hand side.
      const start = uniformVector(e.parts.matrix.size).map((x) => 0.01 * x);
      const [first] = iterate(e.parts, e.exact, { krylov: 'none', start, stop: () => true }).report.history;
      const computed = e.count(e.sweep(inexact()), { start, tolerance: tolerance * first });
      ledger.near(`(a), ${e.name}, random start: iterations`, computed, row[3], 'published', { absolute: 2 });
    });
  }
  for (const [strips, count] of [
    [8, 6],
    [16, 12],
    [32, 24],
  ]) {
    run([128, strips, 1], (e) => {
      const computed = e.count(symmetrized(e.exact), { krylov: 'cg' });
      ledger.near(`Odd-even-odd under CG, ${e.name}: iterations`, computed, count, 'independent', { absolute: 1 });
    });
  }
}

function radii(ledger: Ledger, run: Run): void {
  const radius = (step: Correction): number => spectralRadius(errorOperator(step));
  const fiveDigits = { absolute: 1e-5 };
  run([32, 8, 1], (e) => {
    const mu = Math.acosh(2 - Math.cos(Math.PI / 32));
    const formula = (Math.cos(Math.PI / 8) / Math.cosh((mu * 32) / 8)) ** 2;
    ledger.near(`(a), ${e.name}: radius`, radius(e.exact), formula, 'exact', fiveDigits);
    ledger.near(`(c), ${e.name}: radius`, radius(e.corrected()), 0.0232, 'independent', { absolute: 5e-5 });
    ledger.near(`(c), Galerkin, ${e.name}: radius`, radius(e.corrected({})), 0.0353, 'independent', { absolute: 5e-5 });
  });
  run([32, 8, 100], (e) => ledger.near(`(a), ${e.name}: radius`, radius(e.exact), 0.85562, 'independent', fiveDigits));
}

function twoLevels(ledger: Ledger, run: Run): void {
  for (const row of published.COARSE_FINE) {
    run(row, (e) => {
      const [count, galerkin] = [e.count(e.corrected()), e.count(e.corrected({}))];
      ledger.near(`(c), ${e.name}: iterations, 3 to 5`, count, 4, 'published', { absolute: 1 });
      ledger.near(`(c), Galerkin, ${e.name}: iterations, 3 to 5`, galerkin, 4, 'independent', { absolute: 1 });
      if (row[2] === 1) ledger.plot(ITERATIONS_PLOT, `(c), h = 1/${row[0]}`, row[1], count, { published: row[3] });
      if (Math.abs(count - row[3]) <= 1) return;
      const reason = 'The published count is with inexact solves, and ours with exact ones.';
      ledger.differs({ what: `(c), ${e.name}: iterations`, published: row[3], computed: count, reason });
    });
  }
  for (const row of published.EVERY_SECOND) {
    run(row, (e) => {
      const computed = e.scheduled(() => [e.corrected(), e.exact]);
      ledger.near(`(c) every second time, ${e.name}: iterations`, computed, row[3], 'published', { absolute: 1 });
    });
  }
  for (const rho of [1, 100]) {
    run([128, 8, rho], (e) => {
      for (const thinning of [2, 4]) {
        ledger.bound(
          `(c) thinned by ${thinning}, ${e.name}: iterations`,
          e.count(e.corrected({ thinning })),
          '<=',
          4,
          'independent',
        );
      }
    });
  }
  for (const [rho, count] of [
    [1, 6],
    [10, 5],
    [100, 4],
  ]) {
    run([128, 8, rho], (e) => {
      const what = `(c) on the even interfaces alone, as the text has it, ${e.name}: iterations`;
      const computed = e.count(e.corrected({ every: 2 }));
      ledger.near(what, computed, count, 'independent', { absolute: 1 });
      const reason =
        'The tables are met with all interfaces. Ours interpolates linearly in ∫ dx / κ across the others.';
      if (computed !== 4) ledger.differs({ what, published: 4, computed, reason });
    });
  }
  for (const row of published.COARSE_MESH) {
    run(row, (e) => {
      const what = `(b), ${e.name}: iterations`;
      const computed = e.count(e.corrected({ every: 2, thinning: (2 * row[0]) / row[1] }));
      ledger.bound(what, computed, '<=', 10, 'independent');
      ledger.bound(`${what}, against (c)`, computed, '>=', e.count(e.corrected()), 'published');
      ledger.bound(`${what}, against (a)`, computed, '<', e.count(e.exact), 'published');
      const reason = 'The paper gives neither its coarse vertices nor its restriction. Ours is bilinear, of width 2H.';
      ledger.differs({ what, published: row[3], computed, reason });
    });
  }
}

function innerWork(ledger: Ledger, e: Experiment): void {
  function total(preconditioner: LocalSolver, twoStages: boolean): number {
    let work = { iterations: NaN };
    e.scheduled((stage) => {
      const absoluteTolerance = twoStageTolerance(stage, { subdomains: e.parts.count });
      const stop = twoStages ? { absoluteTolerance } : { tolerance: 1e-4 };
      return [e.corrected(undefined, e.sweep((work = innerKrylov({ method: 'cg', preconditioner, ...stop }))))];
    });
    return work.iterations;
  }
  const totals = [
    total(incompleteCholesky(), false),
    total(incompleteCholesky(), true),
    total(modifiedCholesky2, true),
  ];
  ledger.bound(`Inner iterations, ${e.name}: two-stage against relative`, totals[1], '<', totals[0], 'published');
  ledger.bound(`Inner iterations, ${e.name}: MIC(2) against IC`, totals[2], '<', totals[1], 'published');
  ledger.differs({
    what: `Inner iterations, ${e.name}: IC relative, IC two-stage, MIC(2) two-stage`,
    published: '1801, 1223, 192',
    computed: totals.join(', '),
    reason: 'Only the order is met. Ours count local solves alone, each started from zero on the residual.',
  });
  ledger.differs({
    what: `(c), ${e.name}, IC-CG to 1e-2: iterations`,
    published: 13,
    computed: e.count(e.corrected(undefined, e.sweep(inexact()))),
    reason: 'Loose local solves cost next to nothing here, where the coarse problem is solved exactly.',
  });
}

export const axelssonGustafsson: Paper = {
  name: 'axelsson-gustafsson-coarse-fine',
  citation:
    'O. Axelsson and I. Gustafsson, "A coarse-fine-mesh stabilization for an alternating Schwarz domain ' +
    'decomposition method", Numer. Linear Algebra Appl. (2019), e2236.',
  run(ledger, effort) {
    const finest = { quick: 32, standard: 128, full: 256 }[effort];
    const made = new Map<string, Experiment>();
    const run: Run = ([cells, strips, rho], measure) => {
      if (cells > finest) return;
      const key = [cells, strips, rho].join();
      const experiment = made.get(key) ?? new Experiment(cells, strips, rho);
      made.set(key, experiment);
      measure(experiment);
    };
    try {
      oneLevel(ledger, run);
      radii(ledger, run);
      twoLevels(ledger, run);
      run([128, 8, 100], (e) => innerWork(ledger, e));
    } finally {
      for (const { parts } of made.values()) parts.dispose();
    }
  },
};
