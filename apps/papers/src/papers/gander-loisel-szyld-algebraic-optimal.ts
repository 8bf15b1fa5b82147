import type { Operator, SparseMatrix } from '@schwarzkit/core';
import { decompose, errorOperator, multiplicativeSchwarz, restrictedSchwarz } from '@schwarzkit/schwarz';
import { algebraic, type AlgebraicOptions } from '@schwarzkit/transmission-algebraic';
import { RECTANGLE, SQUARE, type MethodName } from '../data/gander-loisel-szyld.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Effort, Paper } from '../paper.js';
import { fivePoint, gridLines, oddEvenBands, type Coefficients } from '../setups/banded-differences.js';
import { normOfSquare, stepsToVanish } from '../tools/error-decay.js';
import { spectralRadius } from '../tools/spectral-radius.js';
import { stripModes } from '../tools/strip-modes.js';

const RECTANGLE_PLOT: Axes = {
  name: 'rectangle',
  title: 'O0s on the rectangle',
  x: logAxis('h'),
  y: { label: 'value' },
};

/** Problem (7.1). */
const VARYING: Coefficients = {
  a: (x, y) => (x + y) ** 2 * Math.exp(x - y),
  b: (x, y) => [y - 0.5, 0.5 - x],
  eta: (x, y) => (x * Math.cos(x + y)) ** 2,
};
const LAPLACIAN: Coefficients = { a: () => 1, b: () => [0, 0], eta: () => 0 };

const BLOCKS: Partial<Record<MethodName, AlgebraicOptions>> = {
  O0s: { block: 'scalar', support: 'overlap' },
  O0: { block: 'diagonal', support: 'overlap' },
  O2: { block: 'tridiagonal', support: 'overlap' },
  Optimal: { block: 'optimal' },
};

interface Variant {
  readonly bands?: number;
  readonly width?: number;
  readonly swept?: boolean;
  readonly dropTolerance?: number;
}

/** Measures the error operator of (3.3), or of (3.20) if swept, and gives the scalar of O0s too. */
function measure<T>(A: SparseMatrix, name: MethodName, variant: Variant, tool: (T: Operator, beta: number) => T): T {
  const { bands = 2, width = 20, swept = false, dropTolerance } = variant;
  const parts = decompose(A, oddEvenBands(A.rows, bands, name === 'block Jacobi' ? 0 : width));
  try {
    const transmission = BLOCKS[name] && algebraic({ ...BLOCKS[name], layers: 'all', dropTolerance });
    const step = (swept ? multiplicativeSchwarz : restrictedSchwarz)(parts, { transmission, weights: 'owner' });
    return tool(errorOperator(step), -Number(step.choices.find(({ what }) => what === 'transmission.beta')?.value));
  } finally {
    parts.dispose();
  }
}

function fittedBlocks(ledger: Ledger, square: SparseMatrix): void {
  for (const { name, published, allowance, rate, swept, fourBlocks } of SQUARE) {
    const both = (T: Operator): number[] => [stepsToVanish(T), spectralRadius(T)];
    const [steps, rho] = measure(square, name, {}, both);
    const [sweeps, sweptRho] = measure(square, name, { swept: true }, both);
    const within = { absolute: allowance };
    if (published) ledger.near(`${name}: additive steps`, steps, published, 'published', within);
    else ledger.bound(`${name}: additive steps`, steps, '>', 200, 'published');
    ledger.near(`${name}: additive rate`, rho, rate, 'independent', { absolute: 2e-3 });
    ledger.near(`${name}: multiplicative steps`, sweeps, swept, 'independent', within);
    ledger.near(`${name}: multiplicative rate is the square`, sweptRho, rho ** 2, 'exact', { absolute: 1e-8 });

    const four = measure(square, name, { bands: 4 }, fourBlocks ? stepsToVanish : spectralRadius);
    if (fourBlocks) ledger.near(`${name}, 4 blocks: additive steps`, four, fourBlocks, 'independent', within);
    else ledger.bound(`${name}, 4 blocks: the rate shows divergence`, four, '>', 1, 'published');
  }
}

