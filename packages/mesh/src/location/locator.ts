import { InputError, type Mesh } from '@schwarzkit/core';
import { requireVector } from '../arguments.js';
import { elementType } from '../reference/element-types.js';
import { boxTree } from './box-tree.js';
import { NearestPoint } from './nearest-point.js';

/** A point of a mesh. */
export interface Location {
  readonly cell: number;
  /** Three coordinates, within the reference cell. */
  readonly reference: Float64Array;
  /** From the point that was asked for: zero, but for rounding, if the cell holds it. */
  readonly distance: number;
}

/** How far from the mesh a point may lie. */
export interface LocatorOptions {
  /** As a share of the nearby cell's size. Default: 1e-8. Raise it for points on a curved shape that is meshed flat. */
  readonly tolerance?: number;
}

/** The sum of |N| over the nodes that are not corners never exceeds this; a 20-node hexahedron reaches it. */
const BULGE_FACTOR = 3;

/** Scans that cost less, together, than a tree does. Probes are often fewer. */
const SCANS = 8;

/** A box around each cell, or each of some cells, curved parts included. Axes beyond the space's stay at zero. */
export function cellBoxes(
  { coordinates, elements, dimension, spaceDimension }: Mesh,
  cells?: ArrayLike<number>,
): Float64Array {
  const { types, nodes } = elements[dimension];
  const boxes = new Float64Array(6 * (cells ?? types).length);
  for (let box = 0; 6 * box < boxes.length; box++) {
    const cell = cells ? cells[box] : box;
    const { spans, reference } = elementType(types[cell]);
    const first = nodes.start[cell];
    for (let axis = 0; axis < spaceDimension; axis++) {
      let min = Infinity;
      let max = -Infinity;
      let bulge = 0;
      for (let k = 0; k < spans.length; k++) {
        const x = coordinates[3 * nodes.index[first + k] + axis];
        if (k < reference.cornerCount) {
          min = Math.min(min, x);
          max = Math.max(max, x);
          continue;
        }
        let sum = 0;
        for (const corner of spans[k]) sum += coordinates[3 * nodes.index[first + corner] + axis];
        bulge = Math.max(bulge, Math.abs(x - sum / spans[k].length));
      }
      boxes[6 * box + axis] = min - BULGE_FACTOR * bulge;
      boxes[6 * box + 3 + axis] = max + BULGE_FACTOR * bulge;
    }
  }
  return boxes;
}

/** Boxes, widened by what each cell allows; that distance, and the one that is only rounding. */
interface Reach {
  readonly boxes: Float64Array;
  readonly allowed: Float64Array;
  readonly rounding: Float64Array;
}

function widen(boxes: Float64Array, tolerance: number): Reach {
  const allowed = new Float64Array(boxes.length / 6);
  const rounding = new Float64Array(allowed.length);
  for (let cell = 0; cell < allowed.length; cell++) {
    let size = 0;
    let reach = 0;
    for (let at = 6 * cell; at < 6 * cell + 3; at++) {
      size = Math.max(size, boxes[at + 3] - boxes[at]);
      reach = Math.max(reach, -boxes[at], boxes[at + 3]);
    }
    rounding[cell] = Number.EPSILON * (4 * reach + 16 * size);
    allowed[cell] = tolerance * size + rounding[cell];
    for (let at = 6 * cell; at < 6 * cell + 3; at++) {
      boxes[at] -= allowed[cell];
      boxes[at + 3] += allowed[cell];
    }
  }
  return { boxes, allowed, rounding };
}

/** The ascending cells of a first-order mesh whose nodes are not all to one side of a point, by more than any allows. */
function scan(
  { coordinates, elements, dimension, spaceDimension }: Mesh,
  x: Float64Array,
  tolerance: number,
): number[] {
  let reach = 0;
  for (let k = 0; k < coordinates.length; k++) if (Math.abs(coordinates[k]) > reach) reach = Math.abs(coordinates[k]);
  const margin = (2 * tolerance + 64 * Number.EPSILON) * reach;
  const sides = new Uint8Array(coordinates.length / 3);
  for (let axis = 0; axis < spaceDimension; axis++) {
    const [low, high] = [x[axis] - margin, x[axis] + margin];
    for (let node = 0; node < sides.length; node++) {
      const own = coordinates[3 * node + axis];
      sides[node] = (sides[node] << 2) | Number(own < low) | (Number(own > high) << 1);
    }
  }
  const { start, index } = elements[dimension].nodes;
  const cells: number[] = [];
  for (let cell = 0, k = 0; cell + 1 < start.length; cell++) {
    let common = -1;
    for (const end = start[cell + 1]; k < end; k++) common &= sides[index[k]];
    if (common === 0) cells.push(cell);
  }
  return cells;
}

function isFirstOrder({ elements, dimension }: Mesh): boolean {
  const { types } = elements[dimension];
  for (let cell = 0; cell < types.length; cell++) if (elementType(types[cell]).order > 1) return false;
  return true;
}

/** Finds the boxes around a point, in the order of their cells: box k is that of `cells[k]`, or else of cell k. */
function searcher(
  mesh: Mesh,
  tolerance: number,
): (x: Float64Array) => { found: number[]; reach: Reach; cells?: number[] } {
  let scans = isFirstOrder(mesh) ? SCANS : 0;
  let whole: { reach: Reach; around: ReturnType<typeof boxTree> } | undefined;
  const ascending = (a: number, b: number): number => a - b;
  return (x) => {
    const cells = scans-- > 0 ? scan(mesh, x, tolerance) : undefined;
    let index = whole;
    if (!index) {
      const reach = widen(cellBoxes(mesh, cells), tolerance);
      index = { reach, around: boxTree(reach.boxes) };
      if (!cells) whole = index;
    }
    return { found: index.around(x).sort(ascending), reach: index.reach, cells };
  };
}

/**
 * Returns a function that finds the cell holding a point, or else the nearest within the tolerance.
 * A point on a facet or node gets the first of the cells that meet there. Coordinates beyond `spaceDimension` are ignored.
 */
export function locator(
  mesh: Mesh,
  { tolerance = 1e-8 }: LocatorOptions = {},
): (x: ArrayLike<number>) => Location | undefined {
  if (!(Number.isFinite(tolerance) && tolerance >= 0)) {
    throw new InputError('bad-argument', { key: 'tolerance', message: `Expected zero or more, got ${tolerance}.` });
  }
  const search = searcher(mesh, tolerance);
  const nearest = new NearestPoint(mesh);
  const foundIn = (cell: number): Location => ({
    cell,
    reference: nearest.reference.slice(),
    distance: nearest.distance,
  });

  return (x) => {
    requireVector('point', x, mesh.spaceDimension, 3);
    for (let axis = 0; axis < mesh.spaceDimension; axis++) nearest.target[axis] = x[axis];
    const { found, reach, cells } = search(nearest.target);
    for (const box of found) {
      const cell = cells ? cells[box] : box;
      nearest.searchFromCentre(cell, reach.rounding[box]);
      if (nearest.distance <= reach.rounding[box]) return foundIn(cell);
    }
    let best: Location | undefined;
    for (const box of found) {
      const cell = cells ? cells[box] : box;
      nearest.searchThoroughly(cell, reach.rounding[box]);
      if (nearest.distance <= Math.min(best?.distance ?? Infinity, reach.allowed[box])) best = foundIn(cell);
    }
    return best;
  };
}
