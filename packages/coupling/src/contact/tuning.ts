import {
  frozenModel,
  type Complex,
  type Condition,
  type FrozenModel,
  type InterfaceSide,
  type ParameterStrategy,
  type Relation,
  type Transmission,
} from '@schwarzkit/core';
import { predictedContraction, twoSidedMinMax, type TwoSides } from '@schwarzkit/iteration';
import type { Participant, Port, TimeGrid } from '../participants/participant.js';

export type Pair<T> = readonly [T, T];

export const both = <T>(make: (side: 0 | 1) => T): Pair<T> => [make(0), make(1)];

/** One side of a contact, as far as its parameters depend on it. */
export interface TunedSide {
  readonly participant: Participant;
  readonly port: Port;
  readonly grid?: TimeGrid;
  /** A typical value of the law's relation. */
  readonly relation: Relation;
}

export interface Tuning {
  readonly conditions: Pair<Condition>;
  readonly sides: Pair<InterfaceSide>;
  readonly predictedContraction?: number;
}

const size = ({ re, im }: Complex): number => Math.hypot(re, im);

/** The other side answers a trace u′ with the flux σ u′. Through the law, this side then gets −(c + d σ) / (a + b σ) u. */
function feltThrough([a, b, c, d]: Relation, other: FrozenModel): FrozenModel {
  if (b === 0 && c === 0 && a === -d) return other;
  return {
    ...other,
    symbol(k, omega) {
      const { re, im } = other.symbol(k, omega);
      const [x, y, u, v] = [-(c + d * re), -d * im, a + b * re, b * im];
      if (u === 0 && v === 0) return { re: Infinity, im: 0 };
      return { re: (x * u + y * v) / (u * u + v * v), im: (y * u - x * v) / (u * u + v * v) };
    },
  };
}

function extentOf({ space: { surface } }: Port): number {
  const { coordinates } = surface.mesh;
  const range = (axis: number): number => {
    const values = coordinates.filter((_, k) => k % 3 === axis);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  };
  return Math.hypot(range(0), range(1), range(2));
}

/** The spacing of a port's nodes on a contact of this measure. */
function spacingOf({ space: { surface, degree } }: Port, measure: number): number {
  const { dimension, elements } = surface.mesh;
  const cells = elements[dimension].types.reduce((sum, code) => sum + (code === 2 || code === 9 ? 0.5 : 1), 0);
  return (measure / cells) ** (1 / dimension) / Math.max(degree, 1);
}

/**
 * The wavenumber, times the spacing, whose symbol is the discrete model's response to the port's roughest mode. It is
 * exact for linear elements on squares, and follows the trace inequality to other degrees. Nyquist's π is too low.
 */
function sharpest({ space: { degree } }: Port): number {
  return (Math.SQRT2 * (degree + 1) * (degree + 2)) / Math.max(degree, 1);
}

/**
 * The sides as a transmission condition sees them. The band runs from the longest wave on the contact to the shortest
 * that both meshes carry. Where nothing pins the trace it can be constant, and then feels the domains' length instead.
 * A window of one step is a steady problem with more reaction, and a longer one has a band of frequencies.
 */
