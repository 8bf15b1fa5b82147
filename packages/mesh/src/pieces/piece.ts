import { InputError, type Communicator, type Facets, type Mesh, type Piece } from '@schwarzkit/core';
import { requireCount, requireIndex } from '../arguments.js';
import { bounds } from '../geometry/bounds.js';
import { refineWithParents } from '../refinement/refine.js';
import { cellGrower, type GrownCells } from '../structure/adjacency.js';
import { accumulate, cellCount, positionsWhere, range } from '../structure/elements.js';
import { SIDE_RADIX, unpackFacets } from '../structure/facets.js';
import { outerFacets, topology } from '../structure/topology.js';
import { distinct, positionIn, restrictor } from './restrict.js';

/** Whose piece is wanted. A communicator has the first two. */
export interface PieceLayout {
  readonly rank: number;
  /** The number of ranks. */
  readonly size: number;
  /** Of ghosts: one more than the overlap of the subdomains, and at least 2. */
  readonly layers: number;
  /** Adds every cell that has an outer facet, so that all pieces see the same boundary. Default: false. */
  readonly skin?: boolean;
}

/** What the cells of some mesh are in a whole, and the cut that it already has. */
export interface Origin extends Pick<Piece, 'parts' | 'whole'> {
  /** Default: their positions. */
  readonly cells?: Float64Array;
  readonly cut?: Facets;
  readonly ownerOf: (cell: number) => number;
}

const MOST_LAYERS = 255;

/** Consecutive parts go to one rank, since a partitioner numbers neighbours close together. */
export function rankOfPart(part: number, parts: number, ranks: number): number {
  return Math.floor((part * ranks) / parts);
}

/** Throws unless a piece can be laid out so. */
export function checkLayout({ rank, size, layers }: PieceLayout): void {
  requireCount('size', size, 1);
  requireIndex('rank', rank, size);
  requireCount('layers', layers, 2);
  if (layers <= MOST_LAYERS) return;
  throw new InputError('bad-argument', { key: 'layers', message: `Expected at most ${MOST_LAYERS}, got ${layers}.` });
}

/** The sides from the `last` layer to the one beyond it. Only those two are linked, so it costs no more than a surface. */
function sidesBeyond({ cells, layerOf }: GrownCells, last: number, restrict: (cells: Int32Array) => Mesh): number[] {
  const shell = positionsWhere(cells.length, (k) => layerOf[k] >= last);
  const { facetStart, neighbour } = topology(restrict(shell.map((k) => cells[k])));
  const found: number[] = [];
  shell.forEach((k, place) => {
    for (let at = facetStart[place]; layerOf[k] === last && at < facetStart[place + 1]; at++) {
      if (neighbour[at] < 0 || layerOf[shell[neighbour[at]]] === last) continue;
      found.push(SIDE_RADIX * cells[k] + at - facetStart[place]);
    }
  });
  return found;
}

/** The cells of both, each in the lower of its layers. */
function merged(a: GrownCells, b: GrownCells): GrownCells {
  const both = new Int32Array(a.cells.length + b.cells.length);
  both.set(a.cells);
  both.set(b.cells, a.cells.length);
  const cells = distinct(both);
  const layerIn = (grown: GrownCells, cell: number): number => grown.layerOf[positionIn(grown.cells, cell)] ?? Infinity;
  return { cells, layerOf: cells.map((cell) => Math.min(layerIn(a, cell), layerIn(b, cell))) };
}

/** The ascending cells that these facets belong to. */
export function cellsWith({ cells }: Facets): Int32Array {
  return distinct(cells.slice());
}

/**
 * Gives the piece around some ascending cells of a mesh, which must reach one layer further, or to its own cut. Every
 * piece has the cells of `skin` too, in its last layer but one at most.
 */
export function carver(mesh: Mesh, origin: Origin, layers: number, skin?: Int32Array): (own: Int32Array) => Mesh {
  const grow = cellGrower(mesh);
  const restrict = restrictor(mesh);
  function around(seeds: Int32Array, first: number): GrownCells {
    const { cells, layerOf } = grow(seeds, layers + 1 - first);
    return { cells, layerOf: layerOf.map((layer) => first + layer) };
  }
  const common = skin?.length ? around(skin, layers - 1) : undefined;
  return (own) => {
    // A rank that has nothing else gets the first cell, as if it were in its last layer.
    const near = own.length > 0 ? around(own, 0) : undefined;
    const reach = near && common ? merged(near, common) : (near ?? common ?? around(Int32Array.of(0), layers));
    const within = positionsWhere(reach.cells.length, (k) => reach.layerOf[k] <= layers);
    const cells = within.map((k) => reach.cells[k]);
    const sides = sidesBeyond(reach, layers, restrict);
    origin.cut?.cells.forEach((cell, k) => sides.push(SIDE_RADIX * cell + (origin.cut as Facets).sides[k]));
    const cut = sides.flatMap((facet) => {
      const place = positionIn(cells, Math.floor(facet / SIDE_RADIX));
      return place < 0 ? [] : SIDE_RADIX * place + (facet % SIDE_RADIX);
    });
    const piece: Piece = {
      cells: new Float64Array(cells).map((cell) => origin.cells?.[cell] ?? cell),
      owners: cells.map(origin.ownerOf),
      parts: cells.map((cell) => origin.parts[cell]),
      layerOf: new Uint8Array(cells.length).map((_, k) => reach.layerOf[within[k]]),
      layers,
      skin: skin !== undefined,
      cut: unpackFacets(cut),
      whole: origin.whole,
    };
    return { ...restrict(cells), piece };
  };
}

