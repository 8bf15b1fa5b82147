import type { Mesh } from '@schwarzkit/core';
import { cellMap, type CellMap } from '../geometry/cell-map.js';
import { perType } from '../reference/element-types.js';
import { clampToShape, frameOf, fromFrame } from '../reference/shapes.js';

const MOST_STEPS = 40;
const LEAST_STEP = 1e-13;

/** The facets and edges of a cell, as frames. Those of a line are its ends, which clamping finds. */
const boundaryFrames = perType(({ dimension, reference: { corners, edges, facets } }) =>
  [...(dimension > 1 ? edges : []), ...(dimension > 2 ? facets.map((facet) => facet.corners) : [])].map((chosen) =>
    frameOf(corners, chosen),
  ),
);

/** Searches one cell at a time for its point nearest to `target`, and keeps the best that it has met. */
export class NearestPoint {
  readonly target = new Float64Array(3);
  readonly reference = new Float64Array(3);
  distance = Infinity;

  private readonly map: CellMap;
  private readonly spaceDimension: number;
  private readonly xi = new Float64Array(3);
  private readonly previous = new Float64Array(3);
  private readonly local = new Float64Array(2);
  private readonly residual = new Float64Array(3);

  constructor(mesh: Mesh) {
    this.map = cellMap(mesh);
    this.spaceDimension = mesh.spaceDimension;
  }

  /** Finds a target that lies in the cell, unless the cell is badly bent. `enough` is a distance that ends the search. */
  searchFromCentre(cell: number, enough: number): void {
    this.distance = Infinity;
    this.xi.set(this.map.setCell(cell).type.reference.centre);
    this.descend(enough);
  }

  /** Also starts from near each node of a bent cell, and looks along the boundary, where an outside point is nearest. */
  searchThoroughly(cell: number, enough: number): void {
    this.searchFromCentre(cell, enough);
    const { code, nodeCount, referenceNodes, reference } = this.map.type;
    for (let node = 0; !this.map.affine && node < nodeCount && this.distance > enough; node++) {
      for (let k = 0; k < 3; k++) this.xi[k] = 0.9 * referenceNodes[3 * node + k] + 0.1 * reference.centre[k];
      this.descend(enough);
    }
    for (const frame of boundaryFrames(code)) if (this.distance > enough) this.descendAlong(frame);
  }

  /** Clamps ξ to the cell, where alone the map can be trusted, evaluates the map there and notes an improvement. */
  private visit(): void {
    const { map, xi, residual } = this;
    clampToShape(map.type.reference, xi);
    map.at(xi);
    for (let i = 0; i < this.spaceDimension; i++) residual[i] = this.target[i] - map.x[i];
    const distance = Math.sqrt(residual[0] ** 2 + residual[1] ** 2 + residual[2] ** 2);
    if (!(distance < this.distance)) return;
    this.distance = distance;
    this.reference.set(xi);
  }

  /** Newton's method, ξ += J⁺(target − x(ξ)), which is Gauss-Newton on a curve or surface. */
  private descend(enough: number): void {
    const { map, xi, previous, residual } = this;
    this.visit();
    for (let step = 0; step < (map.affine ? 1 : MOST_STEPS) && this.distance > enough; step++) {
      previous.set(xi);
      for (let k = 0; k < 3; k++) for (let i = 0; i < 3; i++) xi[k] += map.inverse[3 * k + i] * residual[i];
      this.visit();
      if (Math.abs(xi[0] - previous[0]) + Math.abs(xi[1] - previous[1]) + Math.abs(xi[2] - previous[2]) < LEAST_STEP)
        break;
    }
  }

  /** Gauss-Newton in the coordinates (s, t) of an edge or facet, whose tangents are a and b. */
  private descendAlong(frame: Float64Array): void {
    const { local, residual } = this;
    const J = this.map.jacobian;
    const isEdge = frame.length === 6;
    local.fill(1 / 3);
    for (let step = 0, change = 1; step < MOST_STEPS && change > LEAST_STEP; step++) {
      fromFrame(frame, local, 0, this.xi);
      this.visit();
      let [aa, ab, bb, ar, br] = [0, 0, isEdge ? 1 : 0, 0, 0];
      for (let i = 0; i < 3; i++) {
        const a = J[3 * i] * frame[3] + J[3 * i + 1] * frame[4] + J[3 * i + 2] * frame[5];
        const b = isEdge ? 0 : J[3 * i] * frame[6] + J[3 * i + 1] * frame[7] + J[3 * i + 2] * frame[8];
        aa += a * a;
        ab += a * b;
        bb += b * b;
        ar += a * residual[i];
        br += b * residual[i];
      }
      const determinant = aa * bb - ab * ab;
      const s = Math.min(1, Math.max(0, local[0] + (ar * bb - br * ab) / determinant));
      const t = Math.min(1, Math.max(0, local[1] + (br * aa - ar * ab) / determinant));
      change = Math.abs(s - local[0]) + Math.abs(t - local[1]);
      local[0] = s;
      local[1] = t;
    }
  }
}
