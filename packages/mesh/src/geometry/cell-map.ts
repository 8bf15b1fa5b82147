import type { Elements, Mesh } from '@schwarzkit/core';
import { requireIndex } from '../arguments.js';
import { elementType, type ElementType } from '../reference/element-types.js';

/** The map x(ξ) from the reference cell to one element at a time. Its arrays are overwritten by each call. */
export interface CellMap {
  /** That of the current element. */
  readonly type: ElementType;
  /** True on a first-order simplex, whose Jacobian is the same everywhere. */
  readonly affine: boolean;
  readonly x: Float64Array;
  /** ∂xᵢ/∂ξₖ at `3 * i + k`; zero beyond the dimensions of the element and the space. */
  readonly jacobian: Float64Array;
  /** ∂ξₖ/∂xᵢ at `3 * k + i`: the inverse of J, or (JᵀJ)⁻¹Jᵀ on a curve or surface. */
  readonly inverse: Float64Array;
  /** det J, negative on an inverted cell. On a curve or surface, which has no such sign, √det(JᵀJ). */
  readonly determinant: number;
  /** |determinant|: measure per unit of reference measure. */
  readonly density: number;
  /** Moves to an element. Call `at` next. */
  setCell(cell: number): this;
  /** Evaluates everything at the reference point that starts at `xi[offset]`. */
  at(xi: ArrayLike<number>, offset?: number): this;
  /**
   * At the current point, which lies on this side: writes the outward unit normal (tangent to a curve or surface), and
   * returns the facet's measure per unit of measure of its own reference shape.
   */
  facetNormal(side: number, normal: Float64Array): number;
}

const MOST_NODES = 27;

class IsoparametricMap implements CellMap {
  type = elementType(15);
  affine = false;
  determinant = NaN;
  density = NaN;
  readonly x = new Float64Array(3);
  readonly jacobian = new Float64Array(9);
  readonly inverse = new Float64Array(9);

  private readonly coordinates: Float64Array;
  private readonly elements: Elements;
  private readonly spaceDimension: number;
  private readonly origin = new Float64Array(3);
  /** Nodes relative to the first, so that a small cell far from the origin loses no digits. */
  private readonly offsets = new Float64Array(3 * MOST_NODES);
  private readonly xi = new Float64Array(3);
  private readonly values = new Float64Array(MOST_NODES);
  private readonly gradients = new Float64Array(3 * MOST_NODES);

  constructor(mesh: Mesh, dimension: number) {
    this.coordinates = mesh.coordinates;
    this.elements = mesh.elements[dimension];
    this.spaceDimension = dimension === mesh.dimension ? mesh.spaceDimension : 3;
  }

  setCell(cell: number): this {
    const { coordinates, origin, offsets, jacobian } = this;
    const { types, nodes } = this.elements;
    if (types[cell] === undefined) requireIndex('cell', cell, types.length);
    const { nodeCount, dimension } = (this.type = elementType(types[cell]));
    const first = nodes.start[cell];
    for (let i = 0; i < 3; i++) origin[i] = coordinates[3 * nodes.index[first] + i];
    for (let a = 1; a < nodeCount; a++) {
      const at = 3 * nodes.index[first + a];
      for (let i = 0; i < 3; i++) offsets[3 * a + i] = coordinates[at + i] - origin[i];
    }
    this.affine = nodeCount === dimension + 1;
    if (this.affine) {
      for (let i = 0; i < this.spaceDimension; i++) {
        for (let k = 0; k < dimension; k++) jacobian[3 * i + k] = offsets[3 * (k + 1) + i];
      }
      this.invert();
    }
    return this;
  }

