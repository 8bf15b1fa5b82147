import { InputError, type Elements, type Group, type Mesh, type Shape } from '@schwarzkit/core';
import { requireCount, requireIndexable, requireVector } from '../arguments.js';
import { linearType } from '../reference/element-types.js';
import { digitLists, referenceShape } from '../reference/shapes.js';
import { allocateElements, joinElements, range } from '../structure/elements.js';
import { facetsAsElements } from '../structure/facets.js';

/** An interval, rectangle or brick. Lists have one entry for each axis. */
export interface BoxOptions {
  readonly min: readonly number[];
  readonly max: readonly number[];
  /** Divisions along each axis, or one number for all. */
  readonly cells: number | readonly number[];
  /** Default: the simplex. Prisms stand along z. */
  readonly cell?: Shape;
  /** The last division's size over the first's, in geometric progression. Default: 1. */
  readonly grading?: number | readonly number[];
  /** Whether opposite sides are identified. Such an axis needs two divisions, and its sides are not groups. */
  readonly periodic?: readonly boolean[];
}

const AXES = 'xyz';
const SIMPLICES: readonly Shape[] = ['point', 'line', 'triangle', 'tetrahedron'];

/**
 * The cells in one division, all positively oriented. Corner (i, j, k) of the division is written i + 2j + 4k. The
 * tetrahedra are Kuhn's, the six paths from corner 0 to corner 7, so every face is cut as the squares are.
 */
export const DIVISIONS: Record<Shape, number[][]> = {
  point: [],
  line: digitLists('01'),
  triangle: digitLists('013 032'),
  quadrilateral: digitLists('0132'),
  tetrahedron: digitLists('0137 0751 0732 0267 0457 0764'),
  hexahedron: digitLists('01324576'),
  prism: digitLists('013457 032476'),
};

function gridPlanes(axis: number, min: number, max: number, count: number, grading: number): Float64Array {
  if (!(max > min)) {
    throw new InputError('bad-box', { key: `max.${axis}`, message: `Expected more than min, ${min}, got ${max}.` });
  }
  if (!(grading > 0)) {
    throw new InputError('bad-box', { key: `grading.${axis}`, message: `Expected a positive ratio, got ${grading}.` });
  }
  const rate = count > 1 ? Math.log(grading) / (count - 1) : 0;
  const reach = (k: number): number => (rate === 0 ? k : Math.expm1(rate * k));
  const planes = Float64Array.from({ length: count + 1 }, (_, k) => min + ((max - min) * reach(k)) / reach(count));
  planes[count] = max;
  if (planes.every((x, k) => k === 0 || x > planes[k - 1])) return planes;
  throw new InputError('bad-box', {
    message: `${count} cells from ${AXES[axis]} = ${min} to ${max}, with grading ${grading}, are too thin to represent.`,
    hint: 'Use fewer cells or a milder grading, or move the box nearer to the origin.',
  });
}

/** A box's options, checked and completed. */
export interface BoxPlan {
  readonly grid: Float64Array[];
  readonly shape: Shape;
  readonly periodic: readonly boolean[];
}

/** One that is made in `shares` may have that many times the cells that a mesh can index. */
export function readOptions(options: BoxOptions, shares = 1): BoxPlan {
  const { min, max } = options;
  requireVector('min', min, 1, 3);
  const dimension = min.length;
  requireVector('max', max, dimension);
  const perAxis = (key: string, value: number | readonly number[]): readonly number[] => {
    const list = typeof value === 'number' ? min.map(() => value) : value;
    requireVector(key, list, dimension);
    return list;
  };
  const cells = perAxis('cells', options.cells);
  const grading = perAxis('grading', options.grading ?? 1);
  const { cell: shape = SIMPLICES[dimension], periodic = min.map(() => false) } = options;
  if (referenceShape(shape).dimension !== dimension) {
    const fitting = (Object.keys(DIVISIONS) as Shape[]).filter(
      (other) => referenceShape(other).dimension === dimension,
    );
    throw new InputError('bad-box', {
      key: 'cell',
      message: `A ${shape} cannot fill a box of dimension ${dimension}.`,
      hint: `Use ${fitting.join(' or ')}.`,
    });
  }
  if (periodic.length !== dimension || periodic.some((flag) => typeof flag !== 'boolean')) {
    const message = `Expected true or false for each of ${dimension} axes, got ${JSON.stringify(periodic)}.`;
    throw new InputError('bad-box', { key: 'periodic', message });
  }
  cells.forEach((count, axis) => {
    requireCount(`cells.${axis}`, count, 1);
    if (count > 1 || !periodic[axis]) return;
    const message = `The periodic axis ${AXES[axis]} has 1 cell, which would be its own neighbour.`;
    throw new InputError('bad-box', { key: `cells.${axis}`, message, hint: 'Use at least 2.' });
  });
  const total = cells.reduce((a, b) => a * b, DIVISIONS[shape].length);
  requireIndexable('cells', total / shares, referenceShape(shape).cornerCount);
  const grid = cells.map((count, axis) => gridPlanes(axis, min[axis], max[axis], count, grading[axis]));
  return { grid, shape, periodic };
}

