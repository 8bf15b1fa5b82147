import type { Operator, SparseMatrix } from '@schwarzkit/core';
import { Coupling, type CoupledDomains } from '@schwarzkit/coupling';
import { probeAndFactorize, probeMap } from '@schwarzkit/iteration';
import { add, gmres, identity, multiply, scale } from '@schwarzkit/linalg';
import { createMesh } from '@schwarzkit/mesh';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Effort, Paper } from '../paper.js';
import {
  monolithicRods,
  portCoefficient,
  portValues,
  rodDomains,
  rodNorm,
  type PortModel,
  type Rods,
} from '../setups/rod-junction.js';
import { spectralRadius } from '../tools/spectral-radius.js';

const RADII_PLOT: Axes = {
  name: 'radii',
  title: 'The spectral radius of a sweep on the L',
  x: logAxis('q'),
  y: logAxis('radius'),
};

/** 5e7 (s − a)³ (s − b)³ t⁴, less 1e7 T⁵ times the second derivative of that bump. */
function bumpSource(a: number, b: number, s: number, t: number, T: number): number {
  const w = (s - a) * (s - b);
  return w < 0 ? 5e7 * w ** 3 * t ** 4 - 6e7 * T ** 5 * w * (w + (2 * s - a - b) ** 2) : 0;
}

// The paper's mesh and the angle between its branches are not published, so these stand in.
const ELL: Rods = {
  sources: {
    east: (s, t) => bumpSource(0.5, 0.9, s, t, t - 0.5),
    north: (s, t) => bumpSource(0.4, 0.8, 0.8 * s, t, t - 0.5),
  },
  delta: 0.5,
  h: 0.02,
  step: 0.002,
  steps: 250,
};
const TEE: Rods = {
  sources: { east: () => 1, north: () => 0, west: () => 0 },
  delta: 0.14,
  h: 0.02,
  step: 0.01,
  steps: 20,
};

/** Whether each variant rescales the rows of ω, which enters the junction, and of ζ, which enters a branch. */
const VARIANTS = { 'ω-ζ': [false, false], 'ω-ω': [false, true], 'ζ-ω': [true, true], 'ζ-ζ': [true, false] };

interface Run {
  readonly domains: CoupledDomains;
  readonly states: Float64Array[];
}

const windowOf = ({ step }: Rods, n: number): { start: number; end: number } => ({
  start: n * step,
  end: (n + 1) * step,
});
const statesOf = ({ participants }: CoupledDomains): Float64Array[] => participants.map(({ current }) => current.state);
const operatorOf = (T: SparseMatrix): Operator => ({ size: T.rows, apply: (x, y) => void multiply(T, x, y) });

/** T of the parallel sweep x ↦ T x + c, which is the same in every step. */
function sweepMatrix(rods: Rods, port: PortModel, q: number): SparseMatrix {
  const { participants, links } = rodDomains(rods, port, q);
  const coupling = new Coupling(participants, links);
  const sweep = coupling.sweep('parallel', windowOf(rods, 0));
  const matrix = probeMap(sweep, sweep.start);
  coupling.dispose();
  return matrix;
}

/** The paper's algorithm: in each step, GMRES from zero on (I − T) x = c with scaled rows. */
function byGmres(
  rods: Rods,
  port: PortModel,
  q: number,
  variant: keyof typeof VARIANTS,
  tolerance: number,
): Run & { most: number } {
  const domains = rodDomains(rods, port, q);
  const coupling = new Coupling(domains.participants, domains.links, { tolerance: 1e-12 });
  const T = sweepMatrix(rods, port, q);
  const counts: number[] = [];
  const rows = Float64Array.from(coupling.sweep('parallel', windowOf(rods, 0)).unknowns, ({ to, port: name }) => {
    const stiffness = to === 'junction' ? 2 / rods.h : portCoefficient(domains, name, port);
    return VARIANTS[variant][Number(to !== 'junction')] ? -(q + stiffness) / (q - stiffness) : 1;
  });
  const system = operatorOf(scale(add(identity(T.rows), T, 1, -1), { rows }));
  for (let n = 0; n < rods.steps; n++) {
    const sweep = coupling.sweep('parallel', windowOf(rods, n));
    const c = new Float64Array(sweep.size);
    sweep.apply(c.slice(), c);
    const rhs = c.map((value, k) => rows[k] * value);
    const { solution, report } = gmres(system, rhs, { tolerance });
    counts.push(report.iterations);
    sweep.apply(solution, c);
    coupling.commit();
  }
  coupling.dispose();
  return { domains, states: statesOf(domains), most: Math.max(...counts) };
}

