import { interiorPenaltyJoint } from '@schwarzkit/coupling';
import { cellCount } from '@schwarzkit/mesh';
import { robin } from '@schwarzkit/transmission-robin';
import { powerLaw } from '@schwarzkit/viewer';
import { ERRORS, MIXED, SLOPES } from '../data/toselli.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Paper } from '../paper.js';
import {
  ELLIPTIC,
  kinked,
  LINEAR,
  partitioned,
  SMOOTH,
  type TransportProblem,
} from '../setups/characteristic-problems.js';
import { onGlued, type Gluing, type Tile } from '../setups/glued-boxes.js';
import { dgErrors } from '../tools/dg-norm.js';

const ERRORS_PLOT: Axes = {
  name: 'errors',
  title: 'Table 1: the error on the smooth problem',
  x: logAxis('refinement factor'),
  y: logAxis('error in the DG norm'),
};

const NORMS = ['DG', 'L2'];
const stabilization = 'streamline-diffusion';

const joinedWith =
  (penalty: number): Gluing['joint'] =>
  () => ({
    transmission: robin(),
    joint: { plugin: interiorPenaltyJoint, options: { penalty } },
  });

/** Without diffusion, values are held only where the flow enters. */
function errorsOn(tiles: readonly Tile[], problem: TransportProblem, { degree = 1, penalty = 1 } = {}): number[] {
  const { A, b, c, f, u } = problem;
  const diffusivity = A
    ? [
        [A[0], 0],
        [0, A[1]],
      ]
    : 0;
  const options = { diffusivity, velocity: b, reaction: c, source: f, stabilization };
  const boundary = (side: string): unknown => (A || side.endsWith('min')) && { dirichlet: u };
  return onGlued(tiles, { degree, options, boundary, joint: joinedWith(penalty), tolerance: 1e-12 }, (glued) => {
    glued.coupling.solve();
    return dgErrors(glued, problem);
  });
}

function within(ledger: Ledger, what: string, computed: number, [low, high]: readonly number[]): void {
  ledger.bound(`${what}, from below`, computed, '>=', low, 'independent');
  ledger.bound(`${what}, from above`, computed, '<=', high, 'independent');
}

/** One row of each of Tables 1 to 4, fitted over meshes that halve. */
function slopes(ledger: Ledger, row: (typeof SLOPES)[number], meshes: number): void {
  const { partition, m } = row;
  const factors = Array.from({ length: meshes }, (_, level) => 2 ** level);
  const label = (table: string, norm: number): string =>
    `${table}, Partition ${partition}, m = ${m}: ${NORMS[norm]} slope`;
  function fitted(problem: TransportProblem, penalty = 1): number[] {
    const coarsest = partition === 'I' ? [2, 3] : [4, problem.A ? 3 : 2, 3];
    const errors = factors.map((factor) =>
      errorsOn(
        partitioned(
          partition,
          m,
          coarsest.map((n) => factor * n),
        ),
        problem,
        { penalty },
      ),
    );
    if (problem === SMOOTH)
      errors.forEach(([dg], k) => ledger.plot(ERRORS_PLOT, `Partition ${partition}, m = ${m}`, factors[k], dg));
    return NORMS.map(
      (_, norm) =>
        -powerLaw(
          factors,
          errors.map((pair) => pair[norm]),
        ).exponent,
    );
  }
  const compare = (table: string, computed: number[], published: readonly number[], absolute: number): void =>
    computed.forEach((slope, norm) =>
      ledger.near(label(table, norm), slope, published[norm], 'published', { absolute }),
    );

  compare('Table 1', fitted(SMOOTH), row.smooth, 0.1);
  fitted(kinked(Math.PI / 6)).forEach((slope, norm) =>
    within(ledger, label('Table 2', norm), slope, norm ? [1, 1.7] : [0.95, 1.35]),
  );
  if (row.aligned) compare('Table 3', fitted(kinked(0.5)), row.aligned, 0.12);
  row.elliptic.forEach((published, k) => {
    const [table, [dg, l2]] = [`Table 4, σ₀ = ${1 - k}`, fitted(ELLIPTIC, 1 - k)];
    compare(table, [dg], published, 0.12);
    within(ledger, label(table, 1), l2, [1.65, 2.15]);
    const reason =
      'An independent code also finds about 2. The paper gives neither its boundary condition nor its number of meshes.';
    ledger.differs({ what: label(table, 1), published: published[1], computed: l2, reason });
  });
}

