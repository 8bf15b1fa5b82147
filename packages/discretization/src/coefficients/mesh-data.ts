import { InputError, suggest, type Coefficient, type Mesh, type MeshData } from '@schwarzkit/core';
import { elementType } from '@schwarzkit/mesh';
import { cornerType } from '../elements/finite-element.js';

/** The mesh's data of this name. */
export function findData(mesh: Mesh, name: string, key: string): MeshData {
  const data = mesh.data.findLast((candidate) => candidate.name.normalize() === name.normalize());
  if (data) return data;
  throw new InputError('unknown-data', {
    key,
    message: `The mesh has no node or element data named "${name}".`,
    hint: suggest(
      name,
      mesh.data.map((candidate) => candidate.name),
    ),
  });
}

/**
 * One component of mesh data. Nodal values are interpolated with the cell's own shape functions, or from its corners
 * where the other nodes have none.
 */
export function dataCoefficient(mesh: Mesh, { on, components, values }: MeshData, component: number): Coefficient {
  if (on === 'cells') {
    return { value: ({ cell }) => values[components * cell + component], varies: 'by-cell', dependencies: [] };
  }
  const { types, nodes } = mesh.elements[mesh.dimension];
  const weights = new Float64Array(27);
  const gradients = new Float64Array(3 * 27);
  return {
    varies: 'by-point',
    dependencies: [],
    value({ cell, reference }) {
      const first = nodes.start[cell];
      let type = elementType(types[cell]);
      if (Number.isNaN(values[components * nodes.index[first + type.nodeCount - 1] + component]))
        type = cornerType(type.shape);
      type.basis(reference, weights, gradients);
      let sum = 0;
      // Data may cover just a boundary, so nodes that have no say here must not spoil the sum.
      for (let i = 0; i < type.nodeCount; i++) {
        if (Math.abs(weights[i]) > 1e-13) sum += weights[i] * values[components * nodes.index[first + i] + component];
      }
      return sum;
    },
  };
}
