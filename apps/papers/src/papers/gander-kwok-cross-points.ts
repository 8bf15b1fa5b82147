import type { ParameterStrategy } from '@schwarzkit/core';
import { gmres, richardson } from '@schwarzkit/linalg';
import { robinRobin, type AugmentedSystem, type CrossPointRule, type DecomposedSystem } from '@schwarzkit/schwarz';
import { robin } from '@schwarzkit/transmission-robin';
import { DEFROSTING, RADII, TABLE_5 } from '../data/gander-kwok.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { octants, pinwheel, quarteredSquare, wedges } from '../setups/cross-point-layouts.js';
import { outliers } from '../tools/outliers.js';
import { multiplierIterate } from '../tools/robin-multipliers.js';
import { spectralRadius } from '../tools/spectral-radius.js';
import { uniformVector } from '../tools/uniform-vector.js';

const CONTRACTION_PLOT: Axes = {
  name: 'contraction',
  title: 'Theorem 4.8: contraction with a cross point',
  x: logAxis('h'),
  y: logAxis('1 − ρ'),
};
const RESIDUALS_PLOT: Axes = {
  name: 'residuals',
  title: 'Table 5: GMRES on the cube in eight parts',
  x: { label: 'step' },
  y: logAxis('residual'),
};

function on(parts: DecomposedSystem, work: (parts: DecomposedSystem) => void): void {
  try {
    work(parts);
  } finally {
    parts.dispose();
  }
}

const method = (parts: DecomposedSystem, p: number, crossPoints: CrossPointRule): AugmentedSystem =>
  robinRobin(parts, { transmission: robin({ p }), crossPoints });

const radius = ({ sweep }: AugmentedSystem): number => spectralRadius(sweep);

/** Section 5.1 at h = 1/16, where the Schur complement of a quarter has S_CC = 1 and the threshold is h p_C = 1. */
function coarseSquare(ledger: Ledger, parts: DecomposedSystem): void {
  const p = 1.65 * Math.sqrt(16);
  const outside = outliers(method(parts, p, 0).sweep, 4);
  ledger.near('square, p_C = p: eigenvalues outside the unit disc', outside.length, 1, 'published');
  ledger.near('square, p_C = p: that eigenvalue', outside[0]?.re, -1.6674, 'independent', { absolute: 1e-3 });
  for (const [weight, expected] of [
    [0.99, 1.00629],
    [1, 1],
    [1.01, 0.99383],
  ]) {
    const rho = radius(method(parts, p, () => weight));
    ledger.near(`square, h p_C = ${weight}: ρ`, rho, expected, weight === 1 ? 'exact' : 'independent', {
      absolute: 1e-4,
    });
  }

  const { matrix, rhs, correction: preconditioner } = method(parts, p, () => 1.7);
  const { solution } = richardson(matrix, rhs, { preconditioner, maxIterations: 6, onFailure: 'return' });
  const other = multiplierIterate(parts, (copies) => (copies > 2 ? 1.7 : p / 16), 6);
  const gap = Math.max(...other.map((value, k) => Math.abs(value - solution[k]))) / Math.max(...other);
  ledger.bound('gap between the subdomain and multiplier forms after 6 steps', gap, '<=', 1e-12, 'exact');
}

/** Theorem 3.3. The centre touches no inner node of a wedge here, so S_CC is its own diagonal entry. */
function threshold(ledger: Ledger, parts: DecomposedSystem): void {
  const rho = radius(method(parts, 5, ({ copies, own }) => ((copies - 2) * own) / 2));
  ledger.near(`${parts.count} wedges, h p_C = (n − 2) S_CC / 2: ρ`, rho, 1, 'exact', { absolute: 1e-4 });
}

/** Theorem 4.8. */
function scaling(ledger: Ledger, parts: DecomposedSystem, level: number): void {
  const n = RADII.cells[level];
  for (const { power, label, radii } of RADII.byPower) {
    const rho = radius(method(parts, 1.65 * n ** power, () => 1.7));
    ledger.near(`square, h = 1/${n}, p = ${label}: ρ`, rho, radii[level], 'independent', { absolute: 1e-3 });
    ledger.plot(CONTRACTION_PLOT, `p = ${label}`, 1 / n, 1 - rho, { independent: 1 - radii[level] });
    if (power !== 0.5) continue;
    ledger.near(`square, h = 1/${n}: (1 − ρ) / √h`, (1 - rho) * Math.sqrt(n), 1, 'independent', { absolute: 0.1 });
  }
}

/** Section 5.3: p = 1/√h on faces; the same on edges and at the centre, or 3/h and 4/h. A weight is h² p. */
function cubeMethod(parts: DecomposedSystem, h: number, weighted: boolean): AugmentedSystem {
  return method(parts, h ** -0.5, ({ copies }) => (weighted ? (copies === 8 ? 4 : 3) * h : h ** 1.5));
}

