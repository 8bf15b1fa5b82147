import type { Sweep } from '@schwarzkit/coupling';
import { linearPart } from '@schwarzkit/iteration';
import { nicem } from '@schwarzkit/transmission-mortar';
import { FOUR_BOX_ERRORS, SHORTEST_SEGMENT, TABLE_5_1 } from '../data/japhet-maday-nataf.js';
import type { Axes } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { brokenErrors, onGlued, tiling, type Glued, type Gluing, type Tile } from '../setups/glued-boxes.js';
import { gmresSweeps, plainSweeps } from '../tools/mortar-sweeps.js';
import { spectralRadius } from '../tools/spectral-radius.js';

const SWEEPS_PLOT: Axes = {
  name: 'sweeps',
  title: 'Table 5.1: sweeps against the Robin parameter',
  x: { label: 'α' },
  y: { label: 'sweeps' },
};

type Scalar = (x: Float64Array) => number;

/** A solution of u − Δu = f, with its Laplacian. */
interface Exact {
  readonly u: Scalar;
  readonly laplacian: Scalar;
}

const { sin, cos, PI } = Math;

const WAVY: Exact = {
  u: ([x, y]) => (x * y) ** 4 + x * y * cos(10 * x * y),
  laplacian: ([x, y]) => (x * x + y * y) * (12 * (x * y) ** 2 - 20 * sin(10 * x * y) - 100 * x * y * cos(10 * x * y)),
};

const CUBIC: Exact = {
  u: ([x, y]) => x ** 3 * y * y + sin(x * y),
  laplacian: ([x, y]) => 6 * x * y * y + 2 * x ** 3 - (x * x + y * y) * sin(x * y),
};

/** The meshes of Table 5.1, inferred from their 19 × 37 and 33 × 65 quadratic nodes. */
const HALVES = tiling({ min: [0, 0], max: [1, 1], cells: [2, 1] }, (i) => (i ? [16, 32] : [9, 18]));

const quarters = (cells: readonly number[], factor = 1): Tile[] =>
  tiling({ min: [0, 0], max: [1, 1], cells: [2, 2] }, (i, j) => factor * cells[2 * j + i]);

/** α_opt of Section 5.1, on an interface of unit length whose nodes are h apart. */
const optimalAlpha = (h: number): number => ((PI ** 2 + 1) * ((PI / h) ** 2 + 1)) ** 0.25;

const glue = (p: number): ReturnType<Gluing['joint']> => ({ transmission: nicem({ p }) });

/** The relative error in the broken H1 norm. */
function errorOn(tiles: readonly Tile[], degree: number, { u, laplacian }: Exact): number {
  const options = { reaction: 1, source: (x: Float64Array) => u(x) - laplacian(x) };
  const gluing = { degree, options, boundary: () => ({ dirichlet: u }), joint: () => glue(10), tolerance: 1e-12 };
  return onGlued(tiles, gluing, (glued) => {
    glued.coupling.solve();
    return brokenErrors(glued, u).h1 / brokenErrors(glued, () => 0).h1;
  });
}

/** Works on the error equations, with the sweep that advances all subdomains at once. */
function onErrors<T>(
  tiles: Tile[],
  degree: number,
  joint: Gluing['joint'],
  work: (glued: Glued, sweep: Sweep) => T,
): T {
  const gluing = { degree, options: { reaction: 1 }, boundary: () => ({ dirichlet: 0 }), joint };
  return onGlued(tiles, gluing, (glued) => work(glued, glued.coupling.sweep('parallel')));
}

const medianOf = (count: typeof plainSweeps) => (glued: Glued, sweep: Sweep) =>
  [1, 2, 3, 4, 5].map((seed) => count(glued, sweep, seed)).sort((a, b) => a - b)[2];

function rate(ledger: Ledger, degree: number): void {
  const { alphaMin, radius } = TABLE_5_1[degree - 1];
  const rho = onErrors(
    HALVES,
    degree,
    () => glue(alphaMin),
    (_, sweep) => spectralRadius(linearPart(sweep, sweep.start)),
  );
  ledger.near(`P${degree}, α_min: spectral radius of a sweep`, rho, radius, 'independent', { absolute: 1e-3 });
}

