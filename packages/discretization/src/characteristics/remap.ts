// The transported term ∫ γ (c u)∘X w, where X is the foot map and γ its Jacobian. By a change of variables it is
// ∫ c u w∘X⁻¹, so each simplex is pushed forward with its mass. The test functions sum to one, and none is lost.
import type { Advection, Shape, SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import { quadrature, referenceShape } from '@schwarzkit/mesh';
import { entitiesOf } from '../elements/finite-element.js';
import type { Space } from '../space/space.js';
import { verticesOfFace, type Channel } from './channel.js';
import type { FlowMap } from './flow-map.js';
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
      const { exit, found } = this.integrate(map, entries, 0, (under, weight) => {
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
      // An image that has collapsed onto a face is found on both sides of it.
      if (found > 1) for (let k = first; k < values.length; k++) values[k] /= found;
      if (exit !== CLOSED) for (let j = start[cell]; j < start[cell + 1]; j++) exitOf[index[j]] = exit;
    });

    const missing = this.masses.slice();
    values.forEach((value, k) => (missing[column[k]] -= value));
    const losses = this.advection.openings.map(() => new Float64Array(space.size));
    exitOf.forEach((exit, j) => {
      if (exit !== CLOSED) [losses[exit][j], missing[j]] = [missing[j], 0];
    });
    this.settle(map, missing, (i, j, mass) => {
      row.push(i);
      column.push(j);
      values.push(mass);
    });
    return { matrix: fromTriplets({ rows: space.size, columns: space.size, row, column, values }), losses };
  }

  /**
   * Adds to `load` what enters in a step, and returns how much that is by opening. What crosses a face between the
   * two times fills the prism between the face and its image, which is cut into simplices like a staircase.
   */
  addInflow(
    map: FlowMap,
    inlets: readonly number[],
    times: { start: number; end: number },
    load: Float64Array,
  ): number[] {
    const { space, channel, test, at, from, point } = this;
    const { size, nodes, same, cellOf, references, gradients, determinants } = channel;
    const { velocity, openings } = this.advection;
    const { start, index } = space.cellFunctions;
    const step = times.end - times.start;
    const gains = openings.map(() => 0);
    for (const entry of inlets) {
      const opening = channel.openingAt[entry];
      const s = Math.floor(entry / size);
      const face = verticesOfFace(channel, entry).sort((a, b) => same[nodes[a]] - same[nodes[b]]);
      for (let staying = 1; staying < size; staying++) {
        const entries = Int32Array.of(...face.slice(0, staying), ...face.slice(staying - 1));
        const arrivals = new Map<number, number>();
        const { exit, found } = this.integrate(map, entries, staying, (under, weight) => {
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
        // Unless some of it has left again, what lies outside has only grazed a wall.
        const scale = found > 1 || exit === CLOSED ? 1 / found : 1;
        for (const [f, mass] of arrivals) {
          load[f] += scale * mass;
          gains[opening] += scale * mass;
        }
      }
    }
    return gains;
  }

  /**
   * What has neither arrived nor left lies beyond a wall, or is an error of quadrature. Each function's share goes to
   * where the corners around its node went, or to their feet on the wall. `missing` is used up.
   */
  private settle(map: FlowMap, missing: Float64Array, add: (i: number, j: number, mass: number) => void): void {
    const { space, test } = this;
    const { start, index } = space.cellFunctions;
    const { nodes } = space.mesh.elements[space.mesh.dimension];
    for (let cell = 0; cell + 1 < start.length; cell++) {
      for (const { corners, nodes: members, weights } of entitiesOf(space.element(cell))) {
        members.forEach((member, m) => {
          const j = index[start[cell] + member];
          if (missing[j] === 0) return;
          corners.forEach((corner, c) => {
            const node = nodes.index[nodes.start[cell] + corner];
            const under = this.evaluateIn(map.simplices[node], map.lambdas, 4 * node);
            for (let k = start[under]; k < start[under + 1]; k++) {
              add(index[k], j, weights[m][c] * missing[j] * test[k - start[under]]);
            }
          });
          missing[j] = 0;
        });
      }
    }
  }

  /** Fills `test` at the barycentric coordinates that start at `lambdas[offset]`, and returns the simplex's cell. */
  private evaluateIn(simplex: number, lambdas: Float64Array, offset: number): number {
    const { to } = this;
    const { size, cellOf, references } = this.channel;
    for (let i = 0; i < 3; i++) {
      to[i] = 0;
      for (let k = 0; k < size; k++) to[i] += lambdas[offset + k] * references[3 * (size * simplex + k) + i];
    }
    this.space.element(cellOf[simplex]).basis(to, this.test, this.unused);
    return cellOf[simplex];
  }

  /**
   * Visits the points of a rule on the simplex whose vertices are `entries`, all but the first `staying` of them moved.
   * `test` then holds the functions of the cell that a point is in. Returns an opening that a vertex left by, and the
   * share of the simplex that was found in the mesh.
   */
  private integrate(
    map: FlowMap,
    entries: Int32Array,
    staying: number,
    visit: (cell: number, weight: number) => void,
  ): { exit: number; found: number } {
    const { overlay, point, channel } = this;
    const { size, nodes, mesh } = channel;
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
      for (let q = 0; q < weights.length; q++) {
        for (let n = 0; n < WIDTH; n++) {
          point[n] = piece[n];
          for (let v = 1; v < size; v++) point[n] += points[3 * q + v - 1] * (piece[WIDTH * v + n] - piece[n]);
        }
        visit(this.evaluateIn(under, point, UNDER), share * weights[q]);
      }
    });
    return { exit, found };
  }

  /** Writes the value at the point of vectors that are given by entry. */
  private blend(vectors: Float64Array, entries: Int32Array, out: Float64Array): void {
    for (let i = 0; i < 3; i++) {
      out[i] = 0;
      for (let k = 0; k < entries.length; k++) out[i] += this.point[k] * vectors[3 * entries[k] + i];
    }
  }
}
