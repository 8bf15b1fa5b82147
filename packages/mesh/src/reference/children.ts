import type { Shape } from '@schwarzkit/core';
import { requireIndex } from '../arguments.js';
import { digitLists, referenceShape } from './shapes.js';

/**
 * The children that are not a corner's half-size copy of the parent. A child's corner is written as two of the
 * parent's, midway between which it lies. The tetrahedra are Bey's, around the diagonal from 02 to 13, with two
 * corners exchanged where that keeps the orientation.
 */
const INNER_CHILDREN: Partial<Record<Shape, string[]>> = {
  triangle: ['12 20 01'],
  tetrahedron: ['01 02 03 13', '12 02 01 13', '02 03 13 23', '13 12 02 23'],
  prism: ['12 20 01 15 23 04', '15 23 04 45 53 34'],
};

/** Even renumberings of a tetrahedron that bring each of its three inner diagonals to the place from 02 to 13. */
export const TETRAHEDRON_TURNS = digitLists('0123 0231 0312');

function listChildren(shape: Shape): Float64Array[] {
  const { corners, cornerCount } = referenceShape(shape);
  const all = Array.from({ length: cornerCount }, (_, corner) => corner);
  const children = [
    ...all.map((own) => all.map((other) => [own, other])),
    ...(INNER_CHILDREN[shape] ?? []).map(digitLists),
  ];
  return (shape === 'tetrahedron' ? TETRAHEDRON_TURNS : [all]).flatMap((turn) =>
    children.map((child) =>
      Float64Array.from(
        child.flatMap(([a, b]) =>
          [0, 1, 2].map((axis) => (corners[3 * turn[a] + axis] + corners[3 * turn[b] + axis]) / 2),
        ),
      ),
    ),
  );
}

const known: Partial<Record<Shape, Float64Array[]>> = {};

/** The corners of the 2ᵈ children of a shape; for a tetrahedron, of its eight children in each turn. */
export function childrenOf(shape: Shape): readonly Float64Array[] {
  return (known[shape] ??= listChildren(shape));
}

/**
 * The corners of the child at this position, in its parent's reference coordinates, three numbers each. The map from
 * the child's reference cell to the parent's is affine, and keeps the orientation.
 */
export function childCorners(shape: Shape, position: number): Float64Array {
  referenceShape(shape);
  const children = childrenOf(shape);
  requireIndex('child position', position, children.length);
  return children[position];
}
