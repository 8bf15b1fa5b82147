import { InputError, type Elements, type Mesh } from '@schwarzkit/core';
import { requireCount, requireIndexable, requireVector } from '../arguments.js';
import { DIVISIONS, readOptions, sidesOfDivision, withSides, type BoxOptions, type BoxPlan } from '../build/box.js';
import { writeCentre } from '../geometry/centres.js';
import { selectFacets } from '../groups/select.js';
import { linearType } from '../reference/element-types.js';
import { refineWithParents } from '../refinement/refine.js';
import { boxPartition, chooseFactors, firstDivision, intervalOf } from '../structure/box-partition.js';
import { allocateElements, cellCount, positionsWhere, range } from '../structure/elements.js';
import { facetsAsElements } from '../structure/facets.js';
import { childNumbers } from './children.js';
import { carver, cellsWith, checkLayout, rankOfPart, type PieceLayout } from './piece.js';
import { distinct, firstImages, positionIn, restrictor } from './restrict.js';

/** How a box is refined and cut. */
export interface BoxPieceOptions extends PieceLayout {
  /** The parts along each axis, as `boxPartition` takes them. */
  readonly parts: readonly number[];
  /** How often the box is refined before it is cut. Default: 0. */
  readonly refine?: number;
}

/** For each axis, some positions along it. */
type Block = readonly (readonly number[])[];

const product = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);

/** The position along an axis of an item that is numbered with x running fastest. */
function along(number: number, counts: readonly number[], axis: number): number {
  for (let before = 0; before < axis; before++) number = Math.floor(number / counts[before]);
  return number % counts[axis];
}

/** The ascending numbers of the items of these blocks. */
function numbersIn(blocks: readonly Block[], [nx, ny = 1]: readonly number[]): Float64Array {
  const numbers = new Float64Array(blocks.reduce((sum, block) => sum + product(block.map(({ length }) => length)), 0));
  let at = 0;
  for (const [xs, ys = [0], zs = [0]] of blocks) {
    for (const k of zs) for (const j of ys) for (const i of xs) numbers[at++] = i + nx * (j + ny * k);
  }
  return distinct(numbers);
}

/** The mesh of some blocks of a box's divisions, and the box's numbers for its cells. */
function meshOfBlocks({ grid, shape, periodic }: BoxPlan, blocks: readonly Block[]): [Mesh, Float64Array] {
  const dimension = grid.length;
  const planes = grid.map(({ length }) => length);
  const counts = planes.map((length) => length - 1);
  const divisions = numbersIn(blocks, counts);
  const nodes = numbersIn(
    blocks.map((block) => block.map((run) => [...new Set(run.flatMap((k) => [k, k + 1]))])),
    planes,
  );
  const strides = planes.map((_, axis) => product(planes.slice(0, axis)));
  const coordinates = new Float64Array(3 * nodes.length);
  grid.forEach((xs, axis) => nodes.forEach((node, k) => (coordinates[3 * k + axis] = xs[along(node, planes, axis)])));

  const pattern = DIVISIONS[shape];
  const corners = pattern.flat();
  const cells = allocateElements(new Uint8Array(divisions.length * pattern.length).fill(linearType(shape).code));
  const offsets = Array.from(range(1 << dimension), (corner) =>
    strides.reduce((sum, stride, axis) => sum + stride * ((corner >> axis) & 1), 0),
  );
  // Each corner's node rises with the division, so one pass along the nodes finds them all.
  const places = new Int32Array(offsets.length);
  divisions.forEach((division, d) => {
    let least = 0;
    for (let axis = 0; axis < dimension; axis++) least += strides[axis] * along(division, counts, axis);
    for (let c = 0; c < offsets.length; c++) while (nodes[places[c]] < least + offsets[c]) places[c]++;
    for (let m = 0; m < corners.length; m++) cells.nodes.index[d * corners.length + m] = places[corners[m]];
  });

  function sideAt(axis: number, end: number): Elements {
    const touching = sidesOfDivision(shape, axis, end);
    const on = positionsWhere(divisions.length, (d) => along(divisions[d], counts, axis) === end * (counts[axis] - 1));
    const facets = range(on.length * touching.length);
    return facetsAsElements(cells, {
      cells: facets.map(
        (k) => pattern.length * on[Math.floor(k / touching.length)] + touching[k % touching.length].position,
      ),
      sides: Uint8Array.from(facets, (k) => touching[k % touching.length].side),
    });
  }
  const wrapped = (node: number): number =>
    strides.reduce(
      (sum, stride, axis) => sum + stride * (along(node, planes, axis) % (periodic[axis] ? counts : planes)[axis]),
      0,
    );
  const mesh: Mesh = {
    ...{ dimension, spaceDimension: dimension, coordinates, data: [], grid },
    ...withSides(cells, periodic, sideAt),
    ...(periodic.includes(true) && { periodic: firstImages(nodes.map(wrapped)) }),
  };
  const each = pattern.length;
  return [
    mesh,
    new Float64Array(cellCount(mesh)).map((_, cell) => each * divisions[Math.floor(cell / each)] + (cell % each)),
  ];
}