function optimalBlocks(ledger: Ledger, square: SparseMatrix, effort: Effort): void {
  const corner = gridLines(20, 20).filter(([i, j]) => i <= 10 || j <= 10);
  const domains = [
    ['square', square, [2, 4, 8]],
    ['L shape', fivePoint(corner, 1 / 21, VARYING), [2, 4]],
  ] as const;
  for (const swept of [false, true]) {
    const kind = swept ? 'multiplicative' : 'additive';
    ledger.near(`Optimal: ${kind} steps`, measure(square, 'Optimal', { swept }, stepsToVanish), 2, 'published');
    for (const [domain, A, counts] of domains) {
      for (const bands of effort === 'quick' ? [4] : counts) {
        const norm = measure(A, 'Optimal', { bands, swept }, normOfSquare);
        ledger.bound(`Optimal, ${domain}, ${bands} blocks, ${kind}: ‖T²‖`, norm, '<', 1e-10, 'exact');
      }
    }
  }

  const stepsAt = (dropTolerance: number): number => measure(square, 'Optimal', { dropTolerance }, stepsToVanish);
  const [loose, tight, tightest] = [1e-2, 1e-4, 1e-13].map(stepsAt);
  ledger.bound('Optimal with ILU: steps at drop tolerance 1e-4, against 1e-2', tight, '<', loose, 'independent');
  ledger.near('Optimal with ILU: steps at drop tolerance 1e-13', tightest, 2, 'exact');
  const reason = 'An inexact Schur complement does not make T nilpotent. The count falls to 2 with the tolerance.';
  ledger.differs({ what: 'Optimal with ILU at drop tolerance 1e-2: steps', published: 2, computed: loose, reason });
}

function strip(ledger: Ledger): void {
  const h = 1e-6;
  const { rate, best, fitted } = stripModes(h);
  const near = (what: string, computed: number, published: number, relative = 0.01): void =>
    ledger.near(`Strip, h = 1e-6: ${what}`, computed, published, 'published', { relative });
  near('(1 − β) / h^(2/3) for the best scalar', (1 - best) / h ** (2 / 3), 1.35);
  near('(1 − ρ) / h^(1/3) for the best scalar', (1 - rate(best)) / Math.cbrt(h), Math.cbrt(32 * Math.PI), 0.03);
  near('β for the fit in the 2-norm', fitted, 0.894);
  near('(1 − ρ) / h for that fit', (1 - rate(fitted)) / h, 62.477);
  near('(1 − ρ) / h for RAS', (1 - rate(0)) / h, 9.42);
}

function rectangle(ledger: Ledger, effort: Effort): void {
  const scalars = RECTANGLE.slice(0, effort === 'quick' ? 2 : undefined).map(([n, beta, rate]) => {
    const A = fivePoint(gridLines(2 * n, n - 1), 1 / n, LAPLACIAN);
    const [fitted, rho] = measure(A, 'O0s', { width: n - 1 }, (T, scalar) => [scalar, spectralRadius(T)]);
    ledger.near(`Rectangle, h = 1/${n}: β of O0s`, fitted, beta, 'independent', { absolute: 2e-4 });
    ledger.near(`Rectangle, h = 1/${n}: its rate`, rho, rate, 'independent', { absolute: 2e-4 });
    ledger.plot(RECTANGLE_PLOT, 'β', 1 / n, fitted, { independent: beta });
    ledger.plot(RECTANGLE_PLOT, 'rate', 1 / n, rho, { independent: rate });
    return fitted;
  });
  ledger.differs({
    what: 'Rectangle: the limit of β as h → 0',
    published: 0.65,
    computed: scalars.join(', '),
    reason: 'Formula (4.8) gives about 0.65 at h = 1/10, and β goes on rising as h is halved.',
  });
}

export const ganderLoiselSzyld: Paper = {
  name: 'gander-loisel-szyld-algebraic-optimal',
  citation:
    'M. J. Gander, S. Loisel and D. B. Szyld, "An optimal block iterative method and preconditioner for banded ' +
    'matrices with applications to PDEs on irregular domains", SIAM J. Matrix Anal. Appl. 33(2), 2012.',
  run(ledger, effort) {
    // By diagonals: a reverse Cuthill-McKee order, on which the counts depend.
    const diagonals = gridLines(20, 20).sort(([i, j], [k, l]) => k + l - i - j || k - i);
    const square = fivePoint(diagonals, 1 / 21, VARYING);
    fittedBlocks(ledger, square);
    optimalBlocks(ledger, square, effort);
    strip(ledger);
    rectangle(ledger, effort);
    for (const [what, published, reason] of [
      ['L shape, 4 blocks in RCM order: O2', 'diverges', 'The paper gives neither its order nor its cuts.'],
      ['Space shuttle: the fitted blocks', 'beat RAS', 'The mesh is not available.'],
    ]) {
      ledger.differs({ what, published, computed: null, reason });
    }
  },
};
