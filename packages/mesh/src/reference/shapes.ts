import { InputError, suggest, type Shape } from '@schwarzkit/core';

/** A cell on [0, 1]: a unit simplex, a unit cube or triangle × [0, 1]. Everything is numbered as in Gmsh. */
export interface ReferenceShape {
  readonly dimension: number;
  readonly cornerCount: number;
  /** Three coordinates each. */
  readonly corners: Float64Array;
  /** The mean of the corners. */
  readonly centre: Float64Array;
  readonly measure: number;
  readonly edges: readonly (readonly [number, number])[];
  /** By side. Corners run anticlockwise seen from outside; `normal` is the outward unit normal. */
  readonly facets: readonly { readonly shape: Shape; readonly corners: number[]; readonly normal: Float64Array }[];
  /** The shape is a product of simplices; these are the axes of each. */
  readonly factors: readonly (readonly number[])[];
}

const FACET_SHAPES: readonly Shape[] = ['point', 'line', 'triangle', 'quadrilateral'];

/** Reads '01 12' as [[0, 1], [1, 2]]. */
export function digitLists(text: string): number[][] {
  return text === '' ? [] : text.split(' ').map((word) => Array.from(word, Number));
}

function outwardNormal(corners: number[][]): Float64Array {
  if (corners.length === 1) return Float64Array.of(2 * corners[0][0] - 1, 0, 0);
  const along = (k: number): number[] => corners[k].map((x, axis) => x - corners[0][axis]);
  const [a, b] = [along(1), corners.length > 2 ? along(2) : [0, 0, 1]];
  const normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  return Float64Array.from(normal, (x) => x / Math.hypot(...normal) + 0);
}

function define(table: { factors: string; corners: string; edges: string; facets: string }): ReferenceShape {
  const factors = digitLists(table.factors);
  const corners = digitLists(table.corners);
  return {
    dimension: factors.flat().length,
    cornerCount: corners.length,
    corners: Float64Array.from(corners.flat()),
    centre: Float64Array.from([0, 1, 2], (axis) => corners.reduce((sum, x) => sum + x[axis], 0) / corners.length),
    measure: 1 / factors.flatMap((axes) => axes.map((_, k) => k + 1)).reduce((a, b) => a * b, 1),
    edges: digitLists(table.edges).map(([a, b]) => [a, b]),
    facets: digitLists(table.facets).map((facet) => ({
      shape: FACET_SHAPES[facet.length - 1],
      corners: facet,
      normal: outwardNormal(facet.map((corner) => corners[corner])),
    })),
    factors,
  };
}

const SHAPES: Record<Shape, ReferenceShape> = {
  point: define({ factors: '', corners: '000', edges: '', facets: '' }),
  line: define({ factors: '0', corners: '000 100', edges: '01', facets: '0 1' }),
  triangle: define({ factors: '01', corners: '000 100 010', edges: '01 12 20', facets: '01 12 20' }),
  quadrilateral: define({ factors: '0 1', corners: '000 100 110 010', edges: '01 12 23 30', facets: '01 12 23 30' }),
  tetrahedron: define({
    factors: '012',
    corners: '000 100 010 001',
    edges: '01 12 20 30 32 31',
    facets: '021 013 032 312',
  }),
  hexahedron: define({
    factors: '0 1 2',
    corners: '000 100 110 010 001 101 111 011',
    edges: '01 03 04 12 15 23 26 37 45 47 56 67',
    facets: '0321 0154 0473 1265 2376 4567',
  }),
  prism: define({
    factors: '01 2',
    corners: '000 100 010 001 101 011',
    edges: '01 02 03 12 14 25 34 35 45',
    facets: '021 345 0143 0352 1254',
  }),
};

/** Moves ξ, in place, to a near point of the reference cell. A point of the cell stays where it is. */
export function clampToShape({ factors }: ReferenceShape, xi: Float64Array): void {
  for (const axes of factors) {
    let sum = 0;
    for (const axis of axes) sum += xi[axis] = xi[axis] > 0 ? xi[axis] : 0;
    if (sum > 1) for (const axis of axes) xi[axis] /= sum;
  }
}

/**
 * Writes the point with coordinates `local[offset]`, … in a frame of the reference cell: an origin and up to three
 * directions, three numbers each.
 */
export function fromFrame(
  frame: Float64Array,
  local: ArrayLike<number>,
  offset: number,
  xi: Float64Array,
): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    let sum = frame[axis];
    for (let k = 1; 3 * k < frame.length; k++) sum += frame[3 * k + axis] * local[offset + k - 1];
    xi[axis] = sum;
  }
  return xi;
}

/** The frame that lays a point, line, triangle or square over the chosen ones of these corners. */
export function frameOf(corners: Float64Array, chosen: readonly number[]): Float64Array {
  const [origin, ...others] = chosen;
  const ends = others.length === 3 ? [others[0], others[2]] : others;
  return Float64Array.from([
    ...corners.subarray(3 * origin, 3 * origin + 3),
    ...ends.flatMap((end) => [0, 1, 2].map((axis) => corners[3 * end + axis] - corners[3 * origin + axis])),
  ]);
}

/** The corners, edges and facets of a reference cell. */
export function referenceShape(shape: Shape): ReferenceShape {
  if (Object.hasOwn(SHAPES, shape)) return SHAPES[shape];
  throw new InputError('unknown-shape', {
    message: `There is no cell shape "${shape}".`,
    hint: suggest(String(shape), Object.keys(SHAPES)),
  });
}
