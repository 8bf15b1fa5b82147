import { InputError, type Adjacency, type Communicator, type Mesh, type Parcel, type Piece } from '@schwarzkit/core';
import { positionsWhere, range } from '../structure/elements.js';
import { positionIn } from './restrict.js';

/**
 * Things that the cells of a piece list, such as unknowns or coefficients, matched with those of the other pieces.
 * Each belongs to the lowest part that touches it, and so to one rank; on the others it is a ghost.
 */
export interface SharedEntries {
  /** The ascending entries that this rank owns. */
  readonly owned: Int32Array;
  /** The lowest part that touches each entry. */
  readonly partOf: Int32Array;
  /**
   * Each entry's number in the whole, where those of rank r run from `offsets[r]` in that rank's order. It is −1 for
   * some that only the last layer of cells has, and that the whole may lack: the piece cannot see what holds them.
   */
  readonly numbers: Float64Array;
  /** One for each rank, and then the total. */
  readonly offsets: Float64Array;
  /** Collective, among neighbours. Overwrites the ghosts, `width` numbers each, with their owners' values. */
  readonly fill: (values: Float64Array, width?: number) => void;
}

/** Some entries or cells here, and the rank that they are traded with. */
interface Link {
  readonly rank: number;
  readonly items: Int32Array;
}

/** Throws unless the mesh is a piece. */
export function pieceIn({ piece }: Mesh): Piece {
  if (piece) return piece;
  throw new InputError('bad-argument', { key: 'mesh', message: 'It is a whole mesh, not a piece of one.' });
}

/** Collective. Tells the owners which items are wanted, by `nameOf`, and learns what is wanted here, by `itemOf`. */
function link(
  communicator: Communicator,
  ghosts: Int32Array,
  ownerOf: (item: number) => number,
  nameOf: (item: number) => number,
  itemOf: (name: number) => number,
): { wanted: Link[]; asked: Link[] } {
  const byRank: number[][] = [];
  for (const item of ghosts) (byRank[ownerOf(item)] ??= []).push(item);
  const names = communicator.allToAll(byRank.map((items) => Float64Array.from(items, nameOf)));
  return {
    wanted: byRank.flatMap((items, rank) => ({ rank, items: Int32Array.from(items) })),
    asked: names.flatMap((list, rank) => (list ? { rank, items: Int32Array.from(list, itemOf) } : [])),
  };
}

function filler(communicator: Communicator, { wanted, asked }: ReturnType<typeof link>): SharedEntries['fill'] {
  const buffers: Parcel[][][] = [];
  return (values, width = 1) => {
    const [sends, receives] = (buffers[width] ??= [asked, wanted].map((links) =>
      links.map(({ rank, items }) => ({ rank, data: new Float64Array(width * items.length) })),
    ));
    for (let n = 0; n < asked.length; n++) {
      const [{ items }, { data }] = [asked[n], sends[n]];
      for (let k = 0; k < items.length; k++) {
        for (let c = 0; c < width; c++) data[width * k + c] = values[width * items[k] + c];
      }
    }
    if (sends.length + receives.length > 0) communicator.exchange(sends, receives);
    for (let n = 0; n < wanted.length; n++) {
      const [{ items }, { data }] = [wanted[n], receives[n]];
      for (let k = 0; k < items.length; k++) {
        for (let c = 0; c < width; c++) values[width * items[k] + c] = data[width * k + c];
      }
    }
  };
}

function linkCells({ cells, owners, layerOf }: Piece, communicator: Communicator): ReturnType<typeof link> {
  const { rank, size } = communicator;
  const sound = Float64Array.of(
    Number(owners.every((owner, cell) => owner < size && (owner === rank) === !layerOf[cell])),
  );
  communicator.allReduce(sound, 'min');
  if (!sound[0]) {
    const message = `The pieces were not cut for these ${size} ranks.`;
    throw new InputError('bad-argument', {
      key: 'communicator',
      message,
      hint: 'Pass the one that they were made for.',
    });
  }
  const ghosts = positionsWhere(cells.length, (cell) => layerOf[cell] > 0);
  return link(
    communicator,
    ghosts,
    (cell) => owners[cell],
    (cell) => cells[cell],
    (number) => positionIn(cells, number),
  );
}

