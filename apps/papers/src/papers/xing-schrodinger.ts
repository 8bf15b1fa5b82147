import type { Operator, SparseMatrix } from '@schwarzkit/core';
import type { Sweep } from '@schwarzkit/coupling';
import { probeMap } from '@schwarzkit/iteration';
import { add, bicgstab, factorize, gmres, identity, multiply, toComplex } from '@schwarzkit/linalg';
import { P_VALUES, TABLE_2, TABLE_7, TABLES_3_AND_4, type Solver } from '../data/xing.js';
import { type Axes, logAxis } from '../figures.js';
import type { Ledger } from '../ledger.js';
import type { Effort, Paper } from '../paper.js';
import { marchPacket, packetChain, POTENTIALS, STEP } from '../setups/wave-packet.js';
import { spectralRadius } from '../tools/spectral-radius.js';
import { uniformVector } from '../tools/uniform-vector.js';

const ITERATIONS_PLOT: Axes = {
  name: 'iterations',
  title: 'Table 2: iterations on the interface, with V = −x²',
  x: { label: 'p' },
  y: logAxis('iterations'),
};

/** The paper states none. This one, on the absolute size of an update, fits its counts best. */
const TOLERANCE = 1e-10;

type VectorMap = (x: Float64Array) => Float64Array;

const norm = (x: Float64Array): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
const minus = (x: Float64Array, y: Float64Array): Float64Array => x.map((value, i) => value - y[i]);
const operator = (size: number, map: VectorMap): Operator => ({ size, complex: true, apply: (x, y) => y.set(map(x)) });
const complement = (L: SparseMatrix): SparseMatrix => add(toComplex(identity(L.rows)), L, 1, -1);

function applied(map: Pick<Operator, 'apply'>, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  map.apply(x, y);
  return y;
}

/** The updates g ← g + P⁻¹ (R(g) − g) from random data. */
function fixedPoint(size: number, R: VectorMap, inverse: VectorMap): number {
  let g = uniformVector(2 * size);
  for (let count = 1; count < 1000; count++) {
    const update = inverse(minus(g, R(g)));
    g = minus(g, update);
    if (norm(update) < TOLERANCE) return count;
  }
  return NaN;
}

/** Each solver's count on P⁻¹ (I − L) g = P⁻¹ d, from the explicit L. */
function countsOn(L: SparseMatrix, d: Float64Array, inverse: VectorMap): Record<Solver, number> {
  const R: VectorMap = (g) => multiply(L, g).map((value, i) => value + d[i]);
  const start = uniformVector(d.length);
  const rhs = inverse(minus(R(start), start));
  const A = operator(L.rows, (g) => inverse(minus(g, multiply(L, g))));
  const [GMRES, BiCGStab] = [gmres, bicgstab].map(
    (solve) => solve(A, rhs, { tolerance: TOLERANCE / norm(rhs) }).report.iterations,
  );
  return { 'fixed point': fixedPoint(L.rows, R, inverse), GMRES, BiCGStab };
}

const probed = (sweep: Sweep): SparseMatrix => probeMap(sweep, sweep.start);

/** Does `work` with P⁻¹, where P = I − L₀ is the interface matrix of the free equation. */
function withPreconditioner(L0: SparseMatrix, work: (inverse: VectorMap) => void): void {
  const factors = factorize(complement(L0));
  work((r) => applied(factors, r));
  factors.dispose();
}

/** Tables 2 to 4, and the spectra of Figures 3 to 6. */
function linear(ledger: Ledger, count: number, perUnit: number, values: readonly number[]): void {
  const [free, trap, ramp] = (['free', 'trap', 'ramp'] as const).map((V) => packetChain(count, perUnit, POTENTIALS[V]));
  for (const p of values) {
    const L0 = probed(free.sweep(p));
    if (count === 2 && [5, 20, 45].includes(p) && perUnit >= 1024) {
      const z = Math.sqrt(1 / STEP);
      const rho = spectralRadius(operator(2, (g) => multiply(L0, g)));
      ledger.near(`V = 0, N = 2, p = ${p}: ρ(L)`, rho, Math.hypot(p - z, z) / Math.hypot(p + z, z), 'exact', {
        absolute: 1e-4,
      });
    }
    for (const [V, chain, table] of [
      ['−x²', trap, TABLE_2],
      ['5tx', ramp, TABLES_3_AND_4],
    ] as const) {
      const sweep = chain.sweep(p);
      const [L, d] = [probed(sweep), applied(sweep, new Float64Array(2 * sweep.size))];
      const { plain, preconditioned } = table[count];
      const place = `V = ${V}, N = ${count}, p = ${p}`;
      const column = P_VALUES.indexOf(p);
      for (const [solver, ours] of Object.entries(countsOn(L, d, (r) => r)) as [Solver, number][]) {
        if (table === TABLE_2)
          ledger.plot(ITERATIONS_PLOT, `${solver}, N = ${count}`, p, ours, { published: plain[solver][column] });
        ledger.near(`${place}: ${solver}`, ours, plain[solver][column], 'published', { absolute: 2, relative: 0.03 });
      }
      if (!preconditioned) continue;
      withPreconditioner(L0, (inverse) => {
        for (const [solver, ours] of Object.entries(countsOn(L, d, inverse)) as [Solver, number][]) {
          ledger.near(`${place}: preconditioned ${solver}`, ours, preconditioned[solver][column], 'published', {
            absolute: 1,
          });
        }
        if (p !== 45) return;
        const change = add(L, L0, 1, -1);
        const spread = spectralRadius(operator(L.rows, (g) => inverse(multiply(change, g))));
        ledger.bound(
          `${place}: largest distance from 1 of an eigenvalue of P⁻¹ (I − L)`,
          spread,
          '<',
          1e-4,
          'independent',
        );
      });
    }
  }
  for (const chain of [free, trap, ramp]) chain.dispose();
}