/** The cells of a mesh with a grid that lie in these blocks of its divisions. */
function cellsIn(mesh: Mesh, blocks: readonly Block[]): Int32Array {
  const { grid = [] } = mesh;
  const counts = grid.map(({ length }) => length - 1);
  const wanted = numbersIn(blocks, counts);
  const centre = new Float64Array(3);
  return positionsWhere(cellCount(mesh), (cell) => {
    writeCentre(mesh, cell, undefined, centre);
    let division = 0;
    for (let axis = grid.length - 1; axis >= 0; axis--)
      division = counts[axis] * division + intervalOf(grid[axis], centre[axis]);
    return positionIn(wanted, division) >= 0;
  });
}

/**
 * How `boxPartition` would cut a box, once refined, into so many parts: their number along each axis. Undefined where
 * it would not. With `slabs`, thin parts will do, and it fails only for want of divisions.
 */
export function boxFactors(
  options: BoxOptions,
  parts: number,
  { refine = 0, slabs = false }: { readonly refine?: number; readonly slabs?: boolean } = {},
): number[] | undefined {
  requireCount('parts', parts, 1);
  const divisions = readOptions(options, Infinity).grid.map(({ length }) => (length - 1) * 2 ** refine);
  return chooseFactors(parts, divisions, slabs ? Infinity : undefined);
}

/**
 * One rank's piece of `refine(box(options))`, cut by `boxPartition`. It is made without the rest and without another
 * rank, so the whole may have more cells than a mesh can index.
 */
export function boxPiece(options: BoxOptions, { parts, refine = 0, ...layout }: BoxPieceOptions): Mesh {
  checkLayout(layout);
  requireCount('refine', refine, 0);
  const { rank, size, layers, skin } = layout;
  const plan = readOptions(options, size);
  const { grid, shape, periodic } = plan;
  const finest = grid.map(({ length }) => (length - 1) * 2 ** refine);
  requireVector('parts', parts, grid.length);
  parts.forEach((count, axis) => {
    requireCount(`parts.${axis}`, count, 1);
    if (count <= finest[axis]) return;
    throw new InputError('bad-argument', {
      key: `parts.${axis}`,
      message: `Cannot cut ${finest[axis]} divisions into ${count}.`,
    });
  });
  const count = product(parts);
  const total = product(finest) * DIVISIONS[shape].length;
  requireIndexable('cells', total / Math.min(size, count), DIVISIONS[shape][0].length);

  const mine = range(count).filter((part) => rankOfPart(part, count, size) === rank);
  /** By axis, the first of some finest divisions and the one after them. */
  type Span = (axis: number) => readonly number[];
  const spans = Array.from(mine.length > 0 ? mine : [-1], (part): Span => (axis) => {
    const k = along(part, parts, axis);
    return part < 0 ? [0, 1] : [k, k + 1].map((edge) => firstDivision(edge, parts[axis], finest[axis]));
  });
  finest.forEach((divisions, across) => {
    for (const k of skin && !periodic[across] ? [0, divisions - 1] : [])
      spans.push((axis) => (axis === across ? [k, k + 1] : [0, finest[axis]]));
  });
  /** The divisions, so many refinements short of the finest, that hold this rank's piece and one more layer. */
  const blocksAt = (short: number): Block[] =>
    spans.map((span) =>
      finest.map((divisions, axis) => {
        const [first, end] = span(axis);
        const scale = 2 ** short;
        const [from, to, all] = [
          Math.floor((first - layers - 1) / scale),
          Math.ceil((end + layers + 1) / scale),
          divisions / scale,
        ];
        const run = Array.from(range(to - from, from));
        return periodic[axis]
          ? [...new Set(run.map((i) => ((i % all) + all) % all))]
          : run.filter((i) => i >= 0 && i < all);
      }),
    );

  let [mesh, numbers] = meshOfBlocks(plan, blocksAt(refine));
  for (let short = refine - 1; short >= 0; short--) {
    const fine = refineWithParents(mesh).mesh;
    const kept = cellsIn(fine, blocksAt(short));
    const children = childNumbers(numbers, grid.length);
    [mesh, numbers] = [restrictor(fine)(kept), Float64Array.from(kept, (cell) => children[cell])];
  }
  const partOf = boxPartition(mesh, parts) as Int32Array;
  const ownerOf = (cell: number): number => rankOfPart(partOf[cell], count, size);
  const [min, max] = [options.min, options.max].map((corner) => [0, 1, 2].map((axis) => corner[axis] ?? 0));
  const whole = { cells: total, parts: count, bounds: { min, max } };
  const sides = mesh.groups.flatMap(({ dimension, name }) => (dimension < mesh.dimension && name) || []);
  const outer = skin && sides.length > 0 ? cellsWith(selectFacets(mesh, sides)) : undefined;
  const carve = carver(mesh, { cells: numbers, parts: partOf, ownerOf, whole }, layers, outer);
  return carve(positionsWhere(partOf.length, (cell) => ownerOf(cell) === rank));
}
