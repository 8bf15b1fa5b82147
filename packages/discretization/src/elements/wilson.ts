import { InputError, suggest, type Mesh, type Shape } from '@schwarzkit/core';
import { elementType, referenceShape } from '@schwarzkit/mesh';
import type { Space } from '../space/space.js';
import type { FiniteElement } from './finite-element.js';
import { nonconformingSpace, withModes, type Mode } from './nonconforming.js';

const SHAPES: readonly Shape[] = ['quadrilateral', 'hexahedron'];

/**
 * The mode along each axis, in s on [−1, 1]. The patch test asks that ∫ ∇φ vanish on every cell, so φ′ must be orthogonal
 * to the cofactors of the Jacobian. On a parallelogram they are constant, and Wilson's 1 − s² will do. On any other cell
 * they reach degree two in s, and the least mode that passes is the one whose slope is Legendre's cubic.
 */
const PROFILES = {
  quadratic: { degree: 2, value: (s: number) => 1 - s * s, slope: (s: number) => -2 * s },
  quartic: {
    degree: 4,
    value: (s: number) => (1 - s * s) * (1 - 5 * s * s),
    slope: (s: number) => 20 * s ** 3 - 12 * s,
  },
};

/** Which modes Wilson's element has. */
export interface WilsonOptions {
  /**
   * `quadratic` is Wilson's own, which bends without locking but passes the patch test only on parallelograms.
   * `quartic` passes it on any cell, and bends little better than no modes. Default: the first where it passes.
   */
  readonly modes?: keyof typeof PROFILES | 'auto';
}

function wilsonElement(shape: Shape, modes: keyof typeof PROFILES): FiniteElement {
  const { degree, value, slope } = PROFILES[modes];
  const along =
    (axis: number): Mode =>
    (xi, gradient) => {
      gradient[axis] = 2 * slope(2 * xi[axis] - 1);
      return value(2 * xi[axis] - 1);
    };
  return withModes(shape, degree, [0, 1, 2].slice(0, referenceShape(shape).dimension).map(along));
}

/** A corner may miss its place by this share of the cell's size, as coordinates that were printed do. */
const SKEW = 1e-9;
/** The corners at the ends of a reference square's or cube's axes. */
const AXIS_CORNERS = [1, 3, 4];

/** Whether every quadrilateral is a parallelogram, and every hexahedron a parallelepiped. */
function hasParallelSides({ elements, dimension, coordinates }: Mesh): boolean {
  const { types, nodes } = elements[dimension];
  return types.every((code, cell) => {
    const { shape, reference } = elementType(code);
    if (!SHAPES.includes(shape)) return true;
    const x = (corner: number, k: number): number => coordinates[3 * nodes.index[nodes.start[cell] + corner] + k];
    let size = 0;
    let miss = 0;
    for (let corner = 1; corner < reference.cornerCount; corner++) {
      for (let k = 0; k < 3; k++) {
        let gap = x(corner, k) - x(0, k);
        size = Math.max(size, Math.abs(gap));
        for (let a = 0; a < dimension; a++)
          gap -= reference.corners[3 * corner + a] * (x(AXIS_CORNERS[a], k) - x(0, k));
        miss = Math.max(miss, Math.abs(gap));
      }
    }
    return miss <= SKEW * size;
  });
}

/** Wilson's quadrilateral or brick, continuous at the corners alone: multilinear functions and a mode along each axis. */
export function wilson(mesh: Mesh, { modes = 'auto' }: WilsonOptions = {}): Space {
  if (modes !== 'auto' && !Object.hasOwn(PROFILES, modes)) {
    const hint = suggest(modes, ['auto', ...Object.keys(PROFILES)]);
    throw new InputError('invalid-option', { key: 'modes', message: `Unknown modes "${modes}".`, hint });
  }
  const chosen = modes !== 'auto' ? modes : hasParallelSides(mesh) ? 'quadratic' : 'quartic';
  return nonconformingSpace(mesh, 'Wilson', SHAPES, (shape) => wilsonElement(shape, chosen));
}