function cubeSpectrum(ledger: Ledger, parts: DecomposedSystem): void {
  const [corner, ...edges] = outliers(cubeMethod(parts, 1 / 6, false).sweep, 36).map(({ re }) => re);
  const printed = { absolute: 0.005 };
  ledger.near('cube, no weights: eigenvalues outside the unit disc', edges.length + 1, 31, 'independent');
  ledger.near('cube, no weights: the outlier of the centre', corner, -4.03, 'independent', printed);
  ledger.near('cube, no weights: left end of the cluster', Math.min(...edges), -2.27, 'independent', printed);
  ledger.near('cube, no weights: right end of the cluster', Math.max(...edges), -1.58, 'independent', printed);
  ledger.near('cube, weighted: ρ', radius(cubeMethod(parts, 1 / 6, true)), 0.8526, 'independent', { absolute: 1e-3 });
}

function cubeGmres(ledger: Ledger, parts: DecomposedSystem, row: (typeof TABLE_5)[number]): void {
  const load = uniformVector(parts.matrix.size);
  const rhs = Float64Array.from(parts.subdomains.flatMap(({ unknowns }) => Array.from(unknowns, (k) => load[k])));
  const [weighted, plain] = (['weighted', 'plain'] as const).map((kind) => {
    const { matrix, correction: preconditioner } = cubeMethod(parts, 1 / row.perUnit, kind === 'weighted');
    const fixed = { tolerance: 0, maxIterations: 45, onFailure: 'return' } as const;
    const { history } = gmres(matrix, rhs, { preconditioner, side: 'left', ...fixed }).report;
    const what = `Table 5, h = 1/${row.perUnit}, ${kind}`;
    const printed: Partial<Record<number, number>> = row[kind];
    history.forEach((residual, step) =>
      ledger.plot(RESIDUALS_PLOT, `h = 1/${row.perUnit}, ${kind}`, step, residual, { published: printed[step] }),
    );
    for (const step of [15, 20, 25] as const) {
      const decades = Math.log10(row[kind][step]);
      ledger.near(`${what}: log₁₀ residual at step ${step}`, Math.log10(history[step]), decades, 'published', {
        absolute: Math.log10(3),
      });
    }
    const [ours, theirs] = [history, row[kind]].map((residuals) => (residuals[25] / residuals[15]) ** 0.1);
    ledger.near(`${what}: reduction a step from 15 to 25`, ours, theirs, 'published', { absolute: 0.02 });
    return history.findIndex((residual) => residual <= 1e-8);
  });
  const saved = weighted < 0 ? NaN : plain - weighted;
  ledger.bound(`Table 5, h = 1/${row.perUnit}: steps to 1e-8 that the weights save`, saved, '>=', 7, 'independent');
}

/** (5.1) */
const equioscillating: ParameterStrategy = (_, { wavenumbers: { min, max }, own }) => ({
  p: ((min ** 2 + own.reaction) * (max ** 2 + own.reaction)) ** 0.25,
});

/** Section 5.2, on a layout of our own: a square of 10 cm, with meshes fine enough for h p to be under the threshold. */
function defrosting(ledger: Ledger, cells: number): void {
  const { chicken, water, step } = DEFROSTING;
  on(pinwheel(cells, 0.1, { core: 1 / (chicken * step), around: 1 / (water * step) }), (parts) => {
    const rho = (crossPoints: number): number =>
      radius(robinRobin(parts, { transmission: robin(), strategy: equioscillating, crossPoints }));
    ledger.bound(`defrosting, ${cells} cells a side, 3/4 rule: ρ`, rho(0.75), '<', 1, 'published');
    ledger.bound(`defrosting, ${cells} cells a side, no rule: ρ`, rho(0), '>', 1, 'published');
  });
}

export const ganderKwok: Paper = {
  name: 'gander-kwok-cross-points',
  citation:
    'M. J. Gander and F. Kwok, Best Robin parameters for optimized Schwarz methods at cross points, ' +
    'SIAM J. Sci. Comput. 34 (2012).',
  run(ledger, effort) {
    const upTo = <T>(all: readonly T[], quick: number, standard: number): readonly T[] =>
      all.slice(0, { quick, standard, full: all.length }[effort]);

    on(quarteredSquare(16), (parts) => coarseSquare(ledger, parts));
    for (const count of [3, 6]) on(wedges(count), (parts) => threshold(ledger, parts));
    upTo(RADII.cells, 1, 4).forEach((n, level) => on(quarteredSquare(n), (parts) => scaling(ledger, parts, level)));
    if (effort !== 'quick') on(octants(6), (parts) => cubeSpectrum(ledger, parts));
    for (const row of upTo(TABLE_5, 0, 2)) on(octants(row.perUnit), (parts) => cubeGmres(ledger, parts, row));
    for (const cells of upTo([64, 96, 128, 192], 0, 4)) defrosting(ledger, cells);
    ledger.differs({
      what: 'Tables 2 to 4: residuals of the defrosting problem',
      published: 'from 4.49e-6 to 1.94e-2 at step 20',
      computed: null,
      reason:
        'The mesh, sizes and data are not given. A square in twelve subdomains with the same diffusivities stands in, ' +
        'and shows only whether the iteration converges. Its meshes are fine enough for h p to be under the threshold.',
    });
  },
};
