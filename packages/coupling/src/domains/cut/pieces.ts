import { InputError, type Facets, type Mesh } from '@schwarzkit/core';
import { cellCount, facetGeometry, submesh, topology } from '@schwarzkit/mesh';
import { both, type Pair } from '../../contact/tuning.js';

/** One part of a mesh. Its cell k is the whole's `cells[k]`, with the same sides and the same order of nodes. */
export interface Piece {
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  /** Those of the whole's facets that it has, in its own numbers. */
  own(facets: Facets): Facets;
}

/** Where two pieces meet: facet k of one is facet k of the other. */
export interface Seam {
  readonly pieces: Pair<number>;
  readonly facets: Pair<Facets>;
}

function cellsByPart(partOf: Int32Array, count: number): Int32Array[] {
  const lists: number[][] = [];
  partOf.forEach((part, cell) => (lists[part] ??= []).push(cell));
  const parts = Array.from(lists, (list) => Int32Array.from(list ?? []));
  if (partOf.length === count && partOf.every((part) => part >= 0) && parts.every(({ length }) => length > 0)) {
    return parts;
  }
  throw new InputError('invalid-partition', {
    key: 'partOf',
    message: 'This is no partition of the cells.',
    hint: `Give each of the ${count} cells a part, numbered from 0 without gaps.`,
  });
}

/** Every region stays, though it may be empty, so that a coefficient by regions reads on each piece as on the whole. */
function pieceMesh(whole: Mesh, cells: Int32Array): Mesh {
  const mesh = submesh(whole, cells);
  const lost = whole.groups.filter(
    ({ dimension, tag }) =>
      dimension === whole.dimension && !mesh.groups.some((kept) => kept.dimension === dimension && kept.tag === tag),
  );
  return { ...mesh, groups: [...mesh.groups, ...lost.map((group) => ({ ...group, members: new Int32Array(0) }))] };
}

function refusePeriodic(mesh: Mesh, cells: Pair<number>, sides: Pair<number>): void {
  const [a, b] = both((s) => Array.from(facetGeometry(mesh, cells[s], sides[s]).centre));
  if (a.every((x, axis) => Math.abs(x - b[axis]) <= 1e-9 * Math.hypot(...a, ...b))) return;
  throw new InputError('invalid-partition', {
    key: 'solver.subdomains',
    message: 'Two subdomains would meet across a periodic side, which a contact cannot join.',
    hint: 'Cut only along the other axes, with counts such as [1, 4], or use the method oras.',
  });
}

/** Seams follow the cells' neighbours and not their positions, so a slit stays open. */
function seamsOf(mesh: Mesh, partOf: Int32Array, place: Int32Array): Seam[] {
  const { facetStart, neighbour, neighbourSide } = topology(mesh);
  const found = new Map<string, { pieces: Pair<number>; cells: Pair<number[]>; sides: Pair<number[]> }>();
  const seen = new Uint8Array(neighbour.length);
  for (let cell = 0; cell < partOf.length; cell++) {
    for (let side = 0; side < facetStart[cell + 1] - facetStart[cell]; side++) {
      // Where more than two cells share a facet, the first is joined to one of each other piece.
      let joined: number[] | undefined;
      for (let at = facetStart[cell] + side; neighbour[at] >= 0 && !seen[at];) {
        seen[at] = 1;
        const [other, otherSide] = [neighbour[at], neighbourSide[at]];
        at = facetStart[other] + otherSide;
        if (partOf[other] === partOf[cell] || joined?.includes(partOf[other])) continue;
        (joined ??= []).push(partOf[other]);
        const swap = partOf[other] < partOf[cell];
        const cells: Pair<number> = swap ? [other, cell] : [cell, other];
        const sides: Pair<number> = swap ? [otherSide, side] : [side, otherSide];
        if (mesh.periodic) refusePeriodic(mesh, cells, sides);
        const pieces = both((s) => partOf[cells[s]]);
        const seam = found.get(pieces.join()) ?? { pieces, cells: [[], []], sides: [[], []] };
        found.set(pieces.join(), seam);
        for (const s of [0, 1]) {
          seam.cells[s].push(place[cells[s]]);
          seam.sides[s].push(sides[s]);
        }
      }
    }
  }
  return [...found.values()].map(({ pieces, cells, sides }) => ({
    pieces,
    facets: both((s) => ({ cells: Int32Array.from(cells[s]), sides: Uint8Array.from(sides[s]) })),
  }));
}

/** Cuts a mesh into pieces that do not overlap, by the part of each cell. */
export function cutMesh(mesh: Mesh, partOf: Int32Array): { pieces: Piece[]; seams: Seam[] } {
  const parts = cellsByPart(partOf, cellCount(mesh));
  const place = new Int32Array(partOf.length);
  for (const cells of parts) cells.forEach((cell, k) => (place[cell] = k));
  const pieces = parts.map((cells, part): Piece => ({
    mesh: pieceMesh(mesh, cells),
    cells,
    own: (facets) => ({
      cells: facets.cells.filter((cell) => partOf[cell] === part).map((cell) => place[cell]),
      sides: facets.sides.filter((_, k) => partOf[facets.cells[k]] === part),
    }),
  }));
  return { pieces, seams: seamsOf(mesh, partOf, place) };
}
