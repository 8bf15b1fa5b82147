import { InputError, type Adjacency, type Mesh, type Shape } from '@schwarzkit/core';
import { elementType, quadrature as gaussRule } from '@schwarzkit/mesh';
import type { FiniteElement } from '../elements/finite-element.js';
import { lagrangeElement } from '../elements/lagrange-element.js';
import { numberFunctions } from './numbering.js';
import { joinPeriodic } from './periodic.js';

/** Points of a reference cell, three coordinates to each, and their weights. */
export interface QuadratureRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The polynomial degree to integrate exactly, or a rule for each shape of cell and facet. */
export type Quadrature = number | ((shape: Shape) => QuadratureRule);

/** Scalar basis functions on a mesh. A vector field takes one copy for each component. */
export interface Space {
  readonly mesh: Mesh;
  /** The polynomial degree that sets the order of convergence. */
  readonly degree: number;
  /** The number of basis functions. */
  readonly size: number;
  /** The functions of each cell, in the order of its element. */
  readonly cellFunctions: Adjacency;
  element(cell: number): FiniteElement;
  /** The rule for forms on a cell or facet of this shape, where the default is one that is exact to `degree`. */
  rule(shape: Shape, degree: number): QuadratureRule;
}

/** What defines a space. */
export interface SpaceOptions {
  readonly element: (shape: Shape) => FiniteElement;
  readonly degree: number;
  /** Default: exact for the product of two basis functions, and two degrees more on second-order geometry. */
  readonly quadrature?: Quadrature;
}

/** The space that an element for each shape spans on a mesh. Periodic sides share their functions. */
export function finiteElementSpace(mesh: Mesh, { element, degree, quadrature }: SpaceOptions): Space {
  if (typeof quadrature === 'number' && !(Number.isInteger(quadrature) && quadrature >= 0)) {
    throw new InputError('invalid-option', {
      key: 'quadrature',
      message: `A quadrature degree is a whole number from 0, not ${quadrature}.`,
    });
  }
  const { types } = mesh.elements[mesh.dimension];
  const elementOfType: FiniteElement[] = [];
  for (let cell = 0; cell < types.length; cell++)
    elementOfType[types[cell]] ??= element(elementType(types[cell]).shape);
  const space: Space = {
    mesh,
    degree,
    ...numberFunctions(mesh, elementOfType),
    element: (cell) => elementOfType[types[cell]],
    rule: (shape, wanted) =>
      typeof quadrature === 'function' ? quadrature(shape) : gaussRule(shape, quadrature ?? wanted),
  };
  return mesh.periodic ? { ...space, ...joinPeriodic(space, mesh.periodic) } : space;
}

/** Continuous piecewise polynomials of one degree (default 1), on any mix of cells. */
export function lagrange(
  mesh: Mesh,
  { degree = 1, quadrature }: { readonly degree?: number; readonly quadrature?: Quadrature } = {},
): Space {
  return finiteElementSpace(mesh, { element: (shape) => lagrangeElement(shape, degree), degree, quadrature });
}
