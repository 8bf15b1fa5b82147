// Collectives on plain data. None has a rank talk to more than log₂ P others, unless it has something to tell them.
import type { Communicator, Parcel } from '@schwarzkit/core';
import { pack, unpack } from './packing.js';

type Link = Pick<Communicator, 'rank' | 'size' | 'exchange'>;

const filled = (parcels: readonly Parcel[]): Parcel[] => parcels.filter(({ data }) => data.length > 0);

/** An exchange in which the receivers do not know the lengths. */
function exchangeUnsized(link: Link, sends: readonly Parcel[], sources: readonly number[]): Float64Array[] {
  const lengths = sources.map((rank) => ({ rank, data: new Float64Array(1) }));
  link.exchange(
    sends.map(({ rank, data }) => ({ rank, data: Float64Array.of(data.length) })),
    lengths,
  );
  const receives = lengths.map(({ rank, data }) => ({ rank, data: new Float64Array(data[0]) }));
  link.exchange(filled(sends), filled(receives));
  return receives.map(({ data }) => data);
}

/**
 * Swaps plain data between ranks that know whom they will hear from, and returns what `sources` sent, in their order.
 * No other rank takes part. For set-up: it allocates.
 */
export function exchangeValues<T>(
  link: Link,
  outgoing: readonly { readonly rank: number; readonly value: T }[],
  sources: readonly number[],
): T[] {
  const sends = outgoing.map(({ rank, value }) => ({ rank, data: pack(value) }));
  return exchangeUnsized(link, sends, sources).map((data) => unpack(data) as T);
}

/** Tells each rank what is coming. A notice (from, to, length) hops by the bits of the distance that is left to go. */
function announce(link: Link, sends: readonly Parcel[]): Parcel[] {
  const { rank: self, size } = link;
  let held = sends.map(({ rank, data }) => [self, rank, data.length]);
  for (let bit = 1; bit < size; bit <<= 1) {
    const hops = ([, to]: number[]): boolean => (((to - self + size) % size) & bit) !== 0;
    const leaving = { rank: (self + bit) % size, data: Float64Array.from(held.filter(hops).flat()) };
    const [arrived] = exchangeUnsized(link, [leaving], [(self - bit + size) % size]);
    held = held.filter((notice) => !hops(notice));
    for (let k = 0; k < arrived.length; k += 3) held.push([arrived[k], arrived[k + 1], arrived[k + 2]]);
  }
  return held.map(([rank, , length]) => ({ rank: rank | 0, data: new Float64Array(length) }));
}

export function allToAll<T>(link: Link, outgoing: readonly (T | undefined)[]): (T | undefined)[] {
  const sends: Parcel[] = [];
  outgoing.forEach((value, rank) => {
    if (value !== undefined && rank !== link.rank && rank < link.size) sends.push({ rank, data: pack(value) });
  });
  const receives = announce(link, sends);
  link.exchange(sends, receives);

  const incoming = new Array<T | undefined>(link.size).fill(undefined);
  incoming[link.rank] = outgoing[link.rank];
  for (const { rank, data } of receives) incoming[rank] = unpack(data) as T;
  return incoming;
}

/** Bruck's algorithm: each rank holds the values of a run that starts with itself, and doubles it in each round. */
export function allGather<T>(link: Link, value: T): T[] {
  const { rank, size } = link;
  let run = [value];
  for (let bit = 1; bit < size; bit <<= 1) {
    const leaving = { rank: (rank - bit + size) % size, value: run.slice(0, size - bit) };
    run = run.concat(exchangeValues(link, [leaving], [(rank + bit) % size])[0]);
  }
  return run.slice(size - rank).concat(run.slice(0, size - rank));
}

/** A rank's place in the binomial tree on `root`. The nearest child comes first. */
function treeAround({ rank, size }: Link, root: number): { parent?: number; children: number[] } {
  const place = (rank - root + size) % size;
  const children: number[] = [];
  for (let bit = 1; (place & bit) === 0 && place + bit < size; bit <<= 1) children.push((rank + bit) % size);
  return { parent: place === 0 ? undefined : ((place & (place - 1)) + root) % size, children };
}

export function gather<T>(link: Link, value: T, root: number): T[] | undefined {
  const { parent, children } = treeAround(link, root);
  const run = [value].concat(...exchangeValues<T[]>(link, [], children));
  if (parent === undefined) return run.slice(link.size - root).concat(run.slice(0, link.size - root));
  exchangeValues(link, [{ rank: parent, value: run }], []);
  return undefined;
}

export function broadcast<T>(link: Link, value: T | undefined, root: number): T {
  if (link.size === 1) return value as T;
  const { parent, children } = treeAround(link, root);
  const [data] = parent === undefined ? [pack(value)] : exchangeUnsized(link, [], [parent]);
  const sends = children.toReversed().map((rank) => ({ rank, data }));
  exchangeUnsized(link, sends, []);
  return (parent === undefined ? value : unpack(data)) as T;
}
