import { elementType, referenceShape, type ElementType } from '@schwarzkit/mesh';
import type { Shape } from '@schwarzkit/core';
import type { FiniteElement } from '../elements/finite-element.js';
import { memoize } from '../memoize.js';
import type { QuadratureRule, Space } from '../space/space.js';

/** In place of a side: the cell itself. */
export const INSIDE = -1;

/** A basis value below this is a zero that rounding has blurred. */
const BLURRED_ZERO = 1e-13;

/** More than any quadrature rule in use has, with its sides. */
const KEPT_POINTS = 4096;

/** Points of a reference cell. Those on a side come with its outward normal, whose length scales their weights. */
export interface ReferencePoints extends QuadratureRule {
  readonly normal?: readonly number[];
}

/** `jets[(4 q + a) n + i]`: at point q, the value (a = 0) or a reference derivative of the i-th of n functions. */
function tabulate(basis: FiniteElement['basis'], n: number, points: Float64Array): Float64Array {
  const jets = new Float64Array((4 * n * points.length) / 3);
  const values = new Float64Array(n);
  const gradients = new Float64Array(3 * n);
  for (let q = 0; 3 * q < points.length; q++) {
    basis(points.subarray(3 * q, 3 * q + 3), values, gradients);
    for (let i = 0; i < n; i++) {
      jets[4 * q * n + i] = Math.abs(values[i]) < BLURRED_ZERO ? 0 : values[i];
      for (let a = 0; a < 3; a++) jets[(4 * q + a + 1) * n + i] = gradients[3 * i + a];
    }
  }
  return jets;
}

/** An element's basis and a cell type's geometry, evaluated once at some reference points. */
export class Table {
  /** That of the cell. */
  readonly dimension: number;
  readonly count: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly normal: readonly number[] | undefined;
  /** The number of basis functions. */
  readonly size: number;
  /** The element's functions, laid out as `tabulate` says. */
  readonly jets: Float64Array;
  /** Those of the cell's geometry, likewise. */
  readonly geometry: Float64Array;
  /** The node of the geometry that weighs most at each point. */
  readonly nearest: Uint8Array;
  private readonly products: (Float64Array | undefined)[] = Array.from({ length: 16 });
  private readonly integrals: (Float64Array | undefined)[] = Array.from({ length: 4 });

  constructor(type: ElementType, element: FiniteElement, { points, weights, normal }: ReferencePoints) {
    this.dimension = type.dimension;
    this.count = weights.length;
    this.points = points;
    this.weights = weights;
    this.normal = normal;
    this.size = element.size;
    this.jets = tabulate(element.basis.bind(element), element.size, points);
    const n = type.nodeCount;
    this.geometry = tabulate((xi, values, gradients) => type.basis(xi, values, gradients), n, points);
    this.nearest = Uint8Array.from(weights, (_, q) => {
      const values = this.geometry.subarray(4 * q * n, (4 * q + 1) * n);
      return values.indexOf(Math.max(...values));
    });
  }

  /** ∫ ∂ₐφᵢ ∂ᵦφⱼ over the reference cell or side, by rows. ∂₀ is the identity. */
  product(a: number, b: number): Float64Array {
    return (this.products[4 * a + b] ??= this.integrateProduct(a, b));
  }

  /** ∫ ∂ₐφᵢ, likewise. */
  integral(a: number): Float64Array {
    return (this.integrals[a] ??= this.integrate(a));
  }

  private integrate(a: number): Float64Array {
    const { size: n, jets, weights } = this;
    return Float64Array.from({ length: n }, (_, i) =>
      weights.reduce((sum, w, q) => sum + w * jets[(4 * q + a) * n + i], 0),
    );
  }

  private integrateProduct(a: number, b: number): Float64Array {
    const { size: n, jets, weights } = this;
    const result = new Float64Array(n * n);
    for (let q = 0; q < this.count; q++) {
      for (let i = 0; i < n; i++) {
        const factor = weights[q] * jets[(4 * q + a) * n + i];
        if (factor !== 0) for (let j = 0; j < n; j++) result[i * n + j] += factor * jets[(4 * q + b) * n + j];
      }
    }
    return result;
  }
}

/** The table for a cell, or for one of its sides. */
export type Tables = (cell: number, side?: number) => Table;

/** Builds a table for each type of cell and each side, when it is first asked for. */
export function tablesAt(
  space: Space,
  pointsOf: (type: ElementType, element: FiniteElement, side: number) => ReferencePoints,
): Tables {
  const { types } = space.mesh.elements[space.mesh.dimension];
  const tables: (Table | undefined)[] = Array.from({ length: 8 * 32 });
  function build(cell: number, side: number): Table {
    const type = elementType(types[cell]);
    const element = space.element(cell);
    return new Table(type, element, pointsOf(type, element, side));
  }
  return (cell, side = INSIDE) => (tables[8 * types[cell] + side + 1] ??= build(cell, side));
}