function finestErrors(ledger: Ledger): void {
  for (const [name, problem] of [
    ['smooth', SMOOTH],
    ['elliptic', ELLIPTIC],
  ] as const) {
    errorsOn(partitioned('I', 2, [32, 48]), problem).forEach((error, norm) =>
      ledger.near(`${name}, 32 and 48 cells: ${NORMS[norm]} error`, error, ERRORS[name][norm], 'independent', {
        relative: 0.03,
      }),
    );
  }
}

function higherDegree(ledger: Ledger, degree: number): void {
  for (const [name, problem, gain] of [
    ['smooth', SMOOTH, 0.5],
    ['elliptic', ELLIPTIC, 0],
  ] as const) {
    const [coarse, fine] = [4, 8].map((n) => errorsOn(partitioned('I', 2, [2 * n, 3 * n]), problem, { degree })[0]);
    ledger.near(`${name}, P${degree}: DG order`, Math.log2(coarse / fine), degree + gain, 'exact', { absolute: 0.15 });
  }
}

/** Section 7.5: diffusion in a disc, and none around it. */
function mixedType(ledger: Ledger, { partition, m, cells, triangles, probes }: (typeof MIXED.meshes)[number]): void {
  const inflow: Record<string, ((x: Float64Array) => number) | undefined> = {
    xmin: (x) => Number(x[1] <= 0.5 + 1e-12),
    ymin: (x) => Number(x[0] <= 0.75 + 1e-12),
    xmax: (x) => Math.sin(Math.PI * x[1]) ** 2,
  };
  const boundary = (side: string): unknown => inflow[side] && { dirichlet: inflow[side] };
  const velocity = [(x: Float64Array) => 2 * x[1] ** 2 - 4 * x[0] + 1, (x: Float64Array) => 1 + x[1]];
  MIXED.diffusivities.forEach((epsilon, k) => {
    const diffusivity = (x: Float64Array): number => ((x[0] - 0.5) ** 2 + (x[1] - 0.5) ** 2 < 1 / 16 ? epsilon : 0);
    const gluing = { degree: 1, options: { diffusivity, velocity, stabilization }, boundary, joint: joinedWith(1) };
    onGlued(partitioned(partition, m, cells), gluing, ({ coupling, participants }) => {
      coupling.solve();
      const what = `mixed type, Partition ${partition}, ε = ${epsilon}`;
      const fields = participants.map((one) => one.solutions()[0].field);
      const [probe] = fields.flatMap((field) => field.at([0.45, 0.55]) ?? []);
      ledger.near(`${what}: u(0.45, 0.55)`, probe, probes[k], 'independent', { absolute: 0.02 });
      if (epsilon > 0) return;
      const integral = fields.reduce((sum, field) => sum + Number(field.statistics().integral), 0);
      ledger.near(`${what}: ∫ u`, integral, MIXED.integral, 'exact', { absolute: 0.01 });
      const count = participants.reduce((sum, { model }) => sum + cellCount(model.mesh), 0);
      ledger.near(`${what}: triangles`, count, triangles, 'published');
    });
  });
}

export const toselli: Paper = {
  name: 'toselli-nonmatching-hp',
  citation:
    'A. Toselli, hp-finite element approximations on non-matching grids for partial differential equations with ' +
    'non-negative characteristic form (preprint).',
  run(ledger, effort) {
    const [, error] = errorsOn(partitioned('II', 1, [4, 2, 3]), LINEAR);
    ledger.bound('L2 error on 1 + x + 2y, with T-junctions', error, '<=', 1e-10, 'exact');
    if (effort === 'quick') return;
    finestErrors(ledger);
    // With four meshes, the partitions of twice the m end at the same h as the others.
    SLOPES.forEach((row, k) => slopes(ledger, row, effort === 'full' || k % 2 === 0 ? 5 : 4));
    for (const degree of [2, 3]) higherDegree(ledger, degree);
    for (const mesh of MIXED.meshes) mixedType(ledger, mesh);
  },
};
