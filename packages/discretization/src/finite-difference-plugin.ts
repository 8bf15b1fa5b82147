import { CONTRACT, defineDiscretization, InputError, type Mesh, type Model } from '@schwarzkit/core';
import { elementType } from '@schwarzkit/mesh';
import * as z from 'zod';
import { finiteElementMethod } from './finite-element-method.js';
import type { Space } from './space/space.js';
import { spectralElements, TENSOR_SHAPES } from './space/spectral.js';

function gridSpace(mesh: Mesh, { pressure }: Model): Space {
  const other = mesh.elements[mesh.dimension].types.find((code) => !TENSOR_SHAPES.includes(elementType(code).shape));
  if (other !== undefined) {
    throw new InputError('cell-unsupported', {
      message: `Finite differences need a grid of lines, quadrilaterals or hexahedra, but the mesh has a ${elementType(other).shape}.`,
      hint: 'Give a box "cell: quadrilateral" or "cell: hexahedron", or use lagrange, which takes any cell.',
    });
  }
  if (pressure === undefined) return spectralElements(mesh, { degree: 1 });
  const message = `Central differences on one grid leave the ${pressure} undetermined.`;
  throw new InputError('discretization-mismatch', { message, hint: 'Use lagrange.' });
}

/** Drops the upwinding that a model leaves to the discretization, and keeps one that it prescribes. */
const central = (model: Model): Model => (model.upwind === true ? { ...model, upwind: false } : model);

/**
 * Central differences: the three-, five- and seven-point stencils. On a tensor grid they are multilinear elements
 * integrated at their nodes, which also gives them graded spacing, variable coefficients and boundaries of second order.
 */
export const finiteDifferencePlugin = defineDiscretization({
  name: 'finite-difference',
  contract: CONTRACT,
  description: 'Central differences on a grid of lines, quadrilaterals or hexahedra.',
  options: z.strictObject({}),
  create() {
    const method = finiteElementMethod(gridSpace);
    return {
      takesPieces: true,
      discretize: (mesh, model) => method.discretize(mesh, central(model)),
      discretizeModel: (mesh, model, options) => method.discretizeModel(mesh, central(model), options),
    };
  },
});
