import { InputError, type Mesh, type Shape } from '@schwarzkit/core';
import { gaussLobatto } from '@schwarzkit/mesh';
import { lagrangeElement } from '../elements/lagrange-element.js';
import { finiteElementSpace, type QuadratureRule, type Space } from './space.js';

export const TENSOR_SHAPES: readonly Shape[] = ['line', 'quadrilateral', 'hexahedron'];

function requireTensor(shape: Shape): Shape {
  if (TENSOR_SHAPES.includes(shape)) return shape;
  throw new InputError('cell-unsupported', {
    message: `Spectral elements need lines, quadrilaterals or hexahedra, but the mesh has a ${shape}.`,
    hint: 'Give a box "cell: quadrilateral" or "cell: hexahedron", or use lagrange, which takes any cell.',
  });
}

/** The product of Gauss-Lobatto rules, on the very nodes of the element. */
function nodalRule(shape: Shape, degree: number): QuadratureRule {
  const { nodes, lattice } = lagrangeElement(shape, degree);
  const { weights } = gaussLobatto(degree + 1);
  return { points: nodes, weights: Float64Array.from(lattice, (place) => place.reduce((w, i) => w * weights[i], 1)) };
}

/**
 * Spectral elements: polynomials of one degree (default 4) along each axis, with Gauss-Lobatto-Legendre points as both
 * nodes and quadrature (Maday and Patera, 1989). Mass matrices are diagonal, on cells and on facets. On a uniform box,
 * degree 1 gives the five-point and seven-point differences.
 */
export function spectralElements(mesh: Mesh, { degree = 4 }: { readonly degree?: number } = {}): Space {
  return finiteElementSpace(mesh, {
    degree,
    element: (shape) => lagrangeElement(requireTensor(shape), degree),
    quadrature: (shape) => nodalRule(shape, degree),
  });
}
