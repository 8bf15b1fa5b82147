import { InputError, type Adjacency, type Mesh, type Point } from '@schwarzkit/core';
import { elementType, referenceShape, type ElementType } from '@schwarzkit/mesh';
import { COINCIDENT } from '../elements/finite-element.js';
import { memoize } from '../memoize.js';
import { refuseState, TIMELESS, type Moment } from './moment.js';
import type { Table } from './table.js';

const NO_NORMAL = new Float64Array(3);

/** A position, for a message. */
export function describePosition(x: ArrayLike<number>, dimension: number): string {
  return `(${Array.from({ length: dimension }, (_, axis) => Number(x[axis].toPrecision(6))).join(', ')})`;
}

/** The node of a cell type at each unit vector of the reference cell. */
const axisNodes = memoize(({ dimension, nodeCount, referenceNodes }: ElementType): number[] =>
  Array.from({ length: dimension }, (_, axis) =>
    Array.from({ length: nodeCount }).findIndex((_, node) =>
      [0, 1, 2].every((a) => Math.abs(referenceNodes[3 * node + a] - Number(a === axis)) < COINCIDENT),
    ),
  ),
);

/** A point that moves through the cells of a mesh, from one tabulated place to the next, with the geometry there. */
export class CellPoint implements Point {
  readonly x = new Float64Array(3);
  readonly reference = new Float64Array(3);
  readonly normal = new Float64Array(3);
  readonly survey: Set<string> | undefined;
  /** `t`, without a survey's taking note. */
  time: number;
  cell = -1;
  /** It is at point q of this table. */
  table!: Table;
  q = -1;
  /** Whether the Jacobian is the same all over the cell. */
  affine = false;
  /** `inverse[3 a + k]` is ∂ξₐ/∂xₖ: the pseudo-inverse of the Jacobian, on a curve or a surface. */
  readonly inverse = new Float64Array(9);
  /** The measure of the cell, or of the side, for a unit of reference measure. */
  scale = NaN;

  private readonly mesh: Mesh;
  private readonly types: Uint8Array;
  private readonly cellNodes: Adjacency;
  private type: ElementType;
  private axes: readonly number[];
  private readonly nodes = new Float64Array(3 * 27);
  private readonly tangents = new Float64Array(9);
  private determinant = NaN;
  private mapped = false;
  private readonly field: Moment['field'];
  private readonly values: Float64Array;
  private local = new Float64Array(0);
  private gathered = false;
  private evaluated = false;

  constructor(mesh: Mesh, { time, field, survey }: Moment = TIMELESS) {
    this.time = time;
    this.field = field;
    this.survey = survey;
    this.values = new Float64Array(field ? field.components * field.parts : 0);
    this.mesh = mesh;
    ({ types: this.types, nodes: this.cellNodes } = mesh.elements[mesh.dimension]);
    this.type = elementType(this.types[0]);
    this.axes = axisNodes(this.type);
  }

  get t(): number {
    this.survey?.add('t');
    return this.time;
  }

  /** Evaluated when it is first asked for at a point, so a change to it lasts until the point moves. */
  get state(): Float64Array {
    const { values, field = refuseState() } = this;
    this.survey?.add(field.name);
    if (this.evaluated) return values;
    const local = this.coefficients();
    const { size, jets } = this.table;
    for (let w = 0; w < values.length; w++) {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += jets[4 * this.q * size + i] * local[w * size + i];
      values[w] = sum;
    }
    this.evaluated = true;
    return values;
  }

  /** Its own copy of the field's coefficients in the cell. */
  coefficients(): Float64Array {
    if (this.gathered) return this.local;
    const local = (this.field ?? refuseState()).inCell(this.cell);
    if (this.local.length !== local.length) this.local = new Float64Array(local.length);
    this.local.set(local);
    this.gathered = true;
    return this.local;
  }

  /** The diameter of the cell's corners. */
  get h(): number {
    const { nodes } = this;
    const end = 3 * referenceShape(this.type.shape).cornerCount;
    let longest = 0;
    for (let i = 0; i < end; i += 3) {
      for (let j = 0; j < i; j += 3) {
        const squared =
          (nodes[i] - nodes[j]) ** 2 + (nodes[i + 1] - nodes[j + 1]) ** 2 + (nodes[i + 2] - nodes[j + 2]) ** 2;
        longest = Math.max(longest, squared);
      }
    }
    return Math.sqrt(longest);
  }

  /** Takes up a cell. The point is nowhere in it until `moveTo`. */
  enter(cell: number): void {
    const { nodes } = this;
    const { coordinates, dimension } = this.mesh;
    const { start, index } = this.cellNodes;
    if (this.type.code !== this.types[cell]) this.axes = axisNodes((this.type = elementType(this.types[cell])));
    for (let k = start[cell], at = 0; k < start[cell + 1]; k++, at += 3) {
      const from = 3 * index[k];
      nodes[at] = coordinates[from];
      nodes[at + 1] = coordinates[from + 1];
      nodes[at + 2] = coordinates[from + 2];
    }
    this.cell = cell;
    this.mapped = this.gathered = false;
    this.affine = this.type.nodeCount === dimension + 1 || this.nodesAreAffine();
  }