function table(ledger: Ledger, degree: number): void {
  const { alphaMin, alphas, sweeps } = TABLE_5_1[degree - 1];
  const count = (alpha: number, by: typeof plainSweeps): number =>
    onErrors(HALVES, degree, () => glue(alpha), medianOf(by));
  alphas.forEach((alpha, k) => {
    const [what, computed] = [`Table 5.1, P${degree}, α = ${alpha}: sweeps`, count(alpha, plainSweeps)];
    ledger.plot(SWEEPS_PLOT, `P${degree}`, alpha, computed, { published: sweeps[k] });
    const relative = degree === 3 ? 0.3 : degree === 2 && alpha < alphaMin ? 0.25 : 0.15;
    if (degree === 1 && alpha === 25) {
      const reason = 'The scan is damaged here, and 40 breaks the trend of its row.';
      ledger.differs({ what, published: sweeps[k], computed, reason });
    } else ledger.near(what, computed, sweeps[k], 'published', { relative });
    if (alpha !== alphaMin) return;
    const gain = computed / count(alpha, gmresSweeps);
    ledger.bound(`P${degree}, α_min: sweeps of the fixed point over those of GMRES`, gain, '>=', 1.8, 'independent');
  });
}

function orders(ledger: Ledger, degree: number): void {
  const [coarse, fine] = [4, 8].map((factor) => errorOn(quarters([3, 4, 5, 7], factor), degree, WAVY));
  ledger.near(`four boxes, P${degree}: error`, fine, FOUR_BOX_ERRORS[degree - 1], 'independent', { relative: 0.01 });
  ledger.near(`four boxes, P${degree}: order`, Math.log2(coarse / fine), degree, 'published', { absolute: 0.1 });

  const [a, b] = [2, 4].map((factor) => {
    const tiles = tiling({ min: [-3, -2], max: [3, 2], cells: [4, 3] }, (i, j) => factor * (2 + ((i + 2 * j) % 4)));
    return errorOn(tiles, degree, CUBIC);
  });
  ledger.near(`twelve boxes, P${degree}: order`, Math.log2(a / b), degree, 'published', { absolute: 0.1 });
}

function consistency(ledger: Ledger, p: number): void {
  const error = errorOn(quarters([3, 4, 5, 7]), p, {
    u: ([x, y]) => (x + 2 * y + 1) ** p,
    laplacian: ([x, y]) => 5 * p * (p - 1) * (x + 2 * y + 1) ** (p - 2),
  });
  ledger.bound(`P${p}: error on (x + 2y + 1)^${p}, around a cross point`, error, '<=', 1e-9, 'exact');
}

function betweenConforming(ledger: Ledger): void {
  const [mixed, coarse, fine] = [
    [3, 4, 5, 7],
    [3, 3, 3, 3],
    [7, 7, 7, 7],
  ].map((cells) => errorOn(quarters(cells, 4), 2, WAVY));
  ledger.bound('P2: error on unlike meshes, against the coarsest throughout', mixed, '<', coarse, 'published');
  ledger.bound('P2: error on unlike meshes, against the finest throughout', mixed, '>', fine, 'published');
}

/** Section 5.4.2: an α for each interface gains little over one for all. */
function perInterface(ledger: Ledger): void {
  const tiles = quarters([6, 8, 10, 14]);
  const finest = (...some: Tile[]): ReturnType<typeof glue> =>
    glue(optimalAlpha(0.5 / (2 * Math.max(...some.map(({ cells }) => Number(cells))))));
  const [own, common] = [finest, () => finest(...tiles)].map((joint) =>
    onErrors(tiles, 2, joint, medianOf(plainSweeps)),
  );
  ledger.near('four boxes, P2: sweeps with α* over those with α_min', own / common, 1, 'independent', {
    absolute: 0.2,
  });
}

export const japhetMadayNataf: Paper = {
  name: 'japhet-maday-nataf-nicem',
  citation:
    'C. Japhet, Y. Maday and F. Nataf, Robin Schwarz algorithm for the NICEM method: the Pq finite element case, ' +
    'hal-00939352 (2014).',
  run(ledger, effort) {
    for (const p of [2, 3]) {
      const alpha = optimalAlpha(SHORTEST_SEGMENT / p);
      ledger.near(`P${p}: α_min, from that of P1`, alpha, TABLE_5_1[p - 1].alphaMin, 'published', { absolute: 1e-3 });
    }
    const checks = effort === 'quick' ? [rate, consistency] : [rate, consistency, table, orders];
    for (const check of checks) for (const degree of effort === 'quick' ? [1] : [1, 2, 3]) check(ledger, degree);
    if (effort !== 'quick') for (const check of [betweenConforming, perInterface]) check(ledger);
    ledger.differs({
      what: 'Section 5.4.2: α* on the four interfaces',
      published: '18.479, 19.250, 34.725, 40.709',
      computed: null,
      reason: 'The meshes are given only as pictures. Boxes with unlike meshes stand in, here and for the orders.',
    });
  },
};