  at(point: ArrayLike<number>, offset = 0): this {
    const { x, xi, origin, offsets, values, gradients, jacobian } = this;
    const { dimension, nodeCount } = this.type;
    if (this.affine) {
      for (let i = 0; i < 3; i++) {
        let sum = 0;
        for (let k = 0; k < dimension; k++) sum += offsets[3 * (k + 1) + i] * point[offset + k];
        x[i] = origin[i] + sum;
      }
      return this;
    }
    for (let k = 0; k < dimension; k++) xi[k] = point[offset + k];
    this.type.basis(xi, values, gradients);
    for (let i = 0; i < 3; i++) {
      let sum = 0;
      let d0 = 0;
      let d1 = 0;
      let d2 = 0;
      for (let a = 1; a < nodeCount; a++) {
        const coordinate = offsets[3 * a + i];
        sum += coordinate * values[a];
        d0 += coordinate * gradients[3 * a];
        d1 += coordinate * gradients[3 * a + 1];
        d2 += coordinate * gradients[3 * a + 2];
      }
      x[i] = origin[i] + sum;
      if (i >= this.spaceDimension) continue;
      jacobian[3 * i] = d0;
      jacobian[3 * i + 1] = d1;
      jacobian[3 * i + 2] = d2;
    }
    this.invert();
    return this;
  }

  /** Nanson's formula: n dS = |det J| J⁻ᵀ N dS₀. */
  facetNormal(side: number, normal: Float64Array): number {
    const { inverse, type } = this;
    const N = type.reference.facets[side].normal;
    for (let i = 0; i < 3; i++) normal[i] = inverse[i] * N[0] + inverse[3 + i] * N[1] + inverse[6 + i] * N[2];
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    for (let i = 0; i < 3; i++) normal[i] /= length;
    // A slanted side is larger than its own reference shape by 1 / max |Nₖ|.
    return (this.density * length) / Math.max(Math.abs(N[0]), Math.abs(N[1]), Math.abs(N[2]));
  }

  private invert(): void {
    const { jacobian: J, inverse } = this;
    const { dimension } = this.type;
    let determinant = 1;
    if (dimension === 1) {
      const square = J[0] ** 2 + J[3] ** 2 + J[6] ** 2;
      for (let i = 0; i < 3; i++) inverse[i] = J[3 * i] / square;
      determinant = this.spaceDimension === 1 ? J[0] : Math.sqrt(square);
    } else if (dimension > 1) {
      // With columns a, b, c, the inverse has rows b × c, c × a, a × b over a × b · c. A surface takes c = a × b.
      const n0 = J[3] * J[7] - J[6] * J[4];
      const n1 = J[6] * J[1] - J[0] * J[7];
      const n2 = J[0] * J[4] - J[3] * J[1];
      const solid = dimension === 3;
      const c0 = solid ? J[2] : n0;
      const c1 = solid ? J[5] : n1;
      const c2 = solid ? J[8] : n2;
      const volume = n0 * c0 + n1 * c1 + n2 * c2;
      const scale = 1 / volume;
      inverse[0] = (J[4] * c2 - J[7] * c1) * scale;
      inverse[1] = (J[7] * c0 - J[1] * c2) * scale;
      inverse[2] = (J[1] * c1 - J[4] * c0) * scale;
      inverse[3] = (c1 * J[6] - c2 * J[3]) * scale;
      inverse[4] = (c2 * J[0] - c0 * J[6]) * scale;
      inverse[5] = (c0 * J[3] - c1 * J[0]) * scale;
      if (solid) {
        inverse[6] = n0 * scale;
        inverse[7] = n1 * scale;
        inverse[8] = n2 * scale;
      }
      determinant = solid ? volume : this.spaceDimension === 2 ? n2 : Math.sqrt(volume);
    }
    this.determinant = determinant;
    this.density = Math.abs(determinant);
  }
}

/** An evaluator of geometry that allocates nothing, on the cells or on the elements of a lower dimension. */
export function cellMap(mesh: Mesh, dimension = mesh.dimension): CellMap {
  requireIndex('element dimension', dimension, mesh.dimension + 1);
  return new IsoparametricMap(mesh, dimension);
}
