// Scalar laws on a line of equal cells, with their exact cell means.
import { optionsFor, type Point } from '@schwarzkit/core';
import { coupleDomains, Coupling, type ConservationParticipant } from '@schwarzkit/coupling';
import { conservativeVolumesPlugin } from '@schwarzkit/discretization';
import { box } from '@schwarzkit/mesh';
import { conservationLaw } from '@schwarzkit/physics';
import { forwardEuler, type TimeIntegrator } from '@schwarzkit/time-integrators';

/** u_t + f(u)_x = 0 on an interval, up to the time `end`. */
export interface LineProblem {
  readonly f: (u: number) => number;
  readonly interval: readonly [number, number];
  readonly initial: (x: number) => number;
  /** Without them the line is periodic. */
  readonly boundaries?: Readonly<Record<string, unknown>>;
  readonly end: number;
  /** The primitive in x of the exact solution at the end. */
  readonly primitive: (x: number) => number;
}

function bisect(isBelow: (x: number) => boolean, low: number, high: number): number {
  for (let k = 0; k < 60; k++) {
    if (isBelow((low + high) / 2)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

const mobility = (u: number): number => 20 * u ** 3 + (1 - u) ** 3;
const flow = (u: number): number => (20 * u ** 3) / mobility(u);
const speed = (u: number): number => (60 * (u * (1 - u)) ** 2) / mobility(u) ** 2;

/** The state behind the shock of the Buckley-Leverett flood, where the chord from zero touches the flux. */
export const FRONT = bisect((u) => speed(u) > flow(u) / u, 0.2, 1);
export const FRONT_SPEED = flow(FRONT) / FRONT;

export const FLOOD: LineProblem = {
  ...{ f: flow, interval: [0, 1], initial: () => 0, end: 0.25 },
  boundaries: { xmin: { dirichlet: 1 }, xmax: { outflow: true } },
  primitive(x) {
    const u = x >= 0.25 * FRONT_SPEED ? 0 : bisect((v) => 0.25 * speed(v) > x, FRONT, 1);
    return x * u - 0.25 * flow(u);
  },
};

export const SINE: LineProblem = {
  ...{ f: (u) => u, interval: [0, 1], initial: (x) => Math.sin(2 * Math.PI * x), end: 1 },
  primitive: (x) => -Math.cos(2 * Math.PI * x) / (2 * Math.PI),
};

export const SONIC_FAN: LineProblem = {
  ...{ f: (u) => (u * u) / 2, interval: [-1, 1], initial: Math.sign, end: 0.5 },
  boundaries: { '*': { outflow: true } },
  primitive: (x) => (Math.abs(x) < 0.5 ? x * x + 0.25 : Math.abs(x)),
};

/** The problem on some cells, ready to step. */
export function onLine(
  { f, interval: [min, max], initial, boundaries }: Omit<LineProblem, 'end' | 'primitive'>,
  cells: number,
  { integrator = forwardEuler(), ...options }: Readonly<Record<string, unknown>> & { integrator?: TimeIntegrator },
  range?: readonly [number, number],
): ConservationParticipant {
  const line = {
    mesh: box({ min: [min], max: [max], cells, periodic: [!boundaries] }),
    physics: conservationLaw,
    options: { flux: (_: Float64Array, { state }: Point) => f(state[0]), range },
    discretization: conservativeVolumesPlugin.create(optionsFor(conservativeVolumesPlugin, options)),
    initial: (x: Float64Array) => initial(x[0]),
    ...{ boundaries, integrator },
  };
  return coupleDomains({ line }).participants[0] as ConservationParticipant;
}

/** The cells' values at the end, and each one's share of the L1 error. */
export function solveOnLine(
  problem: LineProblem,
  cells: number,
  steps: number,
  scheme: Parameters<typeof onLine>[2],
): { values: Float64Array; errors: Float64Array } {
  const { interval, end, primitive } = problem;
  const participant = onLine(problem, cells, scheme);
  const coupling = new Coupling([participant], []);
  for (let n = 0; n < steps; n++) {
    coupling.solve({ start: (n * end) / steps, end: ((n + 1) * end) / steps });
    coupling.commit();
  }
  const dx = (interval[1] - interval[0]) / cells;
  const upTo = (i: number): number => primitive(interval[0] + i * dx);
  const values = participant.current.state;
  return { values, errors: values.map((u, i) => Math.abs(dx * u - (upTo(i + 1) - upTo(i)))) };
}
