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

/** A box around each cell, curved parts included. Axes beyond the space's stay at zero. */
export function cellBoxes({ coordinates, elements, dimension, spaceDimension }: Mesh): Float64Array {
  const { types, nodes } = elements[dimension];
  const boxes = new Float64Array(6 * types.length);
  for (let cell = 0; cell < types.length; cell++) {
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
      boxes[6 * cell + axis] = min - BULGE_FACTOR * bulge;
      boxes[6 * cell + 3 + axis] = max + BULGE_FACTOR * bulge;
    }
  }
  return boxes;
}

/** Widens the boxes by what each cell allows. Returns that, and the distances that are only rounding. */
function widen(boxes: Float64Array, tolerance: number): { allowed: Float64Array; rounding: Float64Array } {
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
  return { allowed, rounding };
}

/**
 * Indexes a mesh, and returns a function that finds the cell holding a point, or else the nearest within the tolerance.
 * A point on a facet or node gets the first of the cells that meet there. Coordinates beyond `spaceDimension` are ignored.
 */
export function locator(
  mesh: Mesh,
  { tolerance = 1e-8 }: LocatorOptions = {},
): (x: ArrayLike<number>) => Location | undefined {
  if (!(Number.isFinite(tolerance) && tolerance >= 0)) {
    throw new InputError('bad-argument', { key: 'tolerance', message: `Expected zero or more, got ${tolerance}.` });
  }
  const boxes = cellBoxes(mesh);
  const { allowed, rounding } = widen(boxes, tolerance);
  const boxesAround = boxTree(boxes);
  const nearest = new NearestPoint(mesh);
  const foundIn = (cell: number): Location => ({
    cell,
    reference: nearest.reference.slice(),
    distance: nearest.distance,
  });

  return (x) => {
    requireVector('point', x, mesh.spaceDimension, 3);
    for (let axis = 0; axis < mesh.spaceDimension; axis++) nearest.target[axis] = x[axis];
    const candidates = boxesAround(nearest.target).sort((a, b) => a - b);
    for (const cell of candidates) {
      nearest.searchFromCentre(cell, rounding[cell]);
      if (nearest.distance <= rounding[cell]) return foundIn(cell);
    }
    let best: Location | undefined;
    for (const cell of candidates) {
      nearest.searchThoroughly(cell, rounding[cell]);
      if (nearest.distance <= (best?.distance ?? Infinity) && nearest.distance <= allowed[cell]) best = foundIn(cell);
    }
    return best;
  };
}
