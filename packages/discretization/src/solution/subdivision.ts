import type { Shape } from '@schwarzkit/core';
import { referenceShape } from '@schwarzkit/mesh';
import { simplexLattice } from '../elements/lagrange-element.js';

/** A small cell, as the lattice points of its corners. */
type Piece = number[][];

/** The small simplices with a corner at a lattice point, all turning the way that the large one does. */
const SIMPLEX_STENCILS: Readonly<Record<number, readonly string[]>> = {
  1: ['0 1'],
  2: ['00 10 01', '10 11 01'],
  3: [
    '000 100 010 001',
    // The octahedron between four of those, cut along one diagonal.
    '100 011 110 010',
    '100 011 010 001',
    '100 011 001 101',
    '100 011 101 110',
    '110 101 111 011',
  ],
};

function simplexPieces(dimension: number, degree: number): Piece[] {
  return simplexLattice(dimension, degree)
    .flatMap((origin) =>
      SIMPLEX_STENCILS[dimension].map((stencil) =>
        stencil.split(' ').map((offset) => origin.map((x, axis) => x + Number(offset[axis]))),
      ),
    )
    .filter((piece) => piece.every((place) => place.reduce((a, b) => a + b) <= degree));
}

/** Cuts a reference cell into degreeᵈ cells of its own shape, whose corners are the lattice of a Lagrange element. */
export function subdivide(shape: Shape, degree: number): Piece[] {
  const extrude = (base: Shape, topOf: (piece: Piece) => Piece): Piece[] =>
    Array.from({ length: degree }, (_, layer) =>
      subdivide(base, degree).map((piece) => [
        ...piece.map((place) => [...place, layer]),
        ...topOf(piece).map((place) => [...place, layer + 1]),
      ]),
    ).flat();
  if (shape === 'quadrilateral') return extrude('line', (piece) => piece.toReversed());
  if (shape === 'hexahedron') return extrude('quadrilateral', (piece) => piece);
  if (shape === 'prism') return extrude('triangle', (piece) => piece);
  return simplexPieces(referenceShape(shape).dimension, degree);
}
