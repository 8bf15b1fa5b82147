import { describe, expect, test } from 'vitest';
import {
  bounds,
  box,
  boxFactors,
  boxPartition,
  boxPiece,
  cellCentres,
  cellCount,
  cellGrower,
  outerFacets,
  ownCells,
  pieceOf,
  refine,
  refinePiece,
  selectCells,
  selectFacets,
  transform,
  withGroup,
} from '../src/index.js';
import { bend, boxOf, mixedSolid, refusal, typeNamed } from './meshes.js';

const keysOf = ({ cells, sides }, numberOf = (cell) => cell) =>
  Array.from(cells, (cell, k) => 8 * numberOf(cell) + sides[k]);

/** Everything that a piece says of itself, against the whole. Returns its own cells there. */
function expectPiece(mesh, whole, partOf, { rank, size, layers, skin }) {
  const { cells, owners, parts, layerOf } = mesh.piece;
  const count = Math.max(...partOf) + 1;
  const ownerOf = (cell) => Math.floor((partOf[cell] * size) / count);
  const own = Int32Array.from(partOf.keys()).filter((cell) => ownerOf(cell) === rank);
  const wanted = new Map(own.length > 0 || skin ? [] : [[0, layers]]);
  const outer = Int32Array.from(new Set(skin ? outerFacets(whole).cells : []));
  for (const [seeds, first] of [
    [outer, layers - 1],
    [own, 0],
  ]) {
    const grown = cellGrower(whole)(seeds, layers - first);
    grown.cells.forEach((cell, k) => wanted.set(cell, Math.min(first + grown.layerOf[k], wanted.get(cell) ?? layers)));
  }
  expect(Array.from(cells, (cell, k) => [cell, layerOf[k]])).toEqual([...wanted].sort(([a], [b]) => a - b));
  expect([[...parts], [...owners]]).toEqual([Array.from(cells, (c) => partOf[c]), Array.from(cells, ownerOf)]);
  expect(Array.from(ownCells(mesh), (cell) => cells[cell])).toEqual([...own]);
  expect(mesh.piece.whole).toMatchObject({ cells: cellCount(whole), parts: count });

  const [here, there] = [cellCentres(mesh), cellCentres(whole)];
  expect(here.every((x, k) => Math.abs(x - there[3 * cells[Math.floor(k / 3)] + (k % 3)]) < 1e-12)).toBe(true);
  const kept = new Set(cells);
  const same = (select) =>
    expect(keysOf(select(mesh), (cell) => cells[cell])).toEqual(
      keysOf(select(whole)).filter((key) => kept.has(key >> 3)),
    );
  same(outerFacets);
  expect(mesh.groups.map(({ name }) => name)).toEqual(whole.groups.map(({ name }) => name));
  for (const { name, dimension } of whole.groups) {
    if (dimension < whole.dimension) same((one) => selectFacets(one, name));
    else same((one) => ({ cells: selectCells(one, name), sides: new Uint8Array(cellCount(one)) }));
  }
}

const layouts = (size, layers = 2) =>
  Array.from({ length: size }, (_, rank) => ({ rank, size, layers, skin: rank % 2 === 1 }));

describe('a piece of a box', () => {
  test.each([
    ['line', [30], [3], 0, 4],
    ['triangle', [13, 11], [3, 2], 0, 4],
    ['quadrilateral', [3, 2], [3, 3], 3, 4],
    ['triangle', [9, 5], [3, 1], 1, 3, [true, false]],
    ['quadrilateral', [12, 12], [3, 3], 0, 9, [true, true]],
    ['triangle', [12, 12], [2, 2], 1, 4],
    ['tetrahedron', [5, 2, 2], [3, 1, 2], 1, 3],
    ['hexahedron', [9, 8, 7], [2, 2, 2], 0, 3, [false, false, true]],
    ['prism', [3, 2, 4], [1, 1, 2], 1, 3],
  ])('of %s %j in %j parts, refined %i times, on %i ranks', (cell, cells, parts, times, size, periodic) => {
    const options = { min: cells.map(() => -1), max: cells.map((_, a) => a + 1), cells, cell, grading: 2, periodic };
    const whole = refine(box(options), times);
    for (const layout of layouts(size)) {
      layout.skin &&= outerFacets(whole).cells.length > 0;
      const piece = boxPiece(options, { ...layout, parts, refine: times });
      expectPiece(piece, whole, boxPartition(whole, parts), layout);
      expect(bounds(transform(piece, { scale: -2 }))).toEqual(bounds(transform(whole, { scale: -2 })));
    }
  });

  test('may belong to a whole of more than 2³¹ cells', () => {
    const options = { min: [0, 0], max: [1, 1], cells: 60_000 };
    const parts = boxFactors(options, 4e6);
    const mesh = boxPiece(options, { parts, rank: 4e6 - 1, size: 4e6, layers: 2 });
    expect(parts).toEqual([2000, 2000]);
    expect(ownCells(mesh)).toHaveLength(2 * 30 * 30);
    expect(mesh.piece.cells.at(-1)).toBe(7.2e9 - 1);
    expect(outerFacets(mesh).cells).toHaveLength(2 * 32);
  });
});

describe('a piece of any mesh', () => {
  test.each([
    ['curved triangles', () => bend(boxOf(typeNamed('tri6'), 8))],
    ['tetrahedra', () => box({ min: [0, 0, 0], max: [9, 1, 1], cells: [9, 1, 2] })],
    ['mixed solids', () => refine(mixedSolid())],
    ['a ring', () => box({ min: [0, 0], max: [4, 1], cells: [16, 2], periodic: [true, false] })],
  ])('of %s, before and after refinement', (_, make) => {
    const bare = make();
    const whole = withGroup(bare, 'first', { cells: ([x]) => x <= cellCentres(bare)[0] });
    const partOf = new Int32Array(cellCount(whole)).map((_, cell, all) => Math.floor((3 * cell) / all.length));
    const fine = refine(whole);
    const fineParts = new Int32Array(cellCount(fine)).map((_, cell) => partOf[cell >> whole.dimension]);
    for (const layout of layouts(4)) {
      const piece = pieceOf(whole, partOf, layout);
      expectPiece(piece, whole, partOf, layout);
      expectPiece(refinePiece(piece), fine, fineParts, layout);
    }
  });

  test('is refused where it could not be discretized', () => {
    const whole = box({ min: [0], max: [1], cells: 4 });
    expect(refusal(() => pieceOf(whole, new Int32Array(4), { rank: 0, size: 1, layers: 1 }))).toMatch(/layers/);
    expect(refusal(() => pieceOf(whole, new Int32Array(3), layouts(1)[0]))).toMatch(/4 cells/);
  });
});
