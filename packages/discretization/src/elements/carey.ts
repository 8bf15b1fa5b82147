import type { Mesh, Shape } from '@schwarzkit/core';
import { referenceShape } from '@schwarzkit/mesh';
import type { Space } from '../space/space.js';
import type { FiniteElement } from './finite-element.js';
import { nonconformingSpace, withModes } from './nonconforming.js';

/** Σᵢ<ⱼ λᵢ λⱼ = (1 − Σ λᵢ²) / 2 has the same mean on every side, so its gradient has none, and the patch test holds. */
function careyElement(shape: Shape): FiniteElement {
  const { dimension } = referenceShape(shape);
  return withModes(shape, 2, [
    (xi, gradient) => {
      const lambda = Array.from({ length: dimension }, (_, a) => xi[a]);
      const last = lambda.reduce((rest, one) => rest - one, 1);
      lambda.forEach((one, a) => (gradient[a] = last - one));
      return lambda.reduce((rest, one) => rest - one ** 2, 1 - last ** 2) / 2;
    },
  ]);
}

/** Carey's triangle, continuous at the corners alone: linear functions and λ₁λ₂ + λ₂λ₃ + λ₃λ₁. Tetrahedra get the like. */
export function carey(mesh: Mesh): Space {
  return nonconformingSpace(mesh, 'Carey', ['triangle', 'tetrahedron'], careyElement);
}
