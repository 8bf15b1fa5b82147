import type { VolumeGeometry } from '../finite-volumes/geometry.js';
import type { Faces } from './faces.js';
import type { Ghosts } from './ghosts.js';
import { InnerFaces } from './inner-faces.js';
import type { Tables } from './tables.js';

/** Sums the fluxes through the faces of each cell. Each is formed once, so what leaves one cell enters the other. */
export class Balance {
  private readonly faces: Faces;
  private inner?: InnerFaces;
  /** By face: the cell on either side. */
  private readonly nearCells: Int32Array;
  private readonly farCells: Int32Array;
  /** By side: its cell's value less that beyond it, then what the tables' stencils make of those. */
  private readonly jumps: Float64Array;
  private readonly slopes: Float64Array;
  private readonly skews: Float64Array;

  /** `caps` has the most that each side may extrapolate. */
  constructor(
    private readonly geometry: VolumeGeometry,
    private readonly tables: Tables,
    private readonly ghosts: readonly Ghosts[],
    private readonly caps?: Float64Array,
  ) {
    const { cellOf } = geometry;
    const { near, far, inner } = (this.faces = tables.faces);
    this.nearCells = near.map((side) => cellOf[side]);
    this.farCells = far.subarray(0, inner).map((side) => cellOf[side]);
    this.jumps = new Float64Array(cellOf.length);
    this.slopes = tables.extrapolations?.values ?? new Float64Array(cellOf.length);
    this.skews = tables.skew?.values ?? new Float64Array(cellOf.length);
  }

  /** Adds what enters each cell to `gain`, and writes what enters through each boundary. `given` has their data. */
  add(u: Float64Array, given: readonly (Float64Array | undefined)[], gain: Float64Array, flows: Float64Array): void {
    const { extrapolations, skew, laws } = this.tables;
    if (extrapolations ?? skew) this.formDifferences(u, given);
    if (this.inner?.laws !== laws) this.inner = new InnerFaces(this.geometry.cellOf, u.length, this.faces, laws);
    this.inner.add(u, extrapolations?.values, skew?.values, gain);
    for (let b = 0; b < given.length; b++) flows[b] = this.addBoundary(b, u, given[b], gain);
    for (let s = 0; s < this.ghosts.length; s++) this.addSeam(s, u, gain);
  }

  private addBoundary(b: number, u: Float64Array, given: Float64Array | undefined, gain: Float64Array): number {
    const { nearCells, slopes, skews } = this;
    const { laws } = this.tables;
    const { areas, near, boundaries } = this.faces;
    const { start, end, kind } = boundaries[b];
    let total = 0;
    for (let face = start; face < end; face++) {
      const side = near[face];
      const inside = u[nearCells[face]];
      const outside = given ? given[face - start] : inside;
      const influx =
        kind === 'flux'
          ? outside
          : -laws.limited(face, inside, outside, slopes[side], 0) -
            laws.skewed(face, inside, outside, skews[side], -skews[side]);
      gain[nearCells[face]] += areas[face] * influx;
      total += areas[face] * influx;
    }
    return total;
  }

  private addSeam(s: number, u: Float64Array, gain: Float64Array): void {
    const { nearCells, slopes, skews } = this;
    const { laws } = this.tables;
    const { areas, near, seams } = this.faces;
    const ghosts = this.ghosts[s];
    const { count, incoming, outgoing } = ghosts;
    ghosts.inflow = ghosts.crossing = 0;
    if (!incoming) return;
    for (let k = 0, face = seams[s].start; k < count; k++, face++) {
      const a = (outgoing[k] = u[nearCells[face]]);
      const b = laws.knots.clamp((outgoing[count + k] = ghosts.solve(laws, face, k, a, incoming)));
      const slope = (outgoing[2 * count + k] = slopes[near[face]]);
      const skew = (outgoing[3 * count + k] = skews[near[face]]);
      const flux =
        laws.limited(face, a, b, slope, incoming[2 * count + k]) +
        laws.skewed(face, a, b, skew, incoming[3 * count + k]);
      gain[nearCells[face]] -= areas[face] * flux;
      ghosts.inflow -= areas[face] * flux;
      ghosts.crossing += areas[face] * Math.abs(flux);
    }
    outgoing[4 * count] = laws.knots.min;
    outgoing[4 * count + 1] = laws.knots.max;
  }

  private formDifferences(u: Float64Array, given: readonly (Float64Array | undefined)[]): void {
    const { nearCells, farCells, jumps, slopes, caps, geometry } = this;
    const { extrapolations, skew, laws } = this.tables;
    const { near, far, areas, boundaries, seams } = this.faces;
    for (let face = 0; face < farCells.length; face++) {
      jumps[far[face]] = -(jumps[near[face]] = u[nearCells[face]] - u[farCells[face]]);
    }
    for (let face = farCells.length; face < near.length; face++) jumps[near[face]] = 0;
    for (let b = 0; b < given.length; b++) {
      const { start, end, kind } = boundaries[b];
      const held = kind === 'dirichlet' && given[b];
      for (let face = start; held && face < end; face++) jumps[near[face]] = u[nearCells[face]] - held[face - start];
    }
    for (let s = 0; s < seams.length; s++) {
      const { start, end } = seams[s];
      const { incoming } = this.ghosts[s];
      for (let face = start; incoming && face < end; face++) {
        const share = areas[face] / geometry.areas[geometry.faceOf[near[face]]];
        jumps[near[face]] += share * (u[nearCells[face]] - laws.knots.clamp(incoming[face - start]));
      }
    }
    extrapolations?.update(jumps);
    skew?.update(jumps);
    for (let side = 0; caps && side < caps.length; side++) {
      slopes[side] = Math.max(-caps[side], Math.min(caps[side], slopes[side]));
    }
  }
}
