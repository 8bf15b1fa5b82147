import type { Shape } from '@schwarzkit/core';
import { elementTypes, referenceShape, type ElementType } from '@schwarzkit/mesh';
import { memoize } from '../memoize.js';

/**
 * A basis on a reference cell: a function for each node, then any modes. The nodal functions sum to one.
 * A node on a corner, edge or face is shared with the cells that meet there, so those nodes must be laid out
 * symmetrically, and alike on every shape. A mode belongs to its cell alone, and vanishes at the nodes.
 */
export interface FiniteElement {
  readonly shape: Shape;
  /** The highest polynomial degree in the basis (along one axis, on a tensor cell). It sets the quadrature. */
  readonly degree: number;
  /** The number of basis functions. */
  readonly size: number;
  /** Reference coordinates, three to a node. */
  readonly nodes: Float64Array;
  /** Writes the value of each function at `xi`, and its three reference derivatives. */
  basis(xi: ArrayLike<number>, values: Float64Array, gradients: Float64Array): void;
}

/** A corner, an edge, a face or the inside of a reference cell, with the nodes that lie within it. */
export interface Entity {
  readonly corners: readonly number[];
  readonly nodes: readonly number[];
  /** Each node as a mean of the corners. Cells that share the entity agree on these, whatever their orientation. */
  readonly weights: readonly (readonly number[])[];
}

/** Reference coordinates and weights that are closer than this are the same. */
export const COINCIDENT = 1e-10;

/** The mesh's element type that has a shape's corners alone. */
export const cornerType = memoize((shape: Shape): ElementType => {
  const { cornerCount } = referenceShape(shape);
  return elementTypes.filter((type) => type.shape === shape && type.nodeCount === cornerCount)[0];
});

/** Sorts an element's nodes into the entities that hold them. */
export const entitiesOf = memoize((element: FiniteElement): readonly Entity[] => {
  const type = cornerType(element.shape);
  const values = new Float64Array(type.nodeCount);
  const gradients = new Float64Array(3 * type.nodeCount);
  const entities = new Map<string, { corners: number[]; nodes: number[]; weights: number[][] }>();
  for (let node = 0; 3 * node < element.nodes.length; node++) {
    type.basis(element.nodes.subarray(3 * node, 3 * node + 3), values, gradients);
    const corners = [...values.keys()].filter((corner) => values[corner] > COINCIDENT);
    const entity = entities.get(corners.join()) ?? { corners, nodes: [], weights: [] };
    entities.set(corners.join(), entity);
    entity.nodes.push(node);
    entity.weights.push(corners.map((corner) => values[corner]));
  }
  return [...entities.values()];
});

/** The nodes on each side of an element. */
export const sideNodes = memoize((element: FiniteElement): readonly (readonly number[])[] =>
  referenceShape(element.shape).facets.map((facet) =>
    entitiesOf(element)
      .filter(({ corners }) => corners.every((corner) => facet.corners.includes(corner)))
      .flatMap(({ nodes }) => nodes),
  ),
);
