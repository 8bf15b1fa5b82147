import { dot, type Mesh, type Operator, type Point, type Shape } from '@schwarzkit/core';
import { assemble, carey, lagrange, linearProblem, wilson } from '@schwarzkit/discretization';
import type { FiniteElementProblem, Space } from '@schwarzkit/discretization';
import { cg, lanczos, solve } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';
import { decompose, interfaceSystem, substructure, traceAveraging, type Substructuring } from '@schwarzkit/schwarz';
import { ERRORS, HALVES, REACTIONS, SPECTRA, type ElementName } from '../data/gu-hu.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { stepAsStated } from '../tools/trace-averaging-steps.js';
import { uniformVector } from '../tools/uniform-vector.js';

const SPECTRUM_PLOT: Axes = {
  name: 'spectrum',
  title: 'Theorem 3.9: the largest eigenvalue of trace averaging',
  x: logAxis('H/h'),
  y: logAxis('eigenvalue'),
};
const ERRORS_PLOT: Axes = {
  name: 'errors',
  title: 'The accuracy of the elements',
  x: logAxis('h'),
  y: logAxis('L2 error'),
};

const ELEMENTS: Record<ElementName, [Shape, (mesh: Mesh) => Space]> = {
  Wilson: ['quadrilateral', wilson],
  Carey: ['triangle', carey],
  Q1: ['quadrilateral', lagrange],
  P1: ['triangle', lagrange],
};
const CLOSE = { relative: 1e-4 };
const scaling = 'multiplicity';
const exact = ({ x }: Point): number => Math.sin(Math.PI * x[0]) * Math.sin(Math.PI * x[1]);
const noise = (length: number): Float64Array => uniformVector(length, 1996).map((value) => value - 0.5);

/** −div(a grad u) + a₀ u = f on the unit square, with a = 1 on the left half. The solution is `exact` if a = 1 throughout. */
function square(element: ElementName, n: number, { a0 = 1, right = 1 } = {}): FiniteElementProblem {
  const [cell, space] = ELEMENTS[element];
  return linearProblem(space(box({ min: [0, 0], max: [1, 1], cells: [n, n], cell })), {
    bilinear: (u, v, { x }) => (x[0] < 0.5 ? 1 : right) * dot(u.grad, v.grad) + a0 * u.value * v.value,
    linear: (v, at) => (2 * Math.PI ** 2 + a0) * exact(at) * v.value,
    dirichlet: { '*': 0 },
  });
}

function onBoxes<T>(problem: FiniteElementProblem, subdomains: number[], use: (structure: Substructuring) => T): T {
  const system = decompose(problem, { subdomains, overlap: 0 });
  try {
    return use(substructure(system));
  } finally {
    system.dispose();
  }
}

/** The low end is a dense cluster, in which a Ritz value settles long before its vector does. */
function ends(operator: Operator, preconditioner: Operator): { smallest: number; largest: number } {
  const limits = { tolerance: 1e-4, maxIterations: 400, onFailure: 'return' } as const;
  const [smallest] = lanczos(operator, { preconditioner, which: 'smallest', ...limits }).values;
  const [largest] = lanczos(operator, { preconditioner, tolerance: 1e-6 }).values;
  return { smallest, largest };
}

/** The ends of the spectrum of M S, and the steps of CG on the interface for a random load. */
function measure(structure: Substructuring): { smallest: number; largest: number; steps: number } {
  const schur = interfaceSystem(structure);
  const preconditioner = schur.restrict(traceAveraging(structure, { scaling }));
  const { report } = cg(schur.operator, noise(schur.operator.size), { preconditioner, tolerance: 1e-8 });
  return { ...ends(schur.operator, preconditioner), steps: report.iterations };
}

function energy(operator: Operator, e: Float64Array): number {
  const image = new Float64Array(e.length);
  operator.apply(e, image);
  return dot(e, image);
}

function iteration(ledger: Ledger, structure: Substructuring): void {
  const { matrix, rhs, subdomains } = structure.system;
  const schur = interfaceSystem(structure);
  const stepFrom = (u: Float64Array, step: number, load = rhs): Float64Array => {
    const [r, z] = [u.slice(), u.slice()];
    matrix.residual(load, u, r);
    traceAveraging(structure, { scaling, step }).apply(r, z);
    return z.map((change, i) => u[i] + change);
  };
  const traceOf = (u: Float64Array): Float64Array => Float64Array.from(schur.unknowns, (i) => u[i]);
  const gap = (a: Float64Array, b: Float64Array): number =>
    Math.max(...Array.from(schur.unknowns, (i) => Math.abs(a[i] - b[i])));

  const start = noise(matrix.size);
  const own = subdomains.flatMap(({ assembled }) => assembled ?? []);
  const stated = stepAsStated(own, start, 0.02);
  ledger.bound('Algorithm 2.1 against (4.3), one step', gap(stated, stepFrom(start, 0.02)), '<=', 1e-10, 'published');
  const { solution } = solve(matrix.inner, rhs);
  ledger.bound('The direct solution is a fixed point', gap(solution, stepFrom(solution, 1)), '<=', 1e-10, 'exact');

  const { smallest, largest: tau } = measure(structure);
  for (const [name, rho, expected] of [
    ['1/τ', 1 / tau, 0.95823],
    ['2/(1 + τ)', 2 / (1 + tau), 0.91901],
    ['2.02/τ', 2.02 / tau, 1.0404],
    ['0.5', 0.5, 514.6],
  ] as const) {
    const worst = Math.max((1 - rho * smallest) ** 2, (1 - rho * tau) ** 2);
    ledger.near(`Worst energy ratio of a step, ρ = ${name}`, worst, expected, 'independent', CLOSE);
    if (rho >= 2 / tau) continue;
    const bound = 1 - 2 * rho + tau * rho ** 2;
    ledger.bound(`Theorem 3.9 bounds the worst ratio, ρ = ${name}`, worst, '<=', bound, 'published');
    const [before, after] = [start, stepFrom(start, rho, new Float64Array(start.length))].map(traceOf);
    const ratio = energy(schur.operator, after) / energy(schur.operator, before);
    ledger.bound(`Theorem 3.9 bounds a step from a random error, ρ = ${name}`, ratio, '<=', bound, 'published');
  }

  const whole = ends(matrix, traceAveraging(structure, { scaling }));
  ledger.near('Remark 4.2: least eigenvalue on the whole system', whole.smallest, 1, 'published', CLOSE);
  ledger.near('Remark 4.2: largest eigenvalue on the whole system', whole.largest, 47.3707, 'independent', CLOSE);
}

