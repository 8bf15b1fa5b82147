import type { Facets, SparseMatrix } from '@schwarzkit/core';
import { product } from '@schwarzkit/linalg';
import { locator, type Location } from '@schwarzkit/mesh';
import type { Channel } from '../engine/link.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import { distanceTo, joined } from './geometry.js';

/** A point may lie this far outside a mesh, as a share of a cell: two polygons for one curved wall differ. */
export const OUTSIDE = 0.25;
/** Distances below this share of a domain's diameter are rounding. */
const ROUNDING = 1e-9;

/** A model whose first field is sampled at points of another mesh. */
export class Donor {
  /** The distance from a point to where the donor is itself fed. The farther, the more its value is worth. */
  readonly depth: ReturnType<typeof distanceTo>;
  /** The distance to the part of that which the receiver feeds. */
  readonly toRim: ReturnType<typeof distanceTo>;
  /** Whether every point asked for so far was a node. */
  atNodes = true;
  private readonly locate: ReturnType<typeof locator>;
  private readonly free: Uint8Array;

  constructor(
    readonly participant: ModelParticipant,
    rim: Facets = joined([]),
    fed: Facets = rim,
  ) {
    const { mesh, size, free } = participant.model;
    this.locate = locator(mesh, { tolerance: OUTSIDE });
    this.depth = distanceTo(mesh, fed);
    this.toRim = distanceTo(mesh, rim);
    this.free = new Uint8Array(size);
    for (const coefficient of free) this.free[coefficient] = 1;
  }

  /** Where a point lies. It may be just beyond a wall, but not beyond where the donor is fed. */
  find(x: Float64Array): Location | undefined {
    const found = this.locate(x);
    const rounding = ROUNDING * this.participant.diameter;
    return !found || found.distance <= rounding || this.depth(x, OUTSIDE) > found.distance + rounding
      ? found
      : undefined;
  }

  isOnRim(x: Float64Array): boolean {
    return this.toRim(x, OUTSIDE) <= ROUNDING * this.participant.diameter;
  }

  /** Whether its own boundary conditions fix a component at a place. */
  holds({ cell, reference }: Location, component: number): boolean {
    const { start, index } = this.participant.model.sample({ cells: Int32Array.of(cell), reference });
    return index.subarray(start[component], start[component + 1]).every((coefficient) => !this.free[coefficient]);
  }

  /** The matrix that takes its state to what `picks` selects of the field at some places. Those must have been found. */
  sampling(places: readonly (Location | undefined)[], picks: SparseMatrix): SparseMatrix {
    const cells = Int32Array.from(places, (place) => place?.cell ?? 0);
    const reference = new Float64Array(3 * places.length);
    places.forEach((place, k) => place && reference.set(place.reference, 3 * k));
    return product(picks, this.participant.model.sample({ cells, reference }));
  }

  /** Opens a port that gives out `sampling` times the state, and returns the channel that brings that to a receiver. */
  channel(receiver: ModelParticipant, port: string, sampling: SparseMatrix): Channel {
    const { participant } = this;
    const outlet = `${port}#values`;
    participant.open(outlet, sampling);
    const { rows, start, values } = sampling;
    this.atNodes &&= start.subarray(0, rows).every((first, row) => isUnit(values.subarray(first, start[row + 1])));
    return {
      to: receiver.name,
      port,
      quantity: receiver.model.fields[0].name,
      sources: [{ from: participant.name, port: outlet, map: ({ trace }) => trace.slice() }],
      weights: () => new Float64Array((receiver.complex ? 2 : 1) * rows).fill(rows ** -0.5),
    };
  }
}

const isUnit = (weights: Float64Array): boolean => weights.filter((weight) => Math.abs(weight) > 1e-6).length <= 1;
