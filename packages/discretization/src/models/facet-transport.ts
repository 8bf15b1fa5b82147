import type { CellPoints, Mesh, Model, Point } from '@schwarzkit/core';
import { cellMap, type CellMap } from '@schwarzkit/mesh';
import { STAND_IN } from '../coefficients/source.js';

/** The coefficients of ∇v·κ∇u + v a·∇u at some points of facets, each as its own cell has them. */
export interface FacetTransport {
  /** κᵀ n, three numbers to a point: the derivative along it is the diffusive flux n·κ∇u. */
  readonly conormals: Float64Array;
  /** a, three numbers to a point. */
  readonly velocities: Float64Array;
  /** The diameter of each point's cell. */
  readonly diameters: Float64Array;
  /** What the bilinear form depends on there besides position. Unless it is empty, the values are stand-ins. */
  readonly dependencies: readonly string[];
}

/** Keeps a coefficient off the facet itself, where it may jump. */
const INSET = 1e-11;

function diameterOf({ coordinates, elements, dimension }: Mesh, { type }: CellMap, cell: number): number {
  const { start, index } = elements[dimension].nodes;
  let longest = 0;
  for (let i = start[cell]; i < start[cell] + type.reference.cornerCount; i++) {
    for (let j = start[cell]; j < i; j++) {
      let squared = 0;
      for (let k = 0; k < 3; k++) squared += (coordinates[3 * index[i] + k] - coordinates[3 * index[j] + k]) ** 2;
      longest = Math.max(longest, squared);
    }
  }
  return Math.sqrt(longest);
}

/** Reads diffusion and advection off the form of a model. Undefined unless its field is a real scalar. */
export function facetTransport(
  model: Model,
  mesh: Mesh,
  { cells, reference }: CellPoints,
  normals: Float64Array,
): FacetTransport | undefined {
  if (model.rank !== 'scalar' || typeof model.bilinear !== 'function') return undefined;
  const { bilinear, field } = model;
  const map = cellMap(mesh);
  const survey = new Set<string>();
  const [zero, xi, state] = [new Float64Array(3), new Float64Array(3), Float64Array.of(STAND_IN)];
  const at = {
    x: map.x,
    cell: 0,
    reference: xi,
    h: NaN,
    normal: zero,
    survey,
    get t() {
      survey.add('t');
      return 0;
    },
    get state() {
      survey.add(field);
      return state;
    },
  } satisfies Point;
  const [one, across, along] = [1, 0, 0].map((value) => ({ value, grad: zero.slice(), tangentialGrad: zero }));
  const [conormals, velocities] = [normals.slice(), normals.slice()];
  const diameters = new Float64Array(cells.length);

  cells.forEach((cell, q) => {
    const { centre } = map.setCell(cell).type.reference;
    for (let k = 0; k < 3; k++) {
      xi[k] = (1 - INSET) * reference[3 * q + k] + INSET * centre[k];
      across.grad[k] = normals[3 * q + k];
    }
    map.at(xi);
    at.cell = cell;
    at.h = diameters[q] = diameterOf(mesh, map, cell);
    model.prepare?.(at, 'bilinear');
    for (let k = 0; k < 3; k++) {
      along.grad.fill(0)[k] = 1;
      conormals[3 * q + k] = bilinear(along, across, at);
      velocities[3 * q + k] = bilinear(along, one, at);
    }
  });
  return { conormals, velocities, diameters, dependencies: [...survey] };
}