/** Gives any rank's piece of a whole mesh. */
function cutter(whole: Mesh, partOf: Int32Array, { size, layers, skin }: PieceLayout): (rank: number) => Mesh {
  if (whole.piece) throw new InputError('bad-argument', { key: 'mesh', message: 'It is a piece already.' });
  if (partOf.length !== cellCount(whole) || partOf.some((part) => part < 0)) {
    const message = `Expected a part, from 0, for each of the ${cellCount(whole)} cells.`;
    throw new InputError('bad-argument', { key: 'partOf', message });
  }
  const count = partOf.reduce((most, part) => Math.max(most, part), 0) + 1;
  const used = new Set(partOf);
  if (used.size < count) {
    const message = `Only ${used.size} of the parts from 0 to ${count - 1} have cells.`;
    throw new InputError('bad-argument', { key: 'partOf', message, hint: 'Number them without gaps.' });
  }
  const ownerOf = (cell: number): number => rankOfPart(partOf[cell], count, size);
  const start = new Int32Array(size + 1);
  for (let cell = 0; cell < partOf.length; cell++) start[ownerOf(cell) + 1]++;
  const next = accumulate(start).slice();
  const byRank = new Int32Array(partOf.length);
  for (let cell = 0; cell < partOf.length; cell++) byRank[next[ownerOf(cell)]++] = cell;
  const about = { cells: partOf.length, parts: count, bounds: bounds(whole) };
  const outer = skin ? cellsWith(outerFacets(whole)) : undefined;
  const carve = carver(whole, { parts: partOf, ownerOf, whole: about }, layers, outer);
  return (rank) => carve(byRank.subarray(start[rank], start[rank + 1]));
}

/** One rank's piece of a mesh whose cells are in these parts. Consecutive parts go to one rank. */
export function pieceOf(whole: Mesh, partOf: Int32Array, layout: PieceLayout): Mesh {
  checkLayout(layout);
  return cutter(whole, partOf, layout)(layout.rank);
}

/** Collective. Rank 0 gives a mesh and the part of each cell, and every rank gets its piece. */
export function scatterMesh(
  whole: { readonly mesh: Mesh; readonly partOf: Int32Array } | undefined,
  communicator: Communicator,
  ghosts: Pick<PieceLayout, 'layers' | 'skin'>,
): Mesh {
  const { rank, size } = communicator;
  const layout = { ...ghosts, rank, size };
  checkLayout(layout);
  const cut = rank === 0 && whole ? cutter(whole.mesh, whole.partOf, layout) : undefined;
  const [piece] = communicator.allToAll(cut ? Array.from({ length: size }, (_, to) => cut(to)) : []);
  if (piece) return piece;
  throw new InputError('bad-argument', { key: 'whole', message: 'Rank 0 has no mesh to scatter.' });
}

/** The ascending cells that a piece owns; of any other mesh, all. */
export function ownCells(mesh: Mesh): Int32Array {
  const { piece } = mesh;
  return piece ? positionsWhere(cellCount(mesh), (cell) => piece.layerOf[cell] === 0) : range(cellCount(mesh));
}

/** Whether a cell of a piece is another rank's. No cell of any other mesh is. */
export function isGhost({ piece }: Mesh, cell: number): boolean {
  return piece !== undefined && piece.layerOf[cell] > 0;
}

/** The number of cells of a mesh, or of the whole that it is a piece of. */
export function wholeCellCount(mesh: Mesh): number {
  return mesh.piece?.whole.cells ?? cellCount(mesh);
}

/**
 * The same rank's piece of the refined whole, with as many layers of ghosts as before. It needs no other rank, and has
 * no `coarser`. A child stays in its parent's part.
 */
export function refinePiece(mesh: Mesh, times = 1): Mesh {
  requireCount('times', times, 0);
  if (!mesh.piece)
    throw new InputError('bad-argument', { key: 'mesh', message: 'It is no piece.', hint: 'Use refine.' });
  if (times === 0) return mesh;
  const fine = refineWithParents(mesh).mesh;
  const piece = fine.piece as Piece;
  const skin = piece.skin ? cellsWith(outerFacets(fine)) : undefined;
  const carve = carver(fine, { ...piece, ownerOf: (cell) => piece.owners[cell] }, piece.layers, skin);
  return refinePiece(carve(ownCells(fine)), times - 1);
}