/** The engine's own loop. */
function marched(rods: Rods, port: PortModel): Run {
  const domains = rodDomains(rods, port, 1 / Math.sqrt(rods.step));
  const coupling = new Coupling(domains.participants, domains.links, { tolerance: 1e-12, solver: probeAndFactorize });
  for (let n = 0; n < rods.steps; n++) {
    coupling.solve(windowOf(rods, n));
    coupling.commit();
  }
  coupling.dispose();
  return { domains, states: statesOf(domains) };
}

function distance({ domains, states }: Run, others: readonly Float64Array[]): number {
  return rodNorm(
    domains,
    states.map((state, d) => state.map((value, k) => value - others[d][k])),
  );
}

function shortJunctions(ledger: Ledger): void {
  const expected = {
    csa: { values: [0.06978287, 0.03615301, 0.03061534], norm: 0.03923879, radius: 0.4075507 },
    dsa: { values: [0.07112409, 0.0356565, 0.02969411], norm: 0.03943541, radius: 0.4035005 },
  };
  const close = { relative: 1e-6 };
  for (const port of ['csa', 'dsa'] as const) {
    const { domains, states } = marched(TEE, port);
    const { values, norm, radius } = expected[port];
    portValues(domains, states).forEach((value, b) =>
      ledger.near(`Tee, ${port}: value at port ${b + 1}`, value, values[b], 'independent', close),
    );
    ledger.near(`Tee, ${port}: norm`, rodNorm(domains, states), norm, 'independent', close);
    const T = sweepMatrix(TEE, port, 5);
    ledger.near(`Tee, ${port}: spectral radius at q = 5`, spectralRadius(operatorOf(T)), radius, 'independent', close);
    // The ports are alike, so the energy of the error is a multiple of its squared norm.
    let error: Float64Array = Float64Array.from({ length: T.rows }, (_, k) => Math.cos(k));
    const ratios = Array.from(
      { length: 30 },
      () => (1 / Math.hypot(...error)) * Math.hypot(...(error = multiply(T, error))),
    );
    ledger.bound(`Tee, ${port}: largest growth of the energy in 30 sweeps`, Math.max(...ratios) ** 2, '<', 1, 'exact');
  }

  const [csa, dsa] = (['csa', 'dsa'] as const).map((port) =>
    marched({ ...TEE, sources: { east: () => 1, west: () => 0 } }, port),
  );
  ledger.bound('Straight rod: distance between csa and dsa', distance(csa, dsa.states), '<', 1e-12, 'exact');
  portValues(csa.domains, csa.states).forEach((value, b) =>
    ledger.near(`Straight rod: value at port ${b + 1}`, value, [0.08610909, 0.04230175][b], 'independent', close),
  );
}

/** Lemma 5, on a port whose two faces lie 0.05 and 0.15 from their cells' points. */
function unequalFaces(ledger: Ledger): void {
  const nodes = [
    [0.4, -0.1],
    [0.5, -0.1],
    [0.5, 0],
    [0.4, 0],
    [0.2, 0],
    [0.5, 0.1],
    [0.2, 0.1],
  ];
  const junction = createMesh({
    nodes,
    cells: [
      [0, 1, 2, 3],
      [4, 2, 5, 6],
    ],
  });
  const domains = rodDomains({ ...ELL, sources: { east: () => 1 }, junction }, 'csa', 1);
  const [csa, dsa] = (['csa', 'dsa'] as const).map((port) => portCoefficient(domains, 'east', port));
  ledger.bound('Unequal faces: port coefficient of dsa, below that of csa', dsa, '<', csa, 'published');
  ledger.differs({
    what: 'Port coefficients, csa and dsa',
    published: '392 and 287; 243 and 204',
    computed: portCoefficient(rodDomains(ELL, 'csa', 1), 'east', 'csa'),
    reason: 'They belong to the unpublished mesh. On square cells all four are 2 / h.',
  });
}

function spectralRadii(ledger: Ledger): void {
  const radii = [
    [1, 0.91236],
    [10, 0.3715],
    [22, 0.00407],
    [50, 0.39234],
    [200, 0.80325],
  ];
  for (const port of ['csa', 'dsa'] as const) {
    for (const [q, radius] of radii) {
      const computed = spectralRadius(operatorOf(sweepMatrix(ELL, port, q)));
      ledger.plot(RADII_PLOT, port, q, computed, { independent: radius });
      ledger.near(`L, ${port}: spectral radius at q = ${q}`, computed, radius, 'independent', { absolute: 1e-4 });
    }
  }
}