/** Points at which to evaluate, where nothing is integrated. */
export function unweighted(points: ArrayLike<number>): ReferencePoints {
  return { points: Float64Array.from(points), weights: new Float64Array(points.length / 3).fill(1) };
}

/** The rule for a cell or a side. Points on a side move the fraction `inset` of the way to the cell's centre. */
export function ruleOn(
  shape: Shape,
  side: number,
  ruleFor: (shape: Shape) => QuadratureRule,
  inset = 0,
): ReferencePoints {
  if (side === INSIDE) return ruleFor(shape);
  const { corners, centre, facets, dimension } = referenceShape(shape);
  const facet = facets[side];
  const corner = (k: number): number[] => Array.from(corners.subarray(3 * facet.corners[k], 3 * facet.corners[k] + 3));
  const origin = corner(0);
  const toward = (k: number): number[] => corner(k).map((x, axis) => x - origin[axis]);
  // Axes that the cell lacks complete the tangents, so that one cross product serves every dimension.
  const s = dimension > 1 ? toward(1) : [0, 1, 0];
  const t = dimension > 2 ? toward(facet.corners.length - 1) : [0, 0, 1];
  const normal = [s[1] * t[2] - s[2] * t[1], s[2] * t[0] - s[0] * t[2], s[0] * t[1] - s[1] * t[0]];
  const outward = Math.sign(normal.reduce((sum, n, axis) => sum + n * (origin[axis] - centre[axis]), 0));

  const rule = dimension > 1 ? ruleFor(facet.shape) : unweighted([0, 0, 0]);
  const points = rule.points.map((_, k) => {
    const axis = k % 3;
    const xi = origin[axis] + rule.points[k - axis] * s[axis] + rule.points[k - axis + 1] * t[axis];
    return xi + inset * (centre[axis] - xi);
  });
  return { points, weights: rule.weights, normal: normal.map((n) => outward * n) };
}

/** The degree that integrates a product of two basis functions, with room for curved geometry. */
export function productDegree(type: ElementType, element: FiniteElement): number {
  return 2 * element.degree + 2 * (type.order - 1);
}

const formTablesOf = memoize((space: Space) =>
  memoize((inset: number) =>
    tablesAt(space, (type, element, side) =>
      ruleOn(type.shape, side, (shape) => space.rule(shape, productDegree(type, element)), inset),
    ),
  ),
);

/** Tables at the points where the space integrates its forms. */
export function formTables(space: Space, inset = 0): Tables {
  return formTablesOf(space)(inset);
}

const centreTablesOf = memoize((space: Space) =>
  memoize((inset: number) =>
    tablesAt(space, (type, _, side) =>
      ruleOn(type.shape, side, (shape) => unweighted(referenceShape(shape).centre), inset),
    ),
  ),
);

/** Tables at the centre of a cell or of a side. */
export function centreTables(space: Space, inset = 0): Tables {
  return centreTablesOf(space)(inset);
}

/** The table of one point of a cell. */
export function tableAtPoint(space: Space, cell: number, reference: ArrayLike<number>): Table {
  const { types } = space.mesh.elements[space.mesh.dimension];
  return new Table(elementType(types[cell]), space.element(cell), unweighted(reference));
}

/** Tables of single points. Those of a quadrature rule come again in every cell, so the latest are kept. */
export function pointTables(space: Space): (cell: number, reference: Float64Array) => Table {
  const { types } = space.mesh.elements[space.mesh.dimension];
  const kept = new Map<number, { readonly type: number; readonly table: Table }>();
  return (cell, xi) => {
    const key = (1e7 * (types[cell] + xi[0] + Math.PI * xi[1] + Math.E ** 2 * xi[2])) | 0;
    const known = kept.get(key);
    const at = known?.table.points;
    if (known?.type === types[cell] && at?.[0] === xi[0] && at[1] === xi[1] && at[2] === xi[2]) return known.table;
    if (kept.size >= KEPT_POINTS) kept.clear();
    const table = tableAtPoint(space, cell, xi);
    kept.set(key, { type: types[cell], table });
    return table;
  };
}

/** Tables with a point for each basis function: its node, or the centre for a mode. */
export function nodeTables(space: Space): Tables {
  return tablesAt(space, (_, { shape, size, nodes }) => {
    const { centre } = referenceShape(shape);
    return unweighted(Array.from({ length: 3 * size }, (_, k) => nodes[k] ?? centre[k % 3]));
  });
}