/** Collective. The exchange that overwrites the values of a piece's ghost cells with their owners'. */
export function sharedCells(mesh: Mesh, communicator: Communicator): Pick<SharedEntries, 'fill'> {
  return { fill: filler(communicator, linkCells(pieceIn(mesh), communicator)) };
}

/** The lists of some cells, each after its length. */
function packLists({ start, index }: Adjacency, cells: Int32Array, numbers: Float64Array): Float64Array {
  const packed = new Float64Array(cells.reduce((sum, cell) => sum + 1 + start[cell + 1] - start[cell], 0));
  let to = 0;
  for (const cell of cells) {
    packed[to++] = start[cell + 1] - start[cell];
    for (let at = start[cell]; at < start[cell + 1]; at++) packed[to++] = numbers[index[at]];
  }
  return packed;
}

/** Numbers the entries that are still open, from the lists of those of `cells` that pass a test. */
function unpackLists(
  { start, index }: Adjacency,
  cells: Int32Array,
  packed: Float64Array,
  numbers: Float64Array,
  test: (cell: number) => boolean,
): void {
  for (let k = 0, from = 0; k < cells.length; k++, from += 1 + packed[from]) {
    const first = start[cells[k]];
    if (!test(cells[k]) || packed[from] !== start[cells[k] + 1] - first) continue;
    for (let i = 0; i < packed[from]; i++)
      if (numbers[index[first + i]] < 0) numbers[index[first + i]] = packed[from + 1 + i];
  }
}

/**
 * Collective. Matches the `count` entries that the cells of a piece list: a problem's `cellUnknowns`, or a model's
 * `cellCoefficients`. The order within a cell's list must not depend on the rest of the mesh.
 */
export function sharedEntries(mesh: Mesh, lists: Adjacency, count: number, communicator: Communicator): SharedEntries {
  const piece = pieceIn(mesh);
  const { parts, layerOf, layers } = piece;
  const { start, index } = lists;
  const partOf = new Int32Array(count).fill(piece.whole.parts);
  const mine = new Uint8Array(count);
  for (let cell = 0; cell < parts.length; cell++) {
    for (let at = start[cell]; at < start[cell + 1]; at++) {
      if (parts[cell] >= partOf[index[at]]) continue;
      partOf[index[at]] = parts[cell];
      mine[index[at]] = Number(layerOf[cell] === 0);
    }
  }
  const owned = positionsWhere(count, (entry) => mine[entry] === 1);
  const offsets = new Float64Array(communicator.size + 1);
  offsets[communicator.rank + 1] = owned.length;
  communicator.allReduce(offsets, 'sum');
  for (let rank = 0; rank < communicator.size; rank++) offsets[rank + 1] += offsets[rank];
  const first = offsets[communicator.rank];
  const numbers = new Float64Array(count).fill(-1);
  owned.forEach((entry, k) => (numbers[entry] = first + k));

  // After one round a rank knows every entry of its own cells, so a second brings those of all its ghosts.
  const cells = linkCells(piece, communicator);
  for (const round of [1, 2]) {
    const outgoing: Float64Array[] = [];
    for (const { rank, items } of cells.asked) outgoing[rank] = packLists(lists, items, numbers);
    const incoming = communicator.allToAll(outgoing) as Float64Array[];
    // A list of the last layer may be out of step with its owner's, so it only fills what is left.
    for (const last of round === 1 ? [false] : [false, true]) {
      const test = (cell: number): boolean => (layerOf[cell] === layers) === last;
      for (const { rank, items } of cells.wanted) unpackLists(lists, items, incoming[rank], numbers, test);
    }
  }

  const ends = offsets.subarray(1);
  function ownerOf(entry: number): number {
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >> 1;
      if (ends[middle] <= numbers[entry]) low = middle + 1;
      else high = middle;
    }
    return low;
  }
  const ghosts = range(count).filter((entry) => !mine[entry] && numbers[entry] >= 0);
  const links = link(
    communicator,
    ghosts,
    ownerOf,
    (entry) => numbers[entry],
    (number) => owned[number - first],
  );
  return { owned, partOf, numbers, offsets, fill: filler(communicator, links) };
}
