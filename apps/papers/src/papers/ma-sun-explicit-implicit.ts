import type { Coupling } from '@schwarzkit/coupling';
import { CELLS, INDEPENDENT, PUBLISHED } from '../data/ma-sun.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import { onSquare, POLYNOMIAL, TENSOR } from '../setups/halved-square.js';

const ERRORS_PLOT: Axes = {
  name: 'errors',
  title: 'The polynomial problem',
  x: logAxis('h'),
  y: logAxis('L2 error'),
};

type Scheme = Parameters<typeof onSquare>[1];

const PROBLEMS = { P: POLYNOMIAL, T: TENSOR };
const AVERAGES = ['mean', 'extrapolated'] as const;
const END = 0.5;
/** dt / h². Those for P are the paper's; its steps for T are unstable. */
const STEPS = {
  P: { implicit: 20, mean: 2.5, extrapolated: 20 },
  T: { implicit: 1 / 4, mean: 1 / 4, extrapolated: 1 / 2 },
};
const ONE_PERCENT = { relative: 0.01 };

/** Steps by hand, since `march` would refuse the paper's extrapolated run on 20 cells. */
function advance(coupling: Coupling, steps: number, step: number): void {
  for (let k = 0; k < steps; k++) {
    coupling.solve({ start: k * step, end: (k + 1) * step });
    coupling.commit();
  }
}

/** The L2 error, and the largest nodal error on the right of x = 1/2. */
function errors(name: 'P' | 'T', scheme: Scheme, n: number): { l2: number; onInterface: number } {
  const { u } = PROBLEMS[name];
  return onSquare(PROBLEMS[name], scheme, n, (coupling, participants) => {
    const steps = Math.round((END * n * n) / STEPS[name][scheme]);
    advance(coupling, steps, END / steps);
    const solutions = participants.map((one) => one.solutions()[0]);
    const exact = [{ value: ({ x }: { x: Float64Array }) => u(x, END), varies: 'by-point' as const, dependencies: [] }];
    const nodes = Array.from({ length: n + 1 }, (_, j) => Float64Array.of(0.5, j / n));
    return {
      l2: Math.hypot(...solutions.map((one) => one.errors(exact).l2Error)),
      onInterface: Math.max(...nodes.map((x) => Math.abs(Number(solutions.at(-1)?.field.at(x)) - u(x, END)))),
    };
  });
}

function polynomial(ledger: Ledger, scheme: Scheme, meshes: number): void {
  const found = CELLS.slice(0, meshes).map((n) => errors('P', scheme, n));
  found.forEach(({ l2, onInterface }, k) => {
    const what = `P, ${scheme}, n = ${CELLS[k]}`;
    ledger.near(`${what}: L2 error`, l2, INDEPENDENT.P[scheme][k], 'independent', ONE_PERCENT);
    ledger.plot(ERRORS_PLOT, scheme, 1 / CELLS[k], l2, { independent: INDEPENDENT.P[scheme][k] });
    const reason = 'An independent code agrees with ours. The paper states neither its quadrature nor its norm.';
    ledger.differs({ what: `${what}: L2 error`, published: PUBLISHED.P[scheme][k], computed: l2, reason });
    const [label, published] = [`${what}: error on the interface`, PUBLISHED.onInterface[scheme][k]];
    if (scheme === 'implicit' && k < 2) ledger.near(label, onInterface, published, 'published', { relative: 0.005 });
    else ledger.differs({ what: label, published, computed: onInterface, reason });
    if (k === 0) return;
    const [order, most] = [Math.log2(found[k - 1].l2 / l2), scheme === 'extrapolated' ? 2.3 : 2.2];
    ledger.near(`${what}: order`, order, (1.9 + most) / 2, 'independent', { absolute: (most - 1.9) / 2 });
  });
}

function tensor(ledger: Ledger, scheme: Scheme, k: number): void {
  const [what, { l2 }] = [`T, ${scheme}, n = ${CELLS[k]}: L2 error`, errors('T', scheme, CELLS[k])];
  ledger.near(what, l2, INDEPENDENT.T[scheme][k], 'independent', ONE_PERCENT);
  const reason = 'The solution is below 2.4e-3 everywhere, and with a₁ = 4 the published steps are unstable.';
  ledger.differs({ what, published: PUBLISHED.T[scheme][k], computed: l2, reason });
}

function limit(ledger: Ledger, name: 'P' | 'T', average: (typeof AVERAGES)[number], k: number): void {
  const H = CELLS[k] ** (average === 'mean' ? -4 / 5 : -4 / 9);
  const step = onSquare(PROBLEMS[name], average, CELLS[k], ({ links }) => links[0].stepLimit?.()?.step ?? NaN);
  const what = `${name}, ${average}, n = ${CELLS[k]}: largest stable dt/H²`;
  ledger.near(what, step / H ** 2, INDEPENDENT.limits[name][average][k], 'independent', ONE_PERCENT);
}

/** With a tensor and a unit source, the mass grows by the time that passes. */
function conservation(ledger: Ledger, average: (typeof AVERAGES)[number]): void {
  const options = { ...(TENSOR.options as object), reaction: 0, source: 1 };
  onSquare({ ...TENSOR, options, u: (x) => Math.exp(x[0] * x[1]) }, average, 10, (coupling, participants) => {
    const mass = (): number =>
      participants.reduce((sum, one) => sum + Number(one.solutions()[0].field.statistics().integral), 0);
    const before = mass();
    advance(coupling, 20, 1e-3);
    ledger.near(`${average}: mass gained in 20 steps`, mass() - before, 0.02, 'exact', { absolute: 1e-12 });
  });
}

export const maSun: Paper = {
  name: 'ma-sun-explicit-implicit',
  citation:
    'K. Ma and T. Sun, Galerkin domain decomposition procedures for parabolic equations on rectangular domain, ' +
    'Int. J. Numer. Meth. Fluids 62 (2010) 449-472.',
  run(ledger, effort) {
    for (const average of AVERAGES) conservation(ledger, average);
    if (effort === 'quick') {
      limit(ledger, 'P', 'mean', 0);
      return polynomial(ledger, 'mean', 1);
    }
    for (const scheme of ['implicit', ...AVERAGES] as const) {
      polynomial(ledger, scheme, 3);
      for (const k of effort === 'full' ? [0, 1] : [0]) tensor(ledger, scheme, k);
    }
    for (const name of ['P', 'T'] as const)
      for (const average of AVERAGES) for (const k of [0, 1]) limit(ledger, name, average, k);
  },
};