function againstMonolithic(ledger: Ledger): void {
  const whole = { csa: monolithicRods(ELL, 'csa'), dsa: monolithicRods(ELL, 'dsa') };
  for (const [port, variant] of [
    ['csa', 'ω-ζ'],
    ['csa', 'ω-ω'],
    ['dsa', 'ω-ω'],
  ] as const) {
    const run = byGmres(ELL, port, 22, variant, 1e-12);
    const what = `L, ${port}, ${variant}, q = 22, tolerance 1e-12`;
    ledger.bound(`${what}: distance from the monolithic solution`, distance(run, whole[port]), '<', 1e-11, 'published');
    ledger.bound(`${what}: most iterations in a step`, run.most, '<=', 4, 'exact');
    if (variant !== 'ω-ζ') continue;
    ledger.near('L: norm', rodNorm(run.domains, run.states), 1.595099, 'independent', { relative: 1e-6 });
    portValues(run.domains, run.states).forEach((value, b) =>
      ledger.near(`L: value at port ${b + 1}`, value, [-2.711932, -2.692197][b], 'independent', { relative: 1e-6 }),
    );
  }
  for (const variant of Object.keys(VARIANTS) as (keyof typeof VARIANTS)[]) {
    const computed = distance(byGmres(ELL, 'csa', 50, variant, 1e-12), whole.csa);
    ledger.bound(`L, csa, ${variant}, q = 50, tolerance 1e-12: distance`, computed, '<', 1e-11, 'published');
  }

  const [plain, scaled] = (['ω-ζ', 'ω-ω'] as const).map((variant) => byGmres(ELL, 'csa', 50, variant, 1e-6));
  const loose = 'L, csa, q = 50, tolerance 1e-6';
  ledger.bound(`${loose}: most iterations in a step`, plain.most, '<=', 2, 'independent');
  ledger.bound(`${loose}: the distance is visible`, distance(plain, whole.csa), '>', 1e-11, 'published');
  const early = byGmres(ELL, 'csa', 22, 'ω-ζ', 1e-10).most;
  ledger.bound('L, csa, q = 22, tolerance 1e-10: most iterations in a step', early, '<=', 2, 'independent');
  ledger.differs({
    what: `${loose}: distance`,
    published: 1.9e-6,
    computed: distance(plain, whole.csa),
    reason: 'It depends on how unlike the two ports are, and here they are meshed alike.',
  });
  ledger.differs({
    what: `${loose}: distance of ω-ω over that of ω-ζ`,
    published: 'well below 1',
    computed: distance(scaled, whole.csa) / distance(plain, whole.csa),
    reason: 'The paper credits the gain to ports with unlike coefficients, and here both have the same.',
  });
}

/** With t⁵ in both terms of the source, v = 1e7 t⁵ (s − 0.5)³ (s − 0.9)³ on its support. */
function secondOrder(ledger: Ledger, effort: Effort): void {
  const source = (s: number, t: number): number => bumpSource(0.5, 0.9, s, t, t);
  const errors = [
    [0.02, 1.965e-2],
    [0.01, 4.921e-3],
    [0.005, 1.231e-3],
  ];
  for (const [h, expected] of effort === 'full' ? errors : errors.slice(0, 2)) {
    const step = 5 * h * h;
    const run = marched(
      { ...ELL, sources: { east: source, north: source }, h, step, steps: Math.round(0.5 / step) },
      'csa',
    );
    const exact = run.domains.participants.map(({ model }, d) => {
      const value = ({ x }: { x: Float64Array }): number => {
        const s = Math.hypot(x[0], x[1]);
        return d === 0 ? 0 : 1e7 * 0.5 ** 5 * Math.min((s - 0.5) * (s - 0.9), 0) ** 3;
      };
      return model.interpolate({ u: [{ value, varies: 'by-point', dependencies: [] }] }, 0.5);
    });
    ledger.near(`L, h = ${h}: error at the cell centres`, distance(run, exact), expected, 'independent', {
      relative: 0.02,
    });
  }
}

export const viallonJunctions: Paper = {
  name: 'viallon-multiscale-junctions',
  citation:
    'M.-C. Viallon, Schwarz method in a geometrical multi-scale domain with continuous or discontinuous junctions, Int. J. Numer. Anal. Model. 22 (2025) 534–555',
  run(ledger, effort) {
    shortJunctions(ledger);
    unequalFaces(ledger);
    if (effort === 'quick') return;
    spectralRadii(ledger);
    againstMonolithic(ledger);
    secondOrder(ledger, effort);
  },
};
