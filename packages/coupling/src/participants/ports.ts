import { type CellPoints, type Facets, type FrozenModel, type SparseMatrix } from '@schwarzkit/core';
import { traceSpace, type TraceSpace } from '@schwarzkit/discretization';
import { fromTriplets, product } from '@schwarzkit/linalg';
import { cellMap, elementType, quadrature, surfaceOf, type FacetSurface } from '@schwarzkit/mesh';
import { forEachFunction } from '../transfer/integrals.js';
import type { ModelParticipant } from './model-participant.js';
import type { Port } from './participant.js';

/** At most this many facets vote on the typical model. */
const VOTERS = 31;

/** The model on the facet of median diffusion. */
function typicalModel(participant: ModelParticipant, { cells, sides }: Facets, shift: number): FrozenModel {
  const count = Math.min(VOTERS, cells.length);
  const voters = Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * cells.length) / count))
    .map((k) => participant.frozenModel(cells[k], sides[k], shift))
    .sort((a, b) => a.diffusion - b.diffusion || a.normalVelocity - b.normalVelocity);
  return voters[count >> 1];
}

/** Gauss points on every cell of a surface, with their weights. */
export function gaussPoints({ surface: { mesh }, degree }: TraceSpace): CellPoints & { weights: number[] } {
  const map = cellMap(mesh);
  const [cells, reference, weights]: number[][] = [[], [], []];
  mesh.elements[mesh.dimension].types.forEach((code, cell) => {
    const { points, weights: own } = quadrature(elementType(code).shape, degree + 2);
    own.forEach((weight, q) => {
      cells.push(cell);
      reference.push(...points.subarray(3 * q, 3 * q + 3));
      weights.push(weight * map.setCell(cell).at(points, 3 * q).density);
    });
  });
  return { cells: Int32Array.from(cells), reference: Float64Array.from(reference), weights };
}

/**
 * Takes a vector's nodal values to those of its normal component, with nₐ = ∫ φₐ n / ∫ φₐ. The outflow is then exact,
 * and a constant pressure exerts its exact force. Where ∫ φₐ vanishes, the mean normal around the node stands in.
 */
function normalComponent(space: TraceSpace<FacetSurface>, components: number): SparseMatrix {
  const points = gaussPoints(space);
  const normals = space.surface.normalsAt(points);
  const moments = [0, 1].map(() => new Float64Array(4 * space.size));
  forEachFunction(space, points, (q, f, value) =>
    [value, Math.abs(value)].forEach((factor, m) => {
      moments[m][4 * f + 3] += points.weights[q] * factor;
      for (let c = 0; c < 3; c++) moments[m][4 * f + c] += points.weights[q] * factor * normals[3 * q + c];
    }),
  );
  const entries = Array.from({ length: space.size * components }, (_, k) => {
    const f = Math.floor(k / components);
    const moment = moments[moments[0][4 * f + 3] > 0.2 * moments[1][4 * f + 3] ? 0 : 1];
    return [f, k, moment[4 * f + (k % components)] / moment[4 * f + 3]] as const;
  });
  const kept = entries.filter(([, , value]) => Math.abs(value) > 1e-13);
  return fromTriplets(kept, { rows: space.size, columns: space.size * components });
}

/** A port on some facets of a model that is not yet open, with the matrix that takes a state to its trace. */
export interface FacetPort extends Port {
  readonly space: TraceSpace<FacetSurface>;
  readonly components: number;
  readonly held: Uint8Array;
  readonly operator: SparseMatrix;
}

export function portOn(participant: ModelParticipant, facets: Facets, trace: 'value' | 'normal' = 'value'): FacetPort {
  const { model } = participant;
  const [field] = model.fields;
  const space = traceSpace(surfaceOf(model.mesh, facets), model.traceDegree);
  const values = model.sample(space.surface.inCells(space.nodes));
  const normal = trace === 'normal';
  const component = normal ? normalComponent(space, field.components) : undefined;
  const operator = component ? product(component, values) : values;
  const free = new Uint8Array(model.size);
  for (const coefficient of model.free) free[coefficient] = 1;
  const { start, index } = operator;
  return {
    operator,
    space,
    components: normal ? 1 : field.components,
    quantity: field.name,
    outflow: normal,
    incompressible: !normal && model.fields.length > 1,
    normal: component,
    held: new Uint8Array(operator.rows).map((_, k) => +index.subarray(start[k], start[k + 1]).every((j) => !free[j])),
    ...(normal && { accepts: ['neumann', 'matrix'] }),
    frozen: (shift) => typicalModel(participant, facets, shift),
  };
}

/** Opens a port on some facets of a model, whose trace is the model's first field or that field's normal component. */
export function openPort(
  participant: ModelParticipant,
  name: string,
  facets: Facets,
  trace: 'value' | 'normal' = 'value',
): void {
  const { operator, ...port } = portOn(participant, facets, trace);
  participant.open(name, operator, port);
}