function spectra(ledger: Ledger, mostCells: number): void {
  for (const [element, p, ratio, largest, steps] of SPECTRA) {
    if (p * ratio > mostCells) continue;
    const found = onBoxes(square(element, p * ratio), [p, p], measure);
    const row = `${element}, ${p} × ${p} subdomains, H/h = ${ratio}`;
    ledger.near(`${row}: least eigenvalue (Theorem 4.1)`, found.smallest, 1, 'published', CLOSE);
    ledger.near(`${row}: largest eigenvalue`, found.largest, largest, 'independent', CLOSE);
    ledger.near(`${row}: CG steps`, found.steps, steps, 'independent', { absolute: 2, relative: 0.2 });
    ledger.plot(SPECTRUM_PLOT, `${element}, ${p} × ${p}`, ratio, found.largest, { independent: largest });
    const log = 1 + Math.log(ratio);
    const c = found.largest / (log * Math.max(1 + p ** 2, log));
    // The ranges are 0.13 to 0.18 and 0.9 to 1.9, to the digits given.
    const [middle, absolute] = p === 2 ? [0.155, 0.03] : [1.4, 0.55];
    ledger.near(`${row}: the constant of Theorem 3.9`, c, middle, 'independent', { absolute });
  }
  for (const [a0, expected] of REACTIONS) {
    const { largest } = onBoxes(square('Wilson', 16, { a0 }), [4, 4], measure);
    ledger.near(`Largest eigenvalue with a₀ = ${a0}`, largest, expected, 'independent', CLOSE);
  }
}

function halves(ledger: Ledger, mostCells: number): void {
  const mirrored = onBoxes(square('Wilson', 8), [2, 1], measure);
  ledger.near('Mirrored halves: least eigenvalue', mirrored.smallest, 1, 'exact', CLOSE);
  ledger.near('Mirrored halves: largest eigenvalue', mirrored.largest, 1, 'exact', CLOSE);
  ledger.near('Mirrored halves: steps', mirrored.steps, 1, 'exact');
  for (const [n, smallest, largest] of HALVES) {
    if (n > mostCells) continue;
    const found = onBoxes(square('Wilson', n, { right: 10 }), [2, 1], measure);
    const row = `Remark 4.1, coefficients 1 and 10, h = 1/${n}`;
    ledger.near(`${row}: least eigenvalue`, found.smallest, smallest, 'independent', CLOSE);
    ledger.near(`${row}: largest eigenvalue`, found.largest, largest, 'independent', CLOSE);
  }
}

function accuracy(ledger: Ledger, mostCells: number): void {
  for (const [element, n, l2, h1] of ERRORS) {
    if (n > mostCells) continue;
    const problem = square(element, n);
    const { matrix, rhs } = assemble(problem);
    const u = problem.solution(solve(matrix, rhs).solution);
    const { l2Error, h1Error } = u.errors([{ value: exact, varies: 'by-point', dependencies: [] }]);
    const seminorm = Math.sqrt(h1Error ** 2 - l2Error ** 2);
    ledger.plot(ERRORS_PLOT, element, 1 / n, l2Error, { independent: l2 });
    ledger.near(`${element}, h = 1/${n}: L2 error`, l2Error, l2, 'independent', { relative: 0.01 });
    ledger.near(`${element}, h = 1/${n}: broken H1 error`, seminorm, h1, 'independent', { relative: 0.01 });
  }
}

export const guHu: Paper = {
  name: 'gu-hu-trace-averaging',
  citation: 'J. Gu and X. Hu, Trace averaging domain decomposition method with nonconforming finite elements',
  run(ledger, effort) {
    const mostCells = effort === 'quick' ? 16 : Infinity;
    onBoxes(square('Wilson', 16), [4, 4], (structure) => iteration(ledger, structure));
    spectra(ledger, mostCells);
    halves(ledger, mostCells);
    accuracy(ledger, mostCells);
  },
};