function gridNodes(grid: readonly Float64Array[]): Float64Array {
  const [xs, ys = [0], zs = [0]] = grid;
  const coordinates = new Float64Array(3 * xs.length * ys.length * zs.length);
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (let i = 0; i < xs.length; i++) {
        coordinates[at++] = xs[i];
        coordinates[at++] = y;
        coordinates[at++] = z;
      }
    }
  }
  return coordinates;
}

function gridCells([nx, ny = 1, nz = 1]: number[], shape: Shape): Elements {
  const row = nx + 1;
  const layer = row * (ny + 1);
  const offsets = DIVISIONS[shape]
    .flat()
    .map((corner) => (corner & 1) + row * ((corner >> 1) & 1) + layer * (corner >> 2));
  const cells = allocateElements(new Uint8Array(nx * ny * nz * DIVISIONS[shape].length).fill(linearType(shape).code));
  const { index } = cells.nodes;
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        for (let m = 0; m < offsets.length; m++) index[at++] = i + row * j + layer * k + offsets[m];
      }
    }
  }
  return cells;
}

/** The cells of a division, and their sides, that lie on its lower (`end` 0) or upper (1) side across an axis. */
export function sidesOfDivision(shape: Shape, axis: number, end: number): { position: number; side: number }[] {
  return DIVISIONS[shape].flatMap((cell, position) =>
    referenceShape(shape).facets.flatMap(({ corners }, side) =>
      corners.every((corner) => ((cell[corner] >> axis) & 1) === end) ? [{ position, side }] : [],
    ),
  );
}

/** The facets on one side of the box. */
function sideElements(cells: Elements, counts: number[], shape: Shape, axis: number, end: number): Elements {
  const pattern = DIVISIONS[shape];
  const touching = sidesOfDivision(shape, axis, end);
  const before = counts.slice(0, axis).reduce((a, b) => a * b, 1);
  const after = counts.slice(axis + 1).reduce((a, b) => a * b, 1);
  const count = before * after * touching.length;
  const facets = { cells: new Int32Array(count), sides: new Uint8Array(count) };
  for (let outer = 0, at = 0; outer < after; outer++) {
    for (let inner = 0; inner < before; inner++) {
      const division = inner + before * (end * (counts[axis] - 1) + counts[axis] * outer);
      for (const { position, side } of touching) {
        facets.cells[at] = pattern.length * division + position;
        facets.sides[at++] = side;
      }
    }
  }
  return facetsAsElements(cells, facets);
}

/** The elements of every dimension, and the groups, of a box with these cells and these facets on each side. */
export function withSides(
  cells: Elements,
  periodic: readonly boolean[],
  sideAt: (axis: number, end: number) => Elements,
): Pick<Mesh, 'elements' | 'groups'> {
  const dimension = periodic.length;
  const elements = [...periodic.map(() => allocateElements(new Uint8Array(0))), cells];
  const groups: Group[] = [];
  for (let axis = 0; axis < dimension; axis++) {
    if (periodic[axis]) continue;
    ['min', 'max'].forEach((suffix, end) => {
      const side = sideAt(axis, end);
      const members = range(side.types.length, elements[dimension - 1].types.length);
      groups.push({ dimension: dimension - 1, tag: 2 * axis + end + 1, name: AXES[axis] + suffix, members });
      elements[dimension - 1] = joinElements(elements[dimension - 1], side);
    });
  }
  return { elements, groups };
}

/** Identifies the last plane of nodes along each periodic axis with the first. */
function wrapNodes(counts: number[], periodic: readonly boolean[], nodeCount: number): Int32Array {
  const standsFor = range(nodeCount);
  let stride = 1;
  counts.forEach((count, axis) => {
    for (let node = 0; periodic[axis] && node < nodeCount; node++) {
      if (Math.floor(node / stride) % (count + 1) === count) standsFor[node] -= count * stride;
    }
    stride *= count + 1;
  });
  return standsFor;
}

/**
 * A mesh of an interval, rectangle or brick, numbered with x running fastest. Its sides are the groups `xmin`, `xmax`,
 * … `zmax`, numbered 1 to 6. Squares are cut from south-west to north-east, and cubes into six tetrahedra.
 */
export function box(options: BoxOptions): Mesh {
  const { grid, shape, periodic } = readOptions(options);
  const dimension = grid.length;
  const counts = grid.map((planes) => planes.length - 1);
  const coordinates = gridNodes(grid);
  const cells = gridCells(counts, shape);
  const { elements, groups } = withSides(cells, periodic, (axis, end) => sideElements(cells, counts, shape, axis, end));
  const mesh = { dimension, spaceDimension: dimension, coordinates, elements, groups, data: [], grid };
  return periodic.includes(true) ? { ...mesh, periodic: wrapNodes(counts, periodic, coordinates.length / 3) } : mesh;
}
