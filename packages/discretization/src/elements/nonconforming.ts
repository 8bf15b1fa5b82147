import { InputError, type Mesh, type Shape } from '@schwarzkit/core';
import { elementType, referenceShape } from '@schwarzkit/mesh';
import { finiteElementSpace, type Space } from '../space/space.js';
import type { FiniteElement } from './finite-element.js';
import { lagrangeElement } from './lagrange-element.js';

/** A polynomial on a reference cell that vanishes at its corners. It returns its value, and writes its gradient. */
export type Mode = (xi: ArrayLike<number>, gradient: Float64Array) => number;

/** Points that are this close to a side are on it. Those that sample a coefficient just inside a cell are among them. */
const ON_SIDE = 1e-6;

/**
 * The element of degree one, with modes that need not vanish on its sides. Its trace on a side is that of the nodal part
 * alone: a boundary load on a mode would have no flux to balance it, and the element would fail the patch test.
 */
export function withModes(shape: Shape, degree: number, modes: readonly Mode[]): FiniteElement {
  const base = lagrangeElement(shape, 1);
  const { facets, corners, dimension } = referenceShape(shape);
  const onSide = (xi: ArrayLike<number>): boolean =>
    facets.some(({ normal, corners: [corner] }) => {
      let height = 0;
      for (let a = 0; a < dimension; a++) height += normal[a] * (xi[a] - corners[3 * corner + a]);
      return height > -ON_SIDE;
    });
  return {
    shape,
    degree,
    size: base.size + modes.length,
    nodes: base.nodes,
    basis(xi, values, gradients) {
      gradients.fill(0);
      base.basis(xi, values, gradients);
      const inside = !onSide(xi);
      modes.forEach((mode, m) => {
        const value = mode(xi, gradients.subarray(3 * (base.size + m)));
        values[base.size + m] = inside ? value : 0;
      });
    },
  };
}

/** The space that has `enriched` on cells of the given shapes, and the plain element of degree one on any others. */
export function nonconformingSpace(
  mesh: Mesh,
  name: string,
  shapes: readonly Shape[],
  enriched: (shape: Shape) => FiniteElement,
): Space {
  const refuse = (message: string): never => {
    throw new InputError('cell-unsupported', { key: 'type', message, hint: 'Use lagrange, or mesh it afresh.' });
  };
  const types = Array.from(new Set(mesh.elements[mesh.dimension].types), (code) => elementType(code));
  if (!types.some(({ shape }) => shapes.includes(shape))) {
    refuse(`${name}'s element is for a ${shapes.join(' or a ')}, and this mesh has neither.`);
  }
  if (types.some(({ order }) => order > 1))
    refuse(`${name}'s element needs cells of first order, with straight edges.`);
  const element = (shape: Shape): FiniteElement =>
    shapes.includes(shape) ? enriched(shape) : lagrangeElement(shape, 1);
  return finiteElementSpace(mesh, { element, degree: 1 });
}
