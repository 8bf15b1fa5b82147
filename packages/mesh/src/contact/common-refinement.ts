import { InputError, type CellPoints, type Mesh } from '@schwarzkit/core';
import { cellMap, type CellMap } from '../geometry/cell-map.js';
import { boxTree } from '../location/box-tree.js';
import { cellBoxes } from '../location/locator.js';
import { elementType } from '../reference/element-types.js';
import { quadrature } from '../reference/quadrature.js';
import { cellCount } from '../structure/elements.js';
import { clipPolygon, pullBack, signedArea, type Polygon } from './clip.js';
import { directionsOf, dotAt, reachOf } from './reach.js';
import type { Surface } from './surface.js';

/** The points of a contact as one surface sees them. */
export interface ContactSide extends CellPoints {
  /** The share of each cell that the other surface covers. */
  readonly coverage: Float64Array;
}

/** A quadrature rule on what two surfaces share, whose pieces each lie in one cell of either. */
export interface Contact {
  readonly weights: Float64Array;
  readonly sides: readonly [ContactSide, ContactSide];
  /** The largest distance between the two sides of a point. */
  readonly distance: number;
}

export interface ContactOptions {
  /** Products of this degree along each axis are integrated exactly on flat cells. Default: 2. */
  readonly degree?: number;
  /** The distance that counts as touching. Default: rounding on flat parts, and what curvature explains on others. */
  readonly gap?: number;
}

/** A piece with less than this share of its smaller cell is rounding. */
const SLIVER = 1e-9;
/** Cells touch only if they are parallel to within the angle that has this cosine. */
const FACING = 0.5;

/** A cell's corners in the coordinates that `frame` has at its current point. */
function cornersIn(frame: CellMap, { coordinates, elements, dimension }: Mesh, cell: number): Polygon {
  const { types, nodes } = elements[dimension];
  const corners: number[] = [];
  for (let k = 0; k < elementType(types[cell]).reference.cornerCount; k++) {
    const node = nodes.index[nodes.start[cell] + k];
    for (let axis = 0; axis < 2; axis++) {
      let along = 0;
      for (let i = 0; i < 3; i++) along += frame.inverse[3 * axis + i] * (coordinates[3 * node + i] - frame.x[i]);
      corners.push(along);
    }
  }
  return corners;
}

/** x, y and weight of each point of a rule on what two flat cells share. */
function ruleOnBoth(a: Polygon, b: Polygon, degree: number): number[] {
  const rule: number[] = [];
  if (a.length === 4) {
    const from = Math.max(a[0], Math.min(b[0], b[2]));
    const length = Math.min(a[2], Math.max(b[0], b[2])) - from;
    if (length <= SLIVER * Math.min(a[2] - a[0], Math.abs(b[2] - b[0]))) return rule;
    const { points, weights } = quadrature('line', degree);
    weights.forEach((weight, q) => rule.push(from + length * points[3 * q], 0, length * weight));
    return rule;
  }
  const piece = clipPolygon(b, a);
  const least = SLIVER * Math.min(signedArea(a), Math.abs(signedArea(b)));
  const { points, weights } = quadrature('triangle', a.length + b.length > 12 ? 2 * degree : degree);
  for (let k = 2; k + 2 < piece.length; k += 2) {
    const [sx, sy, tx, ty] = [0, 1, 2, 3].map((i) => piece[k + i] - piece[i % 2]);
    const twice = Math.abs(sx * ty - sy * tx);
    if (twice <= least) continue;
    weights.forEach((weight, q) => {
      const [s, t] = [points[3 * q], points[3 * q + 1]];
      rule.push(piece[0] + s * sx + t * tx, piece[1] + s * sy + t * ty, twice * weight);
    });
  }
  return rule;
}

/** Moves ξ toward the point of a cell that is nearest to x, and returns their distance. */
function approach(map: CellMap, xi: Float64Array, x: Float64Array): number {
  map.at(xi);
  for (let step = 0; step < 2 && map.type.order > 1; step++, map.at(xi)) {
    for (let k = 0; k < 2; k++) for (let i = 0; i < 3; i++) xi[k] += map.inverse[3 * k + i] * (x[i] - map.x[i]);
  }
  return Math.hypot(x[0] - map.x[0], x[1] - map.x[1], x[2] - map.x[2]);
}

