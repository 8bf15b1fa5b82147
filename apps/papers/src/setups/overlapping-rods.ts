import { configureTransmission, defineResponseTransmission, optionsFor, type Transmission } from '@schwarzkit/core';
import { coupleDomains, Coupling, type DomainSettings, type LocalSweeps, type Sweep } from '@schwarzkit/coupling';
import { finiteDifferencePlugin } from '@schwarzkit/discretization';
import { fromDense } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';
import { continuity, diffusion } from '@schwarzkit/physics';
import { backwardEuler } from '@schwarzkit/time-integrators';
import { schur, schurPlugin } from '@schwarzkit/transmission-algebraic';
import type { Equations } from '../data/dong-tang-liu.js';

/** Two grids on (−1, 1) that share a cell, with their nodes and their step over their spacing. */
export interface Rods {
  readonly equations: Equations;
  readonly nodes?: readonly [number, number];
  readonly ratio?: number;
}

/** The nodal values on each grid. */
export type Level = readonly Float64Array[];

/** One step, to study. */
export interface RodStep {
  /** Both sides at once, as a map on what they exchange. */
  readonly sweep: Sweep;
  /** What the sides last solved. */
  readonly level: () => Level;
}

/** The exchange u − X u′ of each side, with X made from the exact one. Zero exchanges plain values. */
export function exchanging(choose: (exact: number, side: 0 | 1) => number): Transmission {
  return configureTransmission(
    defineResponseTransmission({
      ...{ name: 'given', contract: 1, description: 'Parameters of its caller.', options: schurPlugin.options },
      create: () => ({
        condition: ({ values }, { index }) => ({ matrix: fromDense([[choose(values[0] ?? 0, index)]]) }),
      }),
    }),
  );
}

function gridsOf({ nodes: [I, J] = [40, 80] }: Rods): { dx: number; starts: number[]; counts: number[] } {
  const dx = 2 / (I + J - 3);
  return { dx, starts: [-1, -1 + (I - 2) * dx], counts: [I, J] };
}

export const stepOf = (rods: Rods): number => (rods.ratio ?? 1) * gridsOf(rods).dx;

/** Does some work with the step from a level, which also freezes Burgers' velocity. Default level: −sin πx. */
export function onStep<T>(
  rods: Rods,
  {
    from,
    transmission = exchanging(() => 0),
    sweeps,
  }: { from?: Level; transmission?: Transmission; sweeps?: LocalSweeps },
  work: (step: RodStep) => T,
): T {
  const { dx, starts, counts } = gridsOf(rods);
  const side = (s: number): DomainSettings => {
    const old = (x: Float64Array): number =>
      from?.[s][Math.round((x[0] - starts[s]) / dx)] ?? -Math.sin(Math.PI * x[0]);
    const { a = old, b, c } = rods.equations[s];
    return {
      mesh: box({ min: [starts[s]], max: [starts[s] + (counts[s] - 1) * dx], cells: counts[s] - 1 }),
      ...{ physics: diffusion, options: { velocity: [a], diffusivity: b, reaction: c }, initial: old, sweeps },
      boundaries: { [s === 0 ? 'xmin' : 'xmax']: { dirichlet: 0 } },
      discretization: finiteDifferencePlugin.create(optionsFor(finiteDifferencePlugin)),
      integrator: backwardEuler(),
    };
  };
  const { participants, links } = coupleDomains({ left: side(0), right: side(1) }, [
    { between: ['left', 'right'], law: { plugin: continuity }, transmission },
  ]);
  const coupling = new Coupling(participants, links);
  try {
    const sweep = coupling.sweep('parallel', { start: 0, end: stepOf(rods) });
    return work({ sweep, level: () => participants.map(({ steps }) => steps[0].state) });
  } finally {
    coupling.dispose();
  }
}

/** The levels that plain iteration visits, from the old one. */
export function* iterates({ sweep, level }: RodStep): Generator<Level, never> {
  for (let x = sweep.start; ;) {
    sweep.apply(x, (x = new Float64Array(x.length)));
    yield level();
  }
}

/** The m-th of them. */
export function iterate(step: RodStep, m: number): Level {
  const levels = iterates(step);
  for (let k = 1; k < m; k++) levels.next();
  return levels.next().value;
}

/** The levels from the first step on. */
export function levelsOf(rods: Rods, steps: number): Level[] {
  const levels: Level[] = [];
  while (levels.length < steps)
    levels.push(onStep(rods, { from: levels.at(-1), transmission: schur() }, (step) => iterate(step, 2)));
  return levels;
}
