// Where a step takes each node. In between, the map is linear on each simplex, as the velocity is.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Channel } from './channel.js';
import { place } from './simplices.js';
import { CLOSED, Walker } from './walker.js';

/** By node, what a `Walker` knows at the end of its path. */
export interface FlowMap {
  readonly positions: Float64Array;
  readonly shifts: Float64Array;
  readonly simplices: Int32Array;
  /** Four to a node. */
  readonly lambdas: Float64Array;
  readonly exits: Int32Array;
  readonly deflected: Uint8Array;
}

/** A step that folds the map: the longest that does not, and the simplex that is the first to fold. */
export interface Fold {
  readonly safe: number;
  readonly simplex: number;
}

/** A way to follow the characteristics of nodal velocities. */
export interface Tracing {
  /** The fraction of the step at which the velocity is taken. */
  readonly at: number;
  trace(channel: Channel, velocities: Float64Array, step: number): FlowMap | Fold;
}

function mapBy({ nodes, same }: Channel, walker: Walker, walk: (node: number) => void): FlowMap {
  const count = same.length;
  const map = {
    positions: new Float64Array(3 * count),
    shifts: new Float64Array(3 * count),
    simplices: new Int32Array(count).fill(-1),
    lambdas: new Float64Array(4 * count),
    exits: new Int32Array(count).fill(CLOSED),
    deflected: new Uint8Array(count),
  };
  const position = new Float64Array(3);
  nodes.forEach((node, entry) => {
    if (map.simplices[node] >= 0) return;
    walker.start(entry);
    walk(node);
    walker.position(position);
    map.positions.set(position, 3 * node);
    map.shifts.set(walker.shift, 3 * node);
    map.simplices[node] = walker.simplex;
    map.lambdas.set(walker.lambda, 4 * node);
    map.exits[node] = walker.exit;
    map.deflected[node] = Number(walker.deflected);
  });
  return map;
}

/** Visits ∇v on each simplex, by rows of three, with its Frobenius norm. */
function forEachGradient(
  { size, nodes, cellOf, gradients }: Channel,
  velocities: Float64Array,
  visit: (gradient: Float64Array, norm: number, simplex: number) => void,
): void {
  const gradient = new Float64Array(9);
  for (let s = 0; s < cellOf.length; s++) {
    let square = 0;
    for (let n = 0; n < 9; n++) {
      gradient[n] = 0;
      for (let entry = size * s; entry < size * (s + 1); entry++) {
        gradient[n] += velocities[3 * nodes[entry] + Math.floor(n / 3)] * gradients[3 * entry + (n % 3)];
      }
      square += gradient[n] ** 2;
    }
    visit(gradient, Math.sqrt(square), s);
  }
}

/** Rounding splits a multiple eigenvalue by up to this share. */
const NEARLY_REAL = 1e-4;

/**
 * The foot of x is X = x − dt v(x), with v at the step's end (Rui and Tabata, J. Sci. Comput. 43 (2010), 416-432).
 * Its Jacobian det(I − dt ∇v) first vanishes where dt is the inverse of a real eigenvalue of ∇v.
 */
const euler: Tracing = {
  at: 1,
  trace(channel, velocities, step) {
    let fold: Fold | undefined;
    forEachGradient(channel, velocities, (gradient, norm, simplex) => {
      if (step * norm < 1) return;
      const values = new EigenvalueDecomposition(Matrix.from1DArray(3, 3, Array.from(gradient)));
      values.realEigenvalues.forEach((rate, k) => {
        const real = Math.abs(values.imaginaryEigenvalues[k]) <= NEARLY_REAL * rate;
        if (real && rate * (fold?.safe ?? step) >= 1 - 1e-9) fold = { safe: 1 / rate, simplex };
      });
    });
    if (fold) return fold;
    // To invert X is to walk, in the mesh of the feet, from a node's foot back to the node.
    const feet = channel.mesh.coordinates.map((x, i) => x - step * velocities[i]);
    const walker = new Walker(channel, place(channel, feet), channel.openingAt);
    return mapBy(channel, walker, (node) => walker.move(step, velocities.subarray(3 * node)));
  },
};

/** A part of a step strains or turns a simplex by no more than this. */
const MOST_STRAIN = 0.25;
const MOST_PARTS = 1000;
/** Each slope of the classical Runge-Kutta method: how far along the one before it is taken, and its weight. */
const STAGES = [0, 0.5, 0.5, 1];
const WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

function follow(channel: Channel, velocities: Float64Array, step: number): FlowMap {
  let steepest = 0;
  forEachGradient(channel, velocities, (_, norm) => (steepest = Math.max(steepest, norm)));
  const parts = Math.min(MOST_PARTS, Math.max(1, Math.ceil((step * steepest) / MOST_STRAIN)));
  const [walker, scout] = [0, 1].map(() => new Walker(channel, channel, channel.openingAt));
  const [slope, mean] = [new Float64Array(3), new Float64Array(3)];
  return mapBy(channel, walker, () => {
    for (let part = 0; part < parts; part++) {
      mean.fill(0);
      for (let stage = 0; stage < STAGES.length; stage++) {
        scout.join(walker);
        if (stage > 0) scout.move((STAGES[stage] * step) / parts, slope);
        scout.interpolate(velocities, slope);
        for (let i = 0; i < 3; i++) mean[i] += WEIGHTS[stage] * slope[i];
      }
      walker.move(step / parts, mean);
    }
  });
}

/** A simplex that the map turns inside out, or −1. Outside the mesh the velocity is only a guess, and does not count. */
function invertedBy(channel: Channel, { positions, deflected }: FlowMap): number {
  const { size, nodes, determinants } = channel;
  const strayed = (s: number): boolean => nodes.subarray(size * s, size * (s + 1)).some((node) => deflected[node]);
  return place(channel, positions).determinants.findIndex((moved, s) => moved / determinants[s] < -1e-9 && !strayed(s));
}

/** The paths of the velocity at the step's middle. Those never cross, but straight simplices between them can fold. */
const rungeKutta: Tracing = {
  at: 0.5,
  trace(channel, velocities, step) {
    const map = follow(channel, velocities, step);
    let simplex = invertedBy(channel, map);
    if (simplex < 0) return map;
    let [safe, folding] = [0, step];
    while (folding - safe > 1e-3 * folding) {
      const trial = (safe + folding) / 2;
      const found = invertedBy(channel, follow(channel, velocities, trial));
      if (found < 0) safe = trial;
      else [folding, simplex] = [trial, found];
    }
    return { safe, simplex };
  },
};

export const TRACINGS = { euler, 'runge-kutta': rungeKutta };
