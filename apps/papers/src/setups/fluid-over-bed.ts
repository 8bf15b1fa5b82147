// The flows of Discacciati and Vanzan: a fluid above a porous bed, both rectangles, under a theta scheme.
import { optionsFor, type Coefficient, type Mesh, type ParameterStrategy } from '@schwarzkit/core';
import {
  coupleDomains,
  Coupling,
  march,
  type CouplingOptions,
  type DomainSettings,
  type ModelParticipant,
} from '@schwarzkit/coupling';
import { lagrangePlugin } from '@schwarzkit/discretization';
import { box, mapNodes } from '@schwarzkit/mesh';
import { beaversJosephSaffman, darcy, stokes } from '@schwarzkit/physics';
import { theta } from '@schwarzkit/time-integrators';
import { robin } from '@schwarzkit/transmission-robin';

export interface Materials {
  readonly viscosity: number;
  readonly storativity: number;
  readonly conductivity: number;
  readonly density?: number;
}

type Part = Pick<DomainSettings, 'mesh' | 'boundaries' | 'initial'> & { readonly options?: object };

export interface Flow {
  readonly materials: Materials;
  readonly fluid: Part;
  readonly bed: Part;
  readonly friction: number;
  readonly degree: number;
  readonly theta: number;
}

export interface Joined {
  readonly coupling: Coupling;
  readonly fluid: ModelParticipant;
  readonly bed: ModelParticipant;
}

export interface Numerics extends CouplingOptions {
  readonly strategy?: ParameterStrategy;
}

const field = (f: (x: number, y: number, t: number) => number): Coefficient => ({
  value: ({ x, t }) => f(x[0], x[1], t),
  varies: 'by-point',
  dependencies: ['t'],
});

/** Couples a flow for as long as `work` takes. */
export function withFlow<T>(flow: Flow, { strategy, ...options }: Numerics, work: (joined: Joined) => T): T {
  const { viscosity, density, storativity, conductivity } = flow.materials;
  const common = {
    discretization: lagrangePlugin.create(optionsFor(lagrangePlugin, { degree: flow.degree })),
    integrator: theta(flow.theta),
  };
  const law = { plugin: beaversJosephSaffman, options: { friction: flow.friction } };
  const { participants, links } = coupleDomains(
    {
      fluid: { ...common, ...flow.fluid, physics: stokes, options: { viscosity, density, ...flow.fluid.options } },
      bed: { ...common, ...flow.bed, physics: darcy, options: { storativity, conductivity, ...flow.bed.options } },
    },
    [{ between: ['fluid', 'bed'], law, transmission: robin(), strategy }],
  );
  const coupling = new Coupling(participants, links, options);
  try {
    return work({ coupling, fluid: participants[0], bed: participants[1] });
  } finally {
    coupling.dispose();
  }
}

/** The sweeps of each time step, less the last, which only confirms the residual. */
export function krylovSteps({ coupling }: Joined, step: number, steps: number): number[] {
  const counts: number[] = [];
  march(coupling, { end: steps * step, window: step, onWindow: (_, { iterations }) => counts.push(iterations - 1) });
  return counts;
}

/** Section 4.2: the error equations on two unit squares that are periodic along the interface, with no slip on it. */
export function periodicLayers(materials: Materials, cells: number): Flow {
  const layer = (y: number): Mesh => box({ min: [0, y], max: [1, y + 1], cells, periodic: [true, false] });
  return {
    materials,
    fluid: { mesh: layer(0), boundaries: { ymax: { velocity: 0 } } },
    bed: { mesh: layer(-1), boundaries: { ymin: { pressure: 0 } } },
    friction: Infinity,
    degree: 2,
    theta: 0.5,
  };
}

/** Section 4.3, with α_BJ = 1: a polynomial solution times cos t. `pressure` is the bed's. */
export function knownFlow(materials: Materials, h: number, share = 1): Flow & { readonly pressure: Coefficient } {
  const { viscosity: mu, storativity: S, conductivity: eta } = materials;
  const square = (y: number): Mesh =>
    box({ min: [0, y], max: [0.5, y + 0.5], cells: Math.round(0.5 / h), cell: 'quadrilateral' });
  const p = (x: number, y: number): number => (-x * (y - 1) + y ** 3 / 3 - y * y + y) / eta + 2 * mu * x;
  const u = [(): number => Math.sqrt(mu * eta), (x: number): number => x];
  const velocity = u.map((part) => field((x, _, t) => part(x) * Math.cos(t)));
  const force = u.map((part) => field((x, _, t) => 2 * mu * Math.cos(t) - part(x) * Math.sin(t)));
  const pressure = field((x, y, t) => p(x, y) * Math.cos(t));
  const source = field((x, y, t) => -S * p(x, y) * Math.sin(t) - 2 * (y - 1) * Math.cos(t));
  const inflow = (sign: number): object => ({ flux: field((_, y, t) => sign * (1 - y + 2 * mu * eta) * Math.cos(t)) });
  const initial = { velocity, pressure: field((x, y) => 2 * mu * (x + y - 1) + 1 / (3 * eta)) };
  return {
    materials,
    fluid: { mesh: square(1), options: { force }, boundaries: { '*': { velocity } }, initial },
    bed: {
      mesh: square(0.5),
      options: { source },
      boundaries: { ymin: { pressure }, xmin: inflow(-1), xmax: inflow(1) },
      initial: pressure,
    },
    friction: Math.sqrt(mu / eta),
    degree: 2,
    theta: share,
    pressure,
  };
}

/** Section 4.4: a unit cavity whose lid starts to move, over a bed that fills 0.4 of it. Grading is by a cosine. */
export function cavityOverBed(materials: Materials, cells: number, graded: boolean): Flow {
  const spread = (s: number): number => (graded ? (1 - Math.cos(Math.PI * s)) / 2 : s);
  const layer = (from: number, to: number): Mesh => {
    const unit = box({
      min: [0, 0],
      max: [1, 1],
      cells: [cells, Math.round(cells * (to - from))],
      cell: 'quadrilateral',
    });
    return mapNodes(unit, ([x, y]) => [spread(x), from + (to - from) * spread(y)]);
  };
  const [wall, lid] = [{ velocity: 0 }, { velocity: [field((_x, _y, t) => Math.min(2 * t, 1)), 0] }];
  return {
    materials,
    fluid: { mesh: layer(0.4, 1), boundaries: { xmin: wall, xmax: wall, ymax: lid } },
    bed: { mesh: layer(0, 0.4), boundaries: { ymin: { pressure: 0 } } },
    friction: Math.sqrt(materials.viscosity / materials.conductivity),
    degree: 3,
    theta: 0.5,
  };
}