/** Table 7. The plain iteration is run only for the values in `plain`. */
function nonlinear(ledger: Ledger, count: number, values: readonly number[], plain: readonly number[]): void {
  const [free, cubic] = [POTENTIALS.free, POTENTIALS.cubic].map((V) => packetChain(count, 256, V));
  const counts: number[] = [];
  for (const p of values) {
    const sweep = cubic.sweep(p);
    const iterate = (inverse: VectorMap): number => fixedPoint(sweep.size, (g) => applied(sweep, g), inverse);
    withPreconditioner(probed(free.sweep(p)), (inverse) => counts.push(iterate(inverse)));
    if (!plain.includes(p)) continue;
    const published = TABLE_7[count][P_VALUES.indexOf(p)];
    ledger.near(
      `nonlinear, N = ${count}, p = ${p}: fixed point`,
      iterate((r) => r),
      published,
      'published',
      { relative: 0.1 },
    );
  }
  for (const chain of [free, cubic]) chain.dispose();
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  const what = `nonlinear, N = ${count}: preconditioned fixed point`;
  ledger.bound(`${what}, the most over p`, most, '<=', 7, 'independent');
  ledger.bound(`${what}, the spread over p`, most - least, '<=', 1, 'independent');
  const reason = 'The paper gives neither its inner nor its outer tolerance.';
  ledger.differs({ what, published: count === 2 ? 3 : '3 to 4', computed: most, reason });
}

/** ∫ |u|² and ∫ x |u|² of a piecewise linear u on (−16, 16), by Simpson's rule, which is exact for both. */
function moments(u: Float64Array): [number, number] {
  const h = 32 / (u.length / 2 - 1);
  let [mass, first] = [0, 0];
  for (let k = 0; k + 2 < u.length; k += 2) {
    for (const [share, weight] of [
      [0, 1],
      [0.5, 4],
      [1, 1],
    ]) {
      const [re, im] = [k, k + 1].map((i) => u[i] + share * (u[i + 2] - u[i]));
      const density = ((weight * h) / 6) * (re * re + im * im);
      mass += density;
      first += density * (-16 + h * (k / 2 + share));
    }
  }
  return [mass, first];
}

/** The direct algorithm against one domain. Each run is a number of subdomains, p and a number of steps. */
function direct(ledger: Ledger, perUnit: number, runs: readonly (readonly [number, number, number])[]): void {
  const stops = [...new Set(runs.map(([, , steps]) => steps))].sort((a, b) => a - b);
  const whole = marchPacket(perUnit, stops).states;
  for (const [count, p, steps] of runs) {
    const {
      participant,
      states: [u],
    } = marchPacket(perUnit, [steps], { count, p });
    const place = `direct algorithm, N = ${count}, p = ${p}, ${steps} steps`;
    const distance = minus(u, whole[stops.indexOf(steps)]).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    ledger.bound(`${place}: distance from one domain`, distance, '<', 1e-9, 'exact');
    const [[before], [mass, first]] = [participant.first.state, u].map(moments);
    ledger.bound(`${place}: drift of ∫ |u|²`, Math.abs(mass - before), '<', 1e-10, 'exact');
    const t = steps * STEP;
    ledger.near(`${place}: centre of mass`, first / mass, Math.sin(2 * t) - Math.cos(2 * t), 'exact', {
      absolute: 1e-4,
    });
    const { solves, setUps } = participant.counts;
    ledger.bound(`${place}: solves on each subdomain`, solves / count, '<=', 2 * steps + 2, 'published');
    ledger.near(`${place}: factorizations on each subdomain`, setUps / count, 1, 'published');
  }
}

function run(ledger: Ledger, effort: Effort): void {
  if (effort === 'quick') {
    linear(ledger, 2, 128, [45]);
    return direct(ledger, 32, [[8, 45, 5]]);
  }
  const full = effort === 'full';
  for (const count of [2, 256]) {
    linear(ledger, count, 1024, full ? P_VALUES : [5, 20, 45]);
    nonlinear(ledger, count, full ? P_VALUES : [5, 45], full ? P_VALUES : [45]);
  }
  direct(ledger, 256, [
    [2, 5, 1000],
    [256, 45, full ? 1000 : 50],
  ]);
  ledger.differs({
    what: 'Tables 1, 5 and 6',
    published: 'seconds on a cluster',
    computed: null,
    reason: 'They depend on the hardware. The solves and factorizations are counted instead.',
  });
}

export const xing: Paper = {
  name: 'xing-schrodinger',
  citation:
    'F. Xing, New optimized Schwarz algorithms for one dimensional Schrödinger equation with general potential, preprint, 2018.',
  run,
};
