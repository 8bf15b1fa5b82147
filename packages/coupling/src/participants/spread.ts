// How the ranks solve one model together, each on its piece of the mesh. A state lists the piece's coefficients, and
// its ghosts always have their owners' values, so the code that takes steps need not know of the others.
import { InputError, type Communicator, type DiscreteModel, type Piece } from '@schwarzkit/core';
import type { Metric } from '@schwarzkit/iteration';
import { inEveryBody, sharedEntries } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';
import { ownershipOf, regrouped, type Ownership } from './regroup.js';

/** What a model's vectors need where they are spread over the ranks. All of it is then collective. */
export interface Spread {
  /** The free coefficients of the whole. */
  readonly unknowns: number;
  /** Does work that does not communicate. If it fails on one rank, it fails on all. */
  together<T>(work: () => T): T;
  /** The same for work that writes to a vector of all coefficients, whose ghosts are then overwritten. */
  writing(vector: Float64Array, work: () => void): void;
  /** The least and the greatest of all ranks' numbers. */
  range(low: number, high: number): readonly number[];
  readonly metric?: Metric;
  /** What to save beside the vectors of a piece, so that `regroup` can move them to other pieces. It is not collective. */
  ownership?(): Ownership;
  regroup?(saved: Parameters<typeof regrouped>[0]): unknown;
}

/** A model that each rank has all of. */
export function unspread({ free }: DiscreteModel): Spread {
  return { unknowns: free.length, together: (work) => work(), writing: (_, work) => work(), range: (...ends) => ends };
}

/** Refuses what cannot be done on a piece. `why` is a sentence. */
export function refusePiece(why: string, key?: string): never {
  throw new InputError('needs-whole-mesh', { key, message: why, hint: 'Give every rank the whole mesh.' });
}

function metricOn(numbers: Int32Array, reduce: (value: number, operation: 'sum' | 'max') => number): Metric {
  function dot(x: Float64Array, y: Float64Array, scale = 1): number {
    let sum = 0;
    for (const i of numbers) sum += (x[i] / scale) * (y[i] / scale);
    return reduce(sum, 'sum');
  }
  function norm(x: Float64Array): number {
    let own = 0;
    for (const i of numbers) own = Math.max(own, Math.abs(x[i]));
    const largest = reduce(Number.isNaN(own) ? Infinity : own, 'max');
    return largest === 0 || largest === Infinity ? largest : largest * Math.sqrt(dot(x, x, largest));
  }
  return { dot, norm };
}

/** Collective. A model on a piece, with the properties that only all the pieces together can tell. */
export function spreadOver(communicator: Communicator, own: DiscreteModel): { model: DiscreteModel; spread: Spread } {
  const { mesh, size, cellCoefficients, wholeSteps } = own;
  if (!cellCoefficients || wholeSteps) refusePiece('Its discretization cannot be cut into pieces.');
  if (!inEveryBody(mesh, communicator, !own.adrift))
    refusePiece('No single piece fixes its level or holds it in place.');
  const all = communicator.allGather({ linear: own.linear, dependencies: own.operatorDependencies });
  const agreed = {
    linear: all.every(({ linear }) => linear),
    operatorDependencies: [...new Set(all.flatMap(({ dependencies }) => dependencies))],
    floating: !inEveryBody(mesh, communicator, !own.floating),
  };

  const { owned, fill } = sharedEntries(mesh, cellCoefficients, size, communicator);
  const width = own.complex ? 2 : 1;
  const isFree = new Uint8Array(size);
  for (const coefficient of own.free) isFree[coefficient] = 1;
  function reduce(value: number, operation: 'sum' | 'max'): number {
    const values = Float64Array.of(value);
    communicator.allReduce(values, operation);
    return values[0];
  }
  const numbers = new Int32Array(width * owned.length).map((_, k) => width * owned[(k / width) | 0] + (k % width));
  const ownership = (): Ownership => ownershipOf(mesh.piece as Piece, cellCoefficients, owned, size);
  const spread: Spread = {
    unknowns: reduce(owned.filter((coefficient) => isFree[coefficient]).length, 'sum'),
    together: (work) => collectively(communicator, work),
    writing(vector, work) {
      collectively(communicator, work);
      fill(vector, width);
    },
    range: (low, high) => [-reduce(-low, 'max'), reduce(high, 'max')],
    metric: metricOn(numbers, reduce),
    ownership,
    regroup: (saved) => regrouped(saved, { ...ownership(), fill, width }, communicator),
  };
  // Copying the model would evaluate its lazy members.
  return { model: Object.setPrototypeOf(agreed, own) as DiscreteModel, spread };
}
