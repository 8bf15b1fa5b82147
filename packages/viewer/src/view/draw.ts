// Patches to a raster of values.
import { type Patch, type Quantity, valueOf } from '../scene/scene.js';
import { type Camera, project } from './camera.js';
import { type Brush, DEPTH, HEIGHT, Raster, VALUE, VERTEX, X, Y } from './raster.js';

/** A plane across an axis. What is on the side that is first seen is cut away. */
export interface Slice {
  readonly axis: number;
  readonly at: number;
}

/** A patch as it is to be drawn. Without a quantity it has no values. */
export interface Layer {
  readonly patch: Patch;
  readonly quantity?: Quantity;
  /** The region of its domain's first subdomain. */
  readonly firstRegion: number;
}

export interface Drawing {
  readonly camera: Camera;
  /** From a value to its place in the legend, from 0 to 1. */
  readonly share: (value: number) => number;
  readonly slice?: Slice;
  /** Half the width of a line, in pixels. */
  readonly stroke: number;
}

/** The vertices of a patch's nodes, and room for four more. */
function verticesOf({ patch, quantity }: Layer, { camera, share, slice }: Drawing): Float64Array {
  const { points, origin, size } = patch;
  const count = points.length / 3;
  const v = new Float64Array(VERTEX * (count + 4));
  project(camera, origin).forEach((start, k) => {
    const [x, y, z] = camera.rows[k].map((part) => size * part);
    for (let node = 0; node < count; node++)
      v[VERTEX * node + k] = start + x * points[3 * node] + y * points[3 * node + 1] + z * points[3 * node + 2];
  });
  for (let node = 0; node < count; node++) {
    v[VERTEX * node + VALUE] = quantity?.on === 'nodes' ? share(valueOf(quantity, node)) : NaN;
    if (!slice || patch.dimension === 1) continue;
    const { axis, at } = slice;
    v[VERTEX * node + HEIGHT] = (axis === 1 ? -1 : 1) * (points[3 * node + axis] + (origin[axis] - at) / size);
  }
  return v;
}

/** Draws the four spare vertices, which are in the order of a strip. */
function strip(raster: Raster, v: Float64Array, count: number, brush: Brush): void {
  const spare = v.length - 4 * VERTEX;
  for (let k = 0; k + 2 < count; k++)
    raster.triangle(v, spare + VERTEX * k, spare + VERTEX * (k + 1), spare + VERTEX * (k + 2), brush);
}

/** A line is a band that faces the eye, and lies just in front of a face that it runs along. */
function drawLine(raster: Raster, v: Float64Array, ends: number[], stroke: number, brush: Brush): void {
  const [dx, dy] = [X, Y].map((k) => v[ends[1] + k] - v[ends[0] + k]);
  const length = Math.hypot(dx, dy) / stroke;
  if (length === 0) return;
  for (let k = 0; k < 4; k++) {
    const [to, end, side] = [v.length - (4 - k) * VERTEX, k >> 1, k & 1 ? 1 : -1];
    v.copyWithin(to, ends[end], ends[end] + VERTEX);
    v[to + X] += (side * dy + (end - 0.5) * dx) / length;
    v[to + Y] += (-side * dx + (end - 0.5) * dy) / length;
  }
  const nearest = Math.max(v[ends[0] + DEPTH], v[ends[1] + DEPTH]) + 2 * stroke;
  for (let k = 1; k <= 4; k++) v[v.length - k * VERTEX + DEPTH] = nearest;
  strip(raster, v, 4, brush);
}

/** The triangle or quadrilateral in which the slice meets a tetrahedron. */
function drawSection(raster: Raster, v: Float64Array, corners: number[], brush: Brush): void {
  let count = 0;
  for (const kept of corners.filter((corner) => v[corner + HEIGHT] <= 0)) {
    for (const cut of corners.filter((corner) => v[corner + HEIGHT] > 0)) {
      const share = v[kept + HEIGHT] / (v[kept + HEIGHT] - v[cut + HEIGHT]);
      const to = v.length - (4 - count++) * VERTEX;
      for (let k = 0; k < HEIGHT; k++) v[to + k] = v[kept + k] + share * (v[cut + k] - v[kept + k]);
    }
  }
  strip(raster, v, count, brush);
}

function drawLayer(raster: Raster, layer: Layer, body: number, drawing: Drawing): void {
  const { patch, quantity, firstRegion } = layer;
  const { dimension, cells, surface, subdomains } = patch;
  const v = verticesOf(layer, drawing);
  const kind = dimension === 3 ? 'solid' : dimension === 2 && patch.spaceDimension === 3 ? 'shell' : 'plain';
  const brush: Brush = { region: 0, value: undefined, kind, body };
  function brushFor(cell: number): Brush {
    brush.region = firstRegion + (subdomains?.[cell] ?? 0);
    if (quantity?.on === 'cells') brush.value = drawing.share(valueOf(quantity, cell));
    return brush;
  }
  const count = cells.length / (dimension + 1);
  const cornersOf = (cell: number): number[] =>
    Array.from(cells.subarray((dimension + 1) * cell, (dimension + 1) * (cell + 1)), (node) => VERTEX * node);
  if (dimension === 1) {
    for (let cell = 0; cell < count; cell++) drawLine(raster, v, cornersOf(cell), drawing.stroke, brushFor(cell));
    return;
  }
  const [triangles, first] = dimension === 3 ? [surface, count] : [cells, 0];
  for (let k = 0; k < triangles.length; k += 3)
    raster.triangle(
      v,
      VERTEX * triangles[k],
      VERTEX * triangles[k + 1],
      VERTEX * triangles[k + 2],
      brushFor(first + k / 3),
    );
  if (dimension === 2 || !drawing.slice) return;
  brush.kind = 'slice';
  for (let cell = 0; cell < count; cell++) {
    let above = 0;
    for (let k = 4 * cell; k < 4 * cell + 4; k++) if (v[VERTEX * cells[k] + HEIGHT] > 0) above++;
    if (above % 4 !== 0) drawSection(raster, v, cornersOf(cell), brushFor(cell));
  }
}

/** Where layers coincide, one with values shows over one without, and a line over a face. */
export function draw(layers: readonly Layer[], drawing: Drawing): Raster {
  const raster = new Raster(drawing.camera.width, drawing.camera.height);
  const rank = ({ quantity, patch }: Layer): number => (quantity ? 4 : 0) - patch.dimension;
  [...layers].sort((a, b) => rank(a) - rank(b)).forEach((layer, k) => drawLayer(raster, layer, k + 1, drawing));
  return raster;
}