function describe(given: Pair<TunedSide>, measure: number, overlap: number): TwoSides {
  const atPoint = given[0].port.space.surface.mesh.dimension === 0;
  const lengths = given.map(({ participant, port }) => participant.diameter ?? (atPoint ? 1 : extentOf(port)));
  const spacings = given.map(({ port }, s) => (atPoint ? lengths[s] : spacingOf(port, measure)));
  const pinned = !atPoint && given.some(({ port }) => port.held?.includes(1));
  const along = Math.PI / Math.min(...given.map(({ port }) => extentOf(port)));
  const min = pinned ? along : Math.min(along, 1 / Math.sqrt(lengths[0] * lengths[1]));
  const wavenumbers = {
    min,
    max: atPoint ? min : Math.max(min, Math.min(...given.map(({ port }, s) => sharpest(port) / spacings[s]))),
  };

  const steps = given.map(({ grid }) => grid && grid.steps[1] - grid.steps[0]);
  const most = Math.max(...given.map(({ grid }) => (grid?.steps.length ?? 0) - 1));
  const finest = Math.min(...steps.map((step) => step ?? Infinity));
  const frequencies = most > 1 ? { min: Math.PI / (most * finest), max: Math.PI / finest } : undefined;
  const models = given.map(({ port, grid }, s) => {
    // Complex models may damp no real frequency at all, so theirs are weighted by exp(−t / T) over a window T.
    const weighting = given[s].participant.complex && frequencies ? 1 / (most * finest) : 0;
    const shift = grid && !frequencies ? 1 / ((grid.samples[0].at || 1) * (steps[s] as number)) : weighting;
    return port.frozen?.(shift) ?? frozenModel({ reaction: shift });
  });
  const domains = given.map(({ participant: { name, floating = false }, grid }) => ({
    name,
    floating: floating && !grid,
  }));

  const sides = both((s): InterfaceSide => ({
    index: s,
    complex: given[s].participant.complex ?? false,
    meshSize: spacings[s],
    overlap,
    subdomainSize: lengths[s],
    timeStep: steps[s],
    wavenumbers,
    frequencies,
    domains: { own: domains[s], other: domains[1 - s] },
    beyond: given[s].relation[0] === 0 ? undefined : models[1 - s],
    own: models[s],
    other: feltThrough(given[s].relation, models[1 - s]),
  }));
  const gain = (k: number, omega: number): number =>
    given.reduce((product, { relation: [a, b] }, s) => {
      const { re, im } = models[1 - s].symbol(k, omega);
      return product * Math.hypot(a + b * re, b * im);
    }, 1);
  return { sides, gain };
}

/** The most by which a side that feeds an outflow lets the other's symbol outweigh its own. */
const STIFFEST = 1e4;

/**
 * A side's flux is g − Λ u, and loses as many digits as Λ outweighs its own symbol. That matters where the flux becomes
 * the other side's velocity, as under a tight porous bed. So that side is tuned as if it felt less, and ρ stays small.
 */
function keepingDigits({ sides, gain }: TwoSides, given: Pair<TunedSide>): TwoSides {
  const softened = ({ own, other }: InterfaceSide): FrozenModel => ({
    ...other,
    symbol(k, omega) {
      const felt = other.symbol(k, omega);
      const most = STIFFEST * size(own.symbol(k, omega));
      return size(felt) > most ? { re: most, im: 0 } : felt;
    },
  });
  return {
    gain,
    sides: both((s) => (given[1 - s].port.outflow ? { ...sides[s], other: softened(sides[s]) } : sides[s])),
  };
}

/** Asks a transmission for both conditions, with what it leaves free tuned by `strategy`, or else by min-max on both. */
export function tune(
  transmission: Transmission,
  strategy: ParameterStrategy | undefined,
  given: Pair<TunedSide>,
  measure: number,
  overlap = 0,
): Tuning {
  const described = describe(given, measure, overlap);
  const { sides } = described;
  const values = strategy
    ? both((s) => strategy(transmission, sides[s]))
    : twoSidedMinMax(transmission, keepingDigits(described, given));
  const conditions = both((s) => transmission.condition(sides[s], values[s]));
  return { conditions, sides, predictedContraction: predictedContraction(conditions, described) };
}

/** The flux per unit of trace that a side's datum stands for, on the longest wave. Dividing by it gives a trace. */
export function stiffnessOf(condition: Condition, { wavenumbers, frequencies, other }: InterfaceSide): number {
  const omega = frequencies?.min ?? 0;
  const own = 'form' in condition ? (condition.symbol?.(wavenumbers.min, omega) ?? 0) : 0;
  return Math.max(typeof own === 'number' ? Math.abs(own) : size(own), size(other.symbol(wavenumbers.min, omega))) || 1;
}