function widened(mesh: Mesh, reach: Float64Array): Float64Array {
  const boxes = cellBoxes({ ...mesh, spaceDimension: 3 });
  return boxes.map((x, k) => x + (k % 6 < 3 ? -1 : 1) * reach[Math.floor(k / 6)]);
}

/**
 * Cuts two surfaces into common pieces. The second's cells are projected along the normal of each of the first's, and
 * clipped there. Both sides share the weights, so whatever is integrated with them is conserved on curved faces too.
 */
export function commonRefinement(first: Surface, second: Surface, { degree = 2, gap }: ContactOptions = {}): Contact {
  const meshes = [first.mesh, second.mesh].map((mesh) => ({ ...mesh, spaceDimension: 3 }));
  const { dimension } = first.mesh;
  if (dimension !== second.mesh.dimension || dimension > 2) {
    throw new InputError('contact-dimensions', {
      message: `Surfaces of dimensions ${dimension} and ${second.mesh.dimension} have no common refinement.`,
      hint: 'Both must be points, curves or surfaces.',
    });
  }
  const shapes = meshes.map(directionsOf);
  const reach = meshes.map((mesh, s) =>
    gap === undefined ? reachOf(mesh, shapes[s]) : shapes[s].sizes.map((size) => gap / 2 + SLIVER * size),
  );
  const boxes = widened(meshes[0], reach[0]);
  const near = boxTree(widened(meshes[1], reach[1]));
  const facing = (a: number, b: number): boolean =>
    first.normals && second.normals
      ? dotAt(first.normals, a, second.normals, b) < -FACING
      : dimension === 0 || Math.abs(dotAt(shapes[0].directions, a, shapes[1].directions, b)) > FACING;

  const frame = cellMap(meshes[0]);
  const maps = meshes.map((mesh) => cellMap(mesh));
  const xi = meshes.map(() => new Float64Array(3));
  const sides = meshes.map((mesh) => ({
    cells: [] as number[],
    reference: [] as number[],
    coverage: new Float64Array(cellCount(mesh)),
  }));
  const weights: number[] = [];
  let distance = 0;

  function addPiece(cells: readonly [number, number]): void {
    const corners = cells.map((cell, s) => cornersIn(frame, meshes[s], cell));
    const rule = dimension === 0 ? [0, 0, 1] : ruleOnBoth(corners[0], corners[1], degree);
    cells.forEach((cell, s) => maps[s].setCell(cell));
    const before = weights.length;
    const covered = [0, 0];
    let farthest = 0;
    for (let q = 0; q < rule.length; q += 3) {
      const shares = corners.map((c, s) => rule[q + 2] / (dimension ? pullBack(c, rule[q], rule[q + 1], xi[s]) : 1));
      weights.push(shares[0] * maps[0].at(xi[0]).density);
      farthest = Math.max(farthest, approach(maps[1], xi[1], maps[0].x));
      sides.forEach((side, s) => {
        side.cells.push(cells[s]);
        side.reference.push(...xi[s]);
        covered[s] += shares[s] / maps[s].type.reference.measure;
      });
    }
    if (farthest <= reach[0][cells[0]] + reach[1][cells[1]]) {
      distance = Math.max(distance, farthest);
      sides.forEach((side, s) => (side.coverage[cells[s]] += covered[s]));
      return;
    }
    weights.length = before;
    for (const side of sides) [side.cells.length, side.reference.length] = [before, 3 * before];
  }

  for (let a = 0; 6 * a < boxes.length && cellCount(meshes[1]) > 0; a++) {
    frame.setCell(a).at(frame.type.reference.centre);
    const candidates = near(boxes.subarray(6 * a, 6 * a + 3), boxes.subarray(6 * a + 3, 6 * a + 6));
    for (const b of candidates.sort((i, j) => i - j)) if (facing(a, b)) addPiece([a, b]);
  }
  const [left, right] = sides.map(({ cells, reference, coverage }) => ({
    cells: Int32Array.from(cells),
    reference: Float64Array.from(reference),
    coverage,
  }));
  return { weights: Float64Array.from(weights), sides: [left, right], distance };
}