  /** Goes to point q of a table for this cell. */
  moveTo(table: Table, q: number): void {
    const { nodes, x, reference, normal, inverse } = this;
    const { geometry, points } = table;
    const n = this.type.nodeCount;
    this.table = table;
    this.q = q;
    this.evaluated = false;
    // Offsets from the nearest node put a point exactly on a node, or on a flat side that an axis is normal to.
    const origin = 3 * table.nearest[q];
    this.combineOffsets(geometry, 4 * q * n, origin, x, 0);
    for (let k = 0; k < 3; k++) {
      x[k] += nodes[origin + k];
      reference[k] = points[3 * q + k];
      normal[k] = 0;
    }
    if (!this.mapped) this.invertJacobian(geometry, (4 * q + 1) * n);
    this.mapped = this.affine;
    this.scale = this.determinant;

    const side = table.normal;
    if (side === undefined) return;
    // Nanson's formula: n ds = |det J| J⁻ᵀ n̂ dŝ.
    for (let k = 0; k < 3; k++) normal[k] = side[0] * inverse[k] + side[1] * inverse[3 + k] + side[2] * inverse[6 + k];
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    for (let k = 0; k < 3; k++) normal[k] /= length;
    this.scale *= length;
  }

  /** This point without its normal, as a form over cells expects it. */
  asInterior(): CellPoint {
    return Object.create(this, { normal: { value: NO_NORMAL } }) as CellPoint;
  }

  /** Refuses a point where the cell has collapsed. A corner of a valid cell may be one; a quadrature point may not. */
  requireVolume(): void {
    if (this.determinant > 0) return;
    throw new InputError('degenerate-cell', {
      message: `Cell ${this.cell} has no extent at ${describePosition(this.x, this.mesh.spaceDimension)}.`,
      hint: 'Repair the mesh there.',
    });
  }

  /** Writes Σᵢ weights[from + i] (node i − the node at `origin`) to `out`, from `to` on. */
  private combineOffsets(weights: Float64Array, from: number, origin: number, out: Float64Array, to: number): void {
    const { nodes } = this;
    const x0 = nodes[origin];
    const y0 = nodes[origin + 1];
    const z0 = nodes[origin + 2];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 0, end = 3 * this.type.nodeCount; i < end; i += 3) {
      const weight = weights[from++];
      x += weight * (nodes[i] - x0);
      y += weight * (nodes[i + 1] - y0);
      z += weight * (nodes[i + 2] - z0);
    }
    out[to] = x;
    out[to + 1] = y;
    out[to + 2] = z;
  }

  private nodesAreAffine(): boolean {
    const { nodes, axes } = this;
    const { nodeCount, referenceNodes } = this.type;
    for (let k = 0; k < 3; k++) {
      let size = Math.abs(nodes[k]);
      for (let a = 0; a < axes.length; a++) size = Math.max(size, Math.abs(nodes[3 * axes[a] + k]));
      for (let i = 1; i < nodeCount; i++) {
        let gap = nodes[k] - nodes[3 * i + k];
        for (let a = 0; a < axes.length; a++) gap += referenceNodes[3 * i + a] * (nodes[3 * axes[a] + k] - nodes[k]);
        if (Math.abs(gap) > 8 * Number.EPSILON * size) return false;
      }
    }
    return true;
  }

  /** The rows of the inverse are the basis that is dual to the tangents a, b and c. */
  private invertJacobian(geometry: Float64Array, from: number): void {
    const { tangents, inverse } = this;
    const { nodeCount: n, dimension } = this.type;
    for (let a = 0; a < dimension; a++) this.combineOffsets(geometry, from + a * n, 0, tangents, 3 * a);
    const ax = tangents[0];
    const ay = tangents[1];
    const az = tangents[2];
    if (dimension === 1) {
      const squared = ax * ax + ay * ay + az * az;
      for (let k = 0; k < 3; k++) inverse[k] = tangents[k] / squared;
      this.determinant = Math.sqrt(squared);
      return;
    }
    const bx = tangents[3];
    const by = tangents[4];
    const bz = tangents[5];
    const nx = ay * bz - az * by;
    const ny = az * bx - ax * bz;
    const nz = ax * by - ay * bx;
    // On a surface, the normal a × b stands in for the third tangent.
    const solid = dimension === 3;
    const cx = solid ? tangents[6] : nx;
    const cy = solid ? tangents[7] : ny;
    const cz = solid ? tangents[8] : nz;
    const volume = nx * cx + ny * cy + nz * cz;
    const r = 1 / volume;
    inverse[0] = r * (by * cz - bz * cy);
    inverse[1] = r * (bz * cx - bx * cz);
    inverse[2] = r * (bx * cy - by * cx);
    inverse[3] = r * (cy * az - cz * ay);
    inverse[4] = r * (cz * ax - cx * az);
    inverse[5] = r * (cx * ay - cy * ax);
    if (solid) {
      inverse[6] = r * nx;
      inverse[7] = r * ny;
      inverse[8] = r * nz;
    }
    this.determinant = solid ? Math.abs(volume) : Math.sqrt(volume);
  }
}
