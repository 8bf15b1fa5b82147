// Moves what pieces saved onto the pieces of another number of ranks. A coefficient is known by the first cell of the
// whole that has it, and its place in that cell's list. Each name has a home rank, where old and new owners meet.
import type { Adjacency, Communicator, Piece } from '@schwarzkit/core';
import type { SharedEntries } from '@schwarzkit/mesh';

/** No cell has more coefficients. */
const PLACES = 2 ** 16;

/** The coefficients that a piece owns, their names, and how many it has with its ghosts. */
export interface Ownership {
  readonly owned: Int32Array;
  readonly names: Float64Array;
  readonly size: number;
}

export function ownershipOf({ cells }: Piece, { start, index }: Adjacency, owned: Int32Array, size: number): Ownership {
  const names = new Float64Array(size);
  for (let cell = cells.length - 1; cell >= 0; cell--) {
    for (let at = start[cell]; at < start[cell + 1]; at++) names[index[at]] = PLACES * cells[cell] + at - start[cell];
  }
  return { owned, size, names: Float64Array.from(owned, (coefficient) => names[coefficient]) };
}

/** A copy of plain data in which `change` has replaced each leaf that it gives a value for, in a fixed order. */
function replacing(data: unknown, change: (leaf: unknown) => unknown): unknown {
  const changed = change(data);
  if (changed !== undefined || typeof data !== 'object' || data === null || ArrayBuffer.isView(data))
    return changed ?? data;
  if (Array.isArray(data)) return data.map((entry) => replacing(entry, change));
  return Object.fromEntries(Object.entries(data).map(([key, entry]) => [key, replacing(entry, change)]));
}

const STATE = '#state';

/** Collective. Some plain data in which every vector of a state's length is now on this piece. Rank 0 must pass some. */
export function regrouped(
  saved: readonly { readonly data: unknown; readonly ownership: Ownership }[],
  here: Ownership & Pick<SharedEntries, 'fill'> & { readonly width: number },
  communicator: Communicator,
): unknown {
  const { width } = here;
  const homeOf = (name: number): number => Math.floor(name / PLACES) % communicator.size;
  const old = saved.map(({ data, ownership }) => {
    const vectors: Float64Array[] = [];
    const isState = (leaf: unknown): leaf is Float64Array =>
      leaf instanceof Float64Array && leaf.length === width * ownership.size;
    return {
      ...ownership,
      vectors,
      outline: replacing(data, (leaf) => (isState(leaf) && vectors.push(leaf) ? STATE : undefined)),
    };
  });
  const { outline, count } = communicator.broadcast(
    old.map(({ outline, vectors }) => ({ outline, count: vectors.length })).at(0),
  );

  // A record is a name, and then its numbers in each vector.
  const stride = 1 + count * width;
  const records: number[][] = [];
  for (const { owned, names, vectors } of old) {
    names.forEach((name, k) => {
      const record = (records[homeOf(name)] ??= []);
      record.push(name);
      for (const vector of vectors) for (let c = 0; c < width; c++) record.push(vector[width * owned[k] + c]);
    });
  }
  const kept = new Map<number, Float64Array>();
  for (const list of communicator.allToAll(records.map((numbers) => Float64Array.from(numbers)))) {
    for (let at = 0; list && at < list.length; at += stride) kept.set(list[at], list.subarray(at + 1, at + stride));
  }

  const wanted: number[][] = [];
  here.names.forEach((name, k) => (wanted[homeOf(name)] ??= []).push(k));
  const asked = communicator.allToAll(wanted.map((some) => Float64Array.from(some, (k) => here.names[k])));
  const answers = communicator.allToAll(
    asked.map((names) => {
      if (!names) return undefined;
      const values = new Float64Array((stride - 1) * names.length);
      names.forEach((name, k) => values.set(kept.get(name) as Float64Array, (stride - 1) * k));
      return values;
    }),
  ) as Float64Array[];

  let v = 0;
  return replacing(outline, (leaf) => {
    if (leaf !== STATE) return undefined;
    const vector = new Float64Array(width * here.size);
    wanted.forEach((some, rank) =>
      some.forEach((k, n) => {
        for (let c = 0; c < width; c++) vector[width * here.owned[k] + c] = answers[rank][width * (count * n + v) + c];
      }),
    );
    here.fill(vector, width);
    v++;
    return vector;
  });
}
