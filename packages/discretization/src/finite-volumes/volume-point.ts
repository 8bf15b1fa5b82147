import type { Point } from '@schwarzkit/core';
import { cellMap, elementType, type CellMap, type ReferenceShape } from '@schwarzkit/mesh';
import { refuseState } from '../integration/moment.js';
import type { VolumeGeometry } from './geometry.js';

/** The share of the way from a face to the cell's centre at which a coefficient that jumps there takes this cell's value. */
export const JUST_INSIDE = 1e-8;

/** A point that visits cells and their sides. Whoever moves it says what the field is there. */
export class VolumePoint implements Point {
  readonly x = new Float64Array(3);
  readonly reference = new Float64Array(3);
  readonly normal = new Float64Array(3);
  cell = -1;
  /** The field here. Without one, a coefficient that asks for it is refused. */
  value: number | undefined;
  readonly map: CellMap;
  private readonly values = new Float64Array(1);

  constructor(
    private readonly geometry: VolumeGeometry,
    private readonly field: string,
    public time = 0,
    readonly survey?: Set<string>,
  ) {
    this.map = cellMap(geometry.mesh);
  }

  get t(): number {
    this.survey?.add('t');
    return this.time;
  }

  get state(): Float64Array {
    this.survey?.add(this.field);
    this.values[0] = this.value ?? refuseState();
    return this.values;
  }

  get h(): number {
    return this.geometry.measures[this.cell] ** (1 / this.geometry.mesh.dimension);
  }

  /** Goes to the reference point that starts at `xi[offset]`, by default the centre. */
  inCell(cell: number, xi?: ArrayLike<number>, offset = 0): this {
    this.enter(cell);
    const from = xi ?? this.map.type.reference.centre;
    for (let axis = 0; axis < 3; axis++) {
      this.reference[axis] = from[offset + axis];
      this.normal[axis] = 0;
    }
    this.x.set(this.map.at(this.reference).x);
    return this;
  }

  /** Goes to the centre of a side, or the share `inset` of the way from there to the cell's centre. */
  onSide(side: number, inset = 0): this {
    const { cellOf, sideStart, centres, centroids, normals } = this.geometry;
    this.enter(cellOf[side]);
    const { corners, centre, facets } = this.map.type.reference;
    const own = facets[side - sideStart[this.cell]].corners;
    for (let axis = 0, k = 3 * side; axis < 3; axis++, k++) {
      let xi = 0;
      for (const corner of own) xi += corners[3 * corner + axis] / own.length;
      this.reference[axis] = xi + inset * (centre[axis] - xi);
      this.x[axis] = centres[k] + inset * (centroids[3 * this.cell + axis] - centres[k]);
      this.normal[axis] = normals[k];
    }
    return this;
  }

  /** Goes to where a side's unknown lies: at the foot of the normal from the cell's point, which is in `points`. */
  atFoot(side: number, points: Float64Array): this {
    const { x, normal, reference, cell } = this.onSide(side);
    if (this.geometry.mesh.dimension === 1) return this;
    const { inverse } = this.map.at(reference);
    let depth = 0;
    for (let axis = 0; axis < 3; axis++) depth += (x[axis] - points[3 * cell + axis]) * normal[axis];
    for (let axis = 0; axis < 3; axis++) {
      const shift = points[3 * cell + axis] + depth * normal[axis] - x[axis];
      if (Math.abs(shift) < JUST_INSIDE * this.h) continue;
      x[axis] += shift;
      for (let a = 0; a < 3; a++) reference[a] += inverse[3 * a + axis] * shift;
    }
    return this;
  }

  private enter(cell: number): void {
    if (cell !== this.cell) this.map.setCell((this.cell = cell));
  }
}

/** The side that a reference point of a cell lies on, or −1. */
export function sideAt({ mesh, sideStart }: VolumeGeometry, cell: number, xi: ArrayLike<number>): number {
  const { facets, corners }: ReferenceShape = elementType(mesh.elements[mesh.dimension].types[cell]).reference;
  for (let s = 0; s < facets.length; s++) {
    let height = 0;
    for (let a = 0; a < 3; a++) height += facets[s].normal[a] * (xi[a] - corners[3 * facets[s].corners[0] + a]);
    if (Math.abs(height) < 10 * JUST_INSIDE) return sideStart[cell] + s;
  }
  return -1;
}
