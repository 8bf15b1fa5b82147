// The transported term ∫ γ (c u)∘X w, where X is the foot map and γ its Jacobian. By a change of variables it is
// ∫ c u w∘X⁻¹, so each simplex is pushed forward with its mass. The test functions sum to one, and none is lost.
import type { Advection, Shape, SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import { quadrature, referenceShape } from '@schwarzkit/mesh';
import type { Space } from '../space/space.js';
import type { Channel, FlowMap } from './flow-map.js';
import { LoosePoint } from './loose-point.js';
import { Overlay, UNDER, WIDTH } from './overlay.js';
import { CLOSED } from './walker.js';

const SIMPLEX: readonly Shape[] = ['point', 'line', 'triangle', 'tetrahedron'];

/** What a flow map does with a state u. */
export interface Remap {
  /** Takes u to the load that it arrives as. */
  readonly matrix: SparseMatrix;
  /** By opening: its product with u is the mass that leaves there. */
  readonly losses: readonly Float64Array[];
}

/** Integrates over moved simplices against the space's functions, piece by piece, so that no kink spoils the rule. */
export class Remapper {
  private readonly overlay: Overlay;
  private readonly at: LoosePoint;
  /** The point of integration, laid out like a piece's vertex, and its reference coordinates at either end of its path. */
  private readonly point = new Float64Array(WIDTH);
  private readonly from = new Float64Array(3);
  private readonly to = new Float64Array(3);
  private readonly trial: Float64Array;
  private readonly test: Float64Array;
  private readonly unused: Float64Array;
  private readonly degree: number;

  /** `masses` are ∫ c φ for each function φ, as the mass matrix has them. */
  constructor(
    private readonly space: Space,
    private readonly channel: Channel,
    private readonly advection: Advection,
    private readonly masses: Float64Array,
  ) {
    this.overlay = new Overlay(channel);
    this.at = new LoosePoint(space.mesh);
    let [most, degree, even] = [0, 0, advection.capacity.varies !== 'by-point'];
    for (const cell of channel.cellOf) {
      const element = space.element(cell);
      most = Math.max(most, element.size);
      degree = Math.max(degree, element.degree * referenceShape(element.shape).factors.length);
      even &&= this.at.goTo(cell, this.from).affine;
    }
    this.degree = 2 * degree + (even ? 0 : 2);
    [this.trial, this.test, this.unused] = [most, most, 3 * most].map((length) => new Float64Array(length));
  }

  remap(map: FlowMap): Remap {
    const { space, channel, trial, test, at, from } = this;
    const { size, cellOf, references } = channel;
    const { start, index } = space.cellFunctions;
    const [row, column, values]: number[][] = [[], [], []];
    // Where the entries of a row begin, among those of the simplex in hand.
    const placeOf = new Int32Array(space.size).fill(-1);
    const exitOf = new Int32Array(space.size).fill(CLOSED);
    const entries = new Int32Array(size);

    cellOf.forEach((cell, s) => {
      const element = space.element(cell);
      const first = values.length;
      for (let k = 0; k < size; k++) entries[k] = size * s + k;
      const { exit, scale } = this.integrate(map, entries, 0, (under, weight) => {
        this.blend(references, entries, from);
        element.basis(from, trial, this.unused);
        const mass = weight * this.advection.capacity.value(at.goTo(cell, from)) * at.scale;
        for (let k = start[under], i = 0; k < start[under + 1]; k++, i++) {
          if (placeOf[index[k]] < first) {
            placeOf[index[k]] = values.length;
            for (let j = start[cell]; j < start[cell + 1]; j++) {
              row.push(index[k]);
              column.push(index[j]);
              values.push(0);
            }
          }
          for (let j = 0; j < element.size; j++) values[placeOf[index[k]] + j] += mass * test[i] * trial[j];
        }
      });
      for (let k = first; k < values.length; k++) values[k] *= scale;
      if (exit !== CLOSED) for (let j = start[cell]; j < start[cell + 1]; j++) exitOf[index[j]] = exit;
    });

    // What has not arrived has left through an opening. Elsewhere it is an error of quadrature, and stays where it was.
    const missing = this.masses.slice();
    values.forEach((value, k) => (missing[column[k]] -= value));
    const losses = this.advection.openings.map(() => new Float64Array(space.size));
    missing.forEach((mass, j) => {
      if (exitOf[j] !== CLOSED) return void (losses[exitOf[j]][j] = mass);
      row.push(j);
      column.push(j);
      values.push(mass);
    });
    return { matrix: fromTriplets({ rows: space.size, columns: space.size, row, column, values }), losses };
  }

  /**
   * Adds to `load` what enters in a step, and returns how much that is by opening. What crosses a face between the
   * two times fills the prism between the face and its image, which is cut into simplices like a staircase.
   */
  addInflow(map: FlowMap, times: { start: number; end: number }, load: Float64Array): number[] {
    const { space, channel, test, at, from, point } = this;
    const { size, nodes, same, cellOf, references, openingAt, gradients, determinants } = channel;
    const { velocity, openings } = this.advection;
    const { start, index } = space.cellFunctions;
    const step = times.end - times.start;
    const gains = openings.map(() => 0);
    openingAt.forEach((opening, entry) => {
      if (opening === CLOSED) return;
      const s = Math.floor(entry / size);
      const face = Array.from({ length: size }, (_, k) => size * s + k).filter((other) => other !== entry);
      face.sort((a, b) => same[nodes[a]] - same[nodes[b]]);
      for (let staying = 1; staying < size; staying++) {
        const entries = Int32Array.of(...face.slice(0, staying), ...face.slice(staying - 1));
        const arrivals = new Map<number, number>();
        const { scale } = this.integrate(map, entries, staying, (under, weight) => {
          this.blend(references, entries, from);
          at.goTo(cellOf[s], from).time = times.start;
          for (let k = 0; k < staying; k++) at.time += step * point[k];
          // The gradient of the opposite vertex's coordinate is the inward normal, times the face's measure over the simplex's.
          let inward = 0;
          for (let i = 0; i < velocity.length; i++) inward += velocity[i].value(at) * gradients[3 * entry + i];
          if (!(inward > 0)) return;
          const mass = weight * step * Math.abs(determinants[s]) * inward * openings[opening].value.value(at);
          for (let k = start[under], i = 0; k < start[under + 1]; k++, i++) {
            arrivals.set(index[k], (arrivals.get(index[k]) ?? 0) + mass * test[i]);
          }
        });
        for (const [f, mass] of arrivals) {
          load[f] += scale * mass;
          gains[opening] += scale * mass;
        }
      }
    });
    return gains;
  }

  /**
   * Visits the points of a rule on the simplex whose vertices are `entries`, all but the first `staying` of them moved.
   * `test` then holds the functions of the cell that a point is in. Unless a vertex left by an `exit`, whatever lies
   * outside has only cut a corner of a wall, and `scale` makes up for it.
   */
  private integrate(
    map: FlowMap,
    entries: Int32Array,
    staying: number,
    visit: (cell: number, weight: number) => void,
  ): { exit: number; scale: number } {
    const { overlay, point, to, space, channel } = this;
    const { size, nodes, cellOf, references, mesh } = channel;
    const { points, weights } = quadrature(SIMPLEX[size - 1], this.degree);
    let exit = CLOSED;
    entries.forEach((entry, k) => {
      const node = nodes[entry];
      for (let i = 0; i < 3; i++)
        overlay.corners[3 * k + i] = (k < staying ? mesh.coordinates : map.positions)[3 * node + i];
      if (k < staying) return overlay.seed(Math.floor(entry / size));
      overlay.seed(map.simplices[node], map.shifts, 3 * node);
      exit = Math.max(exit, map.exits[node]);
    });
    const found = overlay.cut((under, piece, share) => {
      const element = space.element(cellOf[under]);
      for (let q = 0; q < weights.length; q++) {
        for (let n = 0; n < WIDTH; n++) {
          point[n] = piece[n];
          for (let v = 1; v < size; v++) point[n] += points[3 * q + v - 1] * (piece[WIDTH * v + n] - piece[n]);
        }
        for (let i = 0; i < 3; i++) {
          to[i] = 0;
          for (let k = 0; k < size; k++) to[i] += point[UNDER + k] * references[3 * (size * under + k) + i];
        }
        element.basis(to, this.test, this.unused);
        visit(cellOf[under], share * weights[q]);
      }
    });
    return { exit, scale: found > 1 || (exit === CLOSED && found > 0) ? 1 / found : 1 };
  }

  /** Writes the value at the point of vectors that are given by entry. */
  private blend(vectors: Float64Array, entries: Int32Array, out: Float64Array): void {
    for (let i = 0; i < 3; i++) {
      out[i] = 0;
      for (let k = 0; k < entries.length; k++) out[i] += this.point[k] * vectors[3 * entries[k] + i];
    }
  }
}
