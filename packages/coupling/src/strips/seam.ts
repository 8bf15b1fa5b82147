import { dot, type Facets } from '@schwarzkit/core';
import {
  bounds,
  cellMap,
  commonRefinement,
  measure,
  surfaceOf,
  type Contact,
  type FacetSurface,
} from '@schwarzkit/mesh';
import { both, type Pair } from '../contact/tuning.js';
import type { ModelParticipant } from '../participants/model-participant.js';

/** A quadrature rule on an interface, with what a strip around it is made from. */
export class Seam {
  readonly weights: Float64Array;
  readonly measure: number;
  /** The points in each side's cells, and in space. */
  readonly inCells: Pair<ReturnType<FacetSurface['inCells']>>;
  readonly positions: Pair<Float64Array>;
  /** From the first side to the second. */
  readonly normals: Float64Array;
  /** Each side's mean size of cell here, and its volume over the measure of the interface. */
  readonly spacings: Pair<number>;
  readonly depths: Pair<number>;
  readonly surfaces: Pair<FacetSurface>;
  private readonly contact: Contact;

  constructor(
    readonly sides: Pair<ModelParticipant>,
    facets: Pair<Facets>,
    gap?: number,
  ) {
    const meshes = both((s) => sides[s].model.mesh);
    const degree = 2 * Math.max(...sides.map(({ model }) => model.traceDegree));
    this.surfaces = both((s) => surfaceOf(meshes[s], facets[s]));
    this.contact = commonRefinement(...this.surfaces, { degree, gap });
    const { weights } = this.contact;
    this.weights = weights;
    this.measure = weights.reduce((a, b) => a + b);
    this.inCells = both((s) => this.surfaces[s].inCells(this.contact.sides[s]));
    this.normals = this.surfaces[0].normalsAt(this.contact.sides[0]);
    this.positions = both(() => new Float64Array(3 * weights.length));
    this.spacings = both((s) => {
      const map = cellMap(meshes[s]);
      const { cells, reference } = this.inCells[s];
      return weights.reduce((mean, weight, q) => {
        this.positions[s].set(map.setCell(cells[q]).at(reference, 3 * q).x, 3 * q);
        return mean + (weight / this.measure) * map.density ** (1 / meshes[s].dimension);
      }, 0);
    });
    this.depths = both((s) => measure(meshes[s]) / this.measure);
  }

  /**
   * At each point, the unit mean of the normals within a distance. Rays along the facets' own normals would pile up
   * on an interface that is jagged, as a partitioner leaves it.
   */
  directions(radius: number): Float64Array {
    const { weights, normals, positions } = this;
    if (normals.every((n, k) => Math.abs(n - normals[k % 3]) < 1e-12)) return normals;
    const facetOf = this.contact.sides[0].cells;
    const count = this.surfaces[0].facets.cells.length;
    const [areas, centres, vectors, sums] = [1, 3, 3, 3].map((width) => new Float64Array(width * count));
    facetOf.forEach((f, q) => (areas[f] += weights[q]));
    facetOf.forEach((f, q) => {
      for (let i = 0; i < 3; i++) {
        centres[3 * f + i] += (weights[q] / areas[f]) * positions[0][3 * q + i];
        vectors[3 * f + i] += weights[q] * normals[3 * q + i];
      }
    });
    for (let f = 0; f < count; f++) {
      for (let g = 0; g < count; g++) {
        let share = 1;
        for (let i = 0; i < 3; i++) share -= ((centres[3 * f + i] - centres[3 * g + i]) / radius) ** 2;
        for (let i = 0; i < 3 && share > 0; i++) sums[3 * f + i] += share * vectors[3 * g + i];
      }
    }
    const directions = normals.slice();
    facetOf.forEach((f, q) => {
      const sum = sums.subarray(3 * f, 3 * f + 3);
      const length = Math.sqrt(dot(sum, sum));
      // Around a small island the normals cancel.
      for (let i = 0; i < 3 && length > areas[f] / 2; i++) directions[3 * q + i] = sum[i] / length;
    });
    return directions;
  }
}

/** The longest side of the box around some models. */
export function lengthOf(participants: readonly ModelParticipant[]): number {
  const boxes = participants.map(({ model }) => bounds(model.mesh));
  const side = (axis: number): number =>
    Math.max(...boxes.map(({ max }) => max[axis])) - Math.min(...boxes.map(({ min }) => min[axis]));
  return Math.max(...Array.from({ length: participants[0].model.mesh.dimension }, (_, axis) => side(axis)));
}
