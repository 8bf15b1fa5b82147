// Where the cells, facets and points of a refined mesh lie in the mesh that it came from, and back.
import { dot, type Facets, type Mesh, type Point, type Shape } from '@schwarzkit/core';
import { childCorners, elementType, referenceShape } from '@schwarzkit/mesh';
import { memoize } from '../memoize.js';

/** A mesh that remembers the one it was refined from. */
export type RefinedMesh = Mesh & Required<Pick<Mesh, 'coarser'>>;

/** The affine map between a child's reference cell and its parent's. Its numbers are halves, so it is exact. */
export interface Child {
  readonly shape: Shape;
  toParent(xi: ArrayLike<number>, out: Float64Array): void;
  fromParent(xi: ArrayLike<number>, out: Float64Array): void;
  /** The parent's side that each of its own lies on, or −1. */
  readonly parentSides: readonly number[];
}

const AXES = [0, 1, 2];

function cross(a: readonly number[], b: readonly number[]): number[] {
  return AXES.map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
}

function placeChild(shape: Shape, position: number): Child {
  const { corners, cornerCount, dimension, facets } = referenceShape(shape);
  const placed = childCorners(shape, position);
  const corner = (all: Float64Array, k: number): Float64Array => all.subarray(3 * k, 3 * k + 3);
  const edges = AXES.map((axis) => {
    const unit = AXES.map((k) => Number(k === axis));
    if (axis >= dimension) return unit;
    const end = [...Array(cornerCount).keys()].findIndex((k) => corner(corners, k).every((x, a) => x === unit[a]));
    return AXES.map((k) => placed[3 * end + k] - placed[k]);
  });
  const volume = dot(edges[0], cross(edges[1], edges[2]));
  const duals = AXES.map((a) => cross(edges[(a + 1) % 3], edges[(a + 2) % 3]).map((x) => x / volume));
  const shift = duals.map((dual) => dot(dual, placed));
  return {
    shape,
    toParent(xi, out) {
      for (let k = 0; k < 3; k++) out[k] = placed[k] + xi[0] * edges[0][k] + xi[1] * edges[1][k] + xi[2] * edges[2][k];
    },
    fromParent(xi, out) {
      for (let a = 0; a < 3; a++) out[a] = dot(duals[a], xi) - shift[a];
    },
    parentSides: facets.map((own) =>
      facets.findIndex(({ normal, corners: [first] }) =>
        own.corners.every((k) => Math.abs(dot(normal, corner(placed, k)) - dot(normal, corner(corners, first))) < 1e-9),
      ),
    ),
  };
}

const placedChildren = memoize<Shape, Child[]>(() => []);

/** How a cell lies in its parent. */
export function childOf({ elements, dimension, coarser }: RefinedMesh, cell: number): Child {
  const { shape } = elementType(elements[dimension].types[cell]);
  const position = coarser.position[cell];
  return (placedChildren(shape)[position] ??= placeChild(shape, position));
}

/** The coarser mesh's facets that hold any of these. */
export function parentFacets(mesh: RefinedMesh, { cells, sides }: Facets): Facets {
  const keys = new Set<number>();
  cells.forEach((cell, k) => {
    const side = childOf(mesh, cell).parentSides[sides[k]];
    if (side >= 0) keys.add(8 * (cell >> mesh.dimension) + side);
  });
  const sorted = Float64Array.from(keys).sort();
  return { cells: Int32Array.from(sorted, (key) => key / 8), sides: Uint8Array.from(sorted, (key) => key % 8) };
}

/** The least barycentric coordinate of a point: negative outside the reference cell. */
function depthIn(shape: Shape, xi: Float64Array): number {
  let depth = Infinity;
  for (const axes of referenceShape(shape).factors) {
    let rest = 1;
    for (const axis of axes) {
      rest -= xi[axis];
      depth = Math.min(depth, xi[axis]);
    }
    depth = Math.min(depth, rest);
  }
  return depth;
}

/**
 * Returns a function that shows a point of the coarser mesh as one of the refined mesh, for coefficients that go by
 * cell. Everything else about the point is inherited, so `h` is the coarse cell's. The result is reused.
 */
export function pointRefiner(mesh: RefinedMesh): (at: Point) => Point {
  const reference = new Float64Array(3);
  let coarse: Point;

  function locate(): number {
    const first = coarse.cell << mesh.dimension;
    let best = first;
    for (let cell = first, deepest = -Infinity; cell < first + (1 << mesh.dimension); cell++) {
      const child = childOf(mesh, cell);
      child.fromParent(coarse.reference, reference);
      const depth = depthIn(child.shape, reference);
      if (depth <= deepest) continue;
      best = cell;
      deepest = depth;
    }
    childOf(mesh, best).fromParent(coarse.reference, reference);
    return best;
  }

  const fine: Point = new Proxy({} as Point, {
    get(_, key: keyof Point) {
      if (key !== 'cell' && key !== 'reference') return coarse[key];
      const cell = locate();
      return key === 'cell' ? cell : reference;
    },
  });
  return (at) => {
    coarse = at;
    return fine;
  };
}
