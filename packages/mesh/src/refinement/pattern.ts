import { childrenOf } from '../reference/children.js';
import { linearType, perType, quadraticSpans, type ElementType } from '../reference/element-types.js';

/** A node of a refined element. */
export interface PatternPoint {
  /** The earlier points whose mean it is. Neighbours agree on them, so they name a shared point. */
  readonly span: readonly number[];
  /** Whether it is off the element's boundary. */
  readonly interior: boolean;
  /** The parent's nodes whose basis functions are not zero here, and the values of those. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** One way to refine an element. The points begin with the element's own nodes. */
export interface Pattern {
  readonly points: readonly PatternPoint[];
  /** The points of each child, in its type's order. */
  readonly children: readonly (readonly number[])[];
}

function valuesAt(type: ElementType, xi: readonly number[]): number[] {
  const values = new Float64Array(type.nodeCount);
  type.basis(xi, values);
  return [...values];
}

function buildPattern(type: ElementType, childCorners: readonly Float64Array[]): Pattern {
  const points: PatternPoint[] = [];
  const places: number[][] = [];
  // Coordinates are multiples of ¼, so they compare exactly.
  const find = (xi: ArrayLike<number>): number => places.findIndex((place) => place.every((x, axis) => x === xi[axis]));
  const add = (xi: number[], span: readonly number[]): number => {
    if (find(xi) >= 0) return find(xi);
    const values = valuesAt(type, xi);
    const nodes = [...values.keys()].filter((node) => values[node] !== 0);
    const interior = valuesAt(linearType(type.shape), xi).every((value) => value > 0);
    places.push(xi);
    return points.push({ span, interior, nodes, weights: nodes.map((node) => values[node]) }) - 1;
  };
  const addMean = (span: readonly number[]): number =>
    add(
      [0, 1, 2].map((axis) => span.reduce((sum, point) => sum + places[point][axis], 0) / span.length),
      span,
    );

  for (const span of quadraticSpans(type.reference)) {
    if (span.length > 1) addMean(span);
    else add([...type.reference.corners.subarray(3 * span[0], 3 * span[0] + 3)], span);
  }
  const children = childCorners.map((corners) =>
    type.spans.map((span) => addMean(span.map((corner) => find(corners.subarray(3 * corner))))),
  );
  return { points, children };
}

/** The ways to refine an element: one for each inner diagonal of a tetrahedron, and otherwise one. */
export const patternsOf = perType((type) => {
  const children = childrenOf(type.shape);
  const each = 2 ** type.dimension;
  return Array.from({ length: children.length / each }, (_, turn) =>
    buildPattern(type, children.slice(each * turn, each * (turn + 1))),
  );
});
