import { InputError, type Shape } from '@schwarzkit/core';
import { lagrangeBasis, serendipityBasis, type Basis } from './basis.js';
import { referenceShape, type ReferenceShape } from './shapes.js';

/** A shape and the nodes that give it its geometry, numbered as in Gmsh. */
export interface ElementType {
  readonly code: number;
  readonly name: string;
  readonly shape: Shape;
  readonly reference: ReferenceShape;
  readonly dimension: number;
  readonly order: number;
  readonly nodeCount: number;
  /** Three coordinates each. */
  readonly referenceNodes: Float64Array;
  /** For each node, the corners whose mean it is in the reference cell. */
  readonly spans: readonly (readonly number[])[];
  readonly basis: Basis;
}

/** Gmsh's order: corners, then the middles of edges, of quadrilateral faces and of the cell. */
export function quadraticSpans({
  cornerCount,
  edges,
  facets,
  factors,
  dimension,
}: ReferenceShape): (readonly number[])[] {
  const corners = Array.from({ length: cornerCount }, (_, corner) => corner);
  return [
    ...corners.map((corner) => [corner]),
    ...edges,
    ...facets.filter((facet) => facet.shape === 'quadrilateral').map((facet) => facet.corners),
    ...(dimension > 1 && factors.length === dimension ? [corners] : []),
  ];
}

function define(code: number, name: string, shape: Shape, nodeCount: number): ElementType {
  const reference = referenceShape(shape);
  const order = nodeCount > reference.cornerCount ? 2 : 1;
  const spans = quadraticSpans(reference).slice(0, order === 1 ? nodeCount : undefined);
  const nodes = spans.map((span) =>
    [0, 1, 2].map((axis) => span.reduce((sum, corner) => sum + reference.corners[3 * corner + axis], 0) / span.length),
  );
  const complete = lagrangeBasis(reference, order, nodes);
  return {
    code,
    name,
    shape,
    reference,
    dimension: reference.dimension,
    order,
    nodeCount,
    referenceNodes: Float64Array.from(nodes.slice(0, nodeCount).flat()),
    spans: spans.slice(0, nodeCount),
    basis: nodeCount < nodes.length ? serendipityBasis(complete, spans, nodeCount) : complete,
  };
}

/** Every supported element type. */
export const elementTypes: readonly ElementType[] = [
  define(15, 'point', 'point', 1),
  define(1, 'line2', 'line', 2),
  define(8, 'line3', 'line', 3),
  define(2, 'tri3', 'triangle', 3),
  define(9, 'tri6', 'triangle', 6),
  define(3, 'quad4', 'quadrilateral', 4),
  define(16, 'quad8', 'quadrilateral', 8),
  define(10, 'quad9', 'quadrilateral', 9),
  define(4, 'tet4', 'tetrahedron', 4),
  define(11, 'tet10', 'tetrahedron', 10),
  define(5, 'hex8', 'hexahedron', 8),
  define(17, 'hex20', 'hexahedron', 20),
  define(12, 'hex27', 'hexahedron', 27),
  define(6, 'prism6', 'prism', 6),
  define(18, 'prism15', 'prism', 15),
  define(13, 'prism18', 'prism', 18),
];

const BY_CODE: (ElementType | undefined)[] = [];
for (const type of elementTypes) BY_CODE[type.code] = type;

/** The element type with this Gmsh number. */
export function elementType(code: number): ElementType {
  return BY_CODE[code] ?? refuseType(code);
}

function refuseType(code: number): never {
  throw new InputError('unsupported-element', {
    message: `Gmsh element type ${code} is not supported.`,
    hint: 'Use lines, triangles, quadrilaterals, tetrahedra, hexahedra or prisms of order 1 or 2.',
  });
}

/** The element type of this dimension with so many nodes, if there is one. There are never two. */
export function typeWithNodes(dimension: number, nodeCount: number): ElementType | undefined {
  return elementTypes.find((type) => type.dimension === dimension && type.nodeCount === nodeCount);
}

/** The first-order element type of a shape. */
export function linearType(shape: Shape): ElementType {
  const reference = referenceShape(shape);
  return elementTypes.filter((type) => type.reference === reference)[0];
}

/** Computes something about an element type once, and then looks it up by Gmsh number. */
export function perType<T>(compute: (type: ElementType) => T): (code: number) => T {
  const known: T[] = [];
  return (code) => (known[code] ??= compute(elementType(code)));
}

/** For each side of a cell, the facet's element type and the cell's nodes that make it, in that type's order. */
export const facetElements = perType((cell) =>
  cell.reference.facets.map(({ shape, corners }) => {
    const nodes = quadraticSpans(referenceShape(shape))
      .map((span) =>
        cell.spans.findIndex((own) => own.length === span.length && span.every((k) => own.includes(corners[k]))),
      )
      .filter((node) => node >= 0);
    return { type: typeWithNodes(cell.dimension - 1, nodes.length) as ElementType, nodes };
  }),
);
