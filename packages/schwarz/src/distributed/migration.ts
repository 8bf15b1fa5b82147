import type { SparseMatrix } from '@schwarzkit/core';
import { onAllRanks } from './context.js';
import { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { concatenate, offsetsOf, pick, range } from './indices.js';
import { pickRows, relabelColumns, stackRows } from './rows.js';

type Numbers = Int32Array | Float64Array;

/** A way to carry data that belongs to the entries of a vector from one distribution to another. All is collective. */
export interface Migration {
  readonly to: Distribution;
  /** Each entry has `width` numbers. The result is a new array. */
  forward<T extends Numbers>(values: T, width?: number): T;
  backward(values: Float64Array, width?: number): Float64Array;
  /** The rows of a square matrix, with its columns renumbered to match. */
  rows(block: SparseMatrix): SparseMatrix;
}

function place(values: Float64Array, positions: Int32Array, width: number, target: Float64Array): Float64Array {
  for (let k = 0; k < positions.length; k++) {
    for (let c = 0; c < width; c++) target[width * positions[k] + c] = values[width * k + c];
  }
  return target;
}

/** The positions that go to each rank, for the ranks that get any. */
function departures(rankOf: Int32Array): Map<number, Int32Array> {
  const lists = new Map<number, number[]>();
  rankOf.forEach((rank, i) => (lists.get(rank) ?? lists.set(rank, []).get(rank))?.push(i));
  return new Map(Array.from(lists, ([rank, list]) => [rank, Int32Array.from(list)]));
}

function moving(from: Distribution, rankOf: Int32Array, keys?: Int32Array): Migration {
  const { communicator } = from;
  const leaving = departures(rankOf);
  function send<T>(wrap: (positions: Int32Array) => T): { rank: number; parcel: T }[] {
    const outgoing: T[] = [];
    for (const [rank, positions] of leaving) outgoing[rank] = wrap(positions);
    return communicator.allToAll(outgoing).flatMap((parcel, rank) => (parcel === undefined ? [] : [{ rank, parcel }]));
  }
  const parcels = <T>(wrap: (positions: Int32Array) => T): T[] => send(wrap).map(({ parcel }) => parcel);

  const senders = send((positions) => positions.length);
  const offsets = offsetsOf(senders.map(({ parcel }) => parcel));
  const to = Distribution.of(communicator, offsets[senders.length]);
  /** For each new position, its place among the arrivals. */
  const order = range(to.size);
  if (keys) {
    const arrived = concatenate(
      Int32Array,
      parcels((positions) => pick(keys, positions)),
    );
    order.sort((a, b) => arrived[a] - arrived[b]);
  }

  function backward(values: Float64Array, width = 1): Float64Array {
    const arrivals = place(values, order, width, new Float64Array(values.length));
    const outgoing: Float64Array[] = [];
    senders.forEach(({ rank }, k) => (outgoing[rank] = arrivals.subarray(width * offsets[k], width * offsets[k + 1])));
    const incoming = communicator.allToAll(outgoing);
    const result = new Float64Array(width * from.size);
    for (const [rank, positions] of leaving) place(incoming[rank] as Float64Array, positions, width, result);
    return result;
  }

  return {
    to,
    backward,
    forward<T extends Numbers>(values: T, width = 1): T {
      const pieces = parcels((positions) => pick(values, positions, width));
      return pick(concatenate(values.constructor as new (length: number) => T, pieces), order, width);
    },
    rows(block) {
      const halo = new Halo(from, from.ghostsOf(block.index));
      const numbers = halo.extend(backward(Float64Array.from(range(to.size, to.first))));
      const renumber = (column: number): number => numbers[halo.position(column)];
      const pieces = parcels((positions) => relabelColumns(pickRows(block, positions), to.total, renumber));
      const arrived = stackRows(pieces, block);
      return keys ? pickRows(arrived, order) : arrived;
    },
  };
}

/**
 * Collective. Sends each of this rank's entries to `rankOf` it. On a rank they ascend by their `keys`, or keep the
 * order that they had. Without either, nothing moves.
 */
export function migration(from: Distribution, rankOf?: Int32Array, keys?: Int32Array): Migration {
  const { communicator } = from;
  const stays = (rank: number): boolean => rank === communicator.rank;
  if (rankOf && (keys || !onAllRanks(communicator, rankOf.every(stays)))) return moving(from, rankOf, keys);
  return {
    to: from,
    forward: <T extends Numbers>(values: T) => values.slice() as T,
    backward: (values) => values.slice(),
    rows: (block) => block,
  };
}
