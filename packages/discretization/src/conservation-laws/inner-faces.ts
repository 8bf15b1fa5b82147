import type { Curve } from './curve.js';
import type { FaceLaws } from './face-laws.js';
import type { Faces } from './faces.js';
import { minmod } from './riemann.js';

/**
 * The faces between a mesh's own cells, where nearly all the work lies. Most are plain: their waves run one way, and
 * their flux is linear in one value of f and of P for each cell, which are looked up once. The rest go the general way.
 */
export class InnerFaces {
  /** By plain face: its cells and their sides, upstream first, and the factors on f and on the jump of P. */
  private readonly cells: Int32Array;
  private readonly sides: Int32Array;
  private readonly factors: Float64Array;
  private readonly others: Int32Array;
  /** By cell. */
  private readonly curves: (Curve | undefined)[];
  private readonly potentials: (Curve | undefined)[];
  private readonly f: Float64Array;
  private readonly P: Float64Array;

  constructor(
    private readonly cellOf: Int32Array,
    cellCount: number,
    private readonly faces: Faces,
    readonly laws: FaceLaws,
  ) {
    const { flux, entropy } = laws.rule;
    const [sides, factors, others]: number[][] = [[], [], []];
    const [curves, potentials] = [0, 1].map(() => Array.from<Curve | undefined>({ length: cellCount }));
    for (let face = 0; face < faces.inner; face++) {
      const [curve, potential] = [laws.curves[face], laws.potentials[face]];
      const [scale, conductance] = [laws.scales[face], laws.conductances[face]];
      const sign = scale * curve.direction < 0 ? -1 : 1;
      const pair = sign > 0 ? [faces.near[face], faces.far[face]] : [faces.far[face], faces.near[face]];
      const isUpwind = flux !== 'van-leer' && !entropy && curve.direction !== 0 && !laws.unlike[face];
      if (!isUpwind || (scale !== 0 && (curves[cellOf[pair[0]]] ??= curve) !== curve)) others.push(face);
      else if (scale !== 0 || conductance !== 0) {
        for (const side of conductance === 0 ? [] : pair) potentials[cellOf[side]] = potential;
        sides.push(...pair);
        factors.push(sign * scale * faces.areas[face], conductance * faces.areas[face]);
      }
    }
    this.sides = Int32Array.from(sides);
    this.cells = this.sides.map((side) => cellOf[side]);
    this.factors = Float64Array.from(factors);
    this.others = Int32Array.from(others);
    this.curves = curves;
    this.potentials = potentials;
    this.f = new Float64Array(cellCount);
    this.P = new Float64Array(cellCount);
  }

  /** Adds what enters each cell to `gain`. By side, `slopes` are the extrapolations and `skews` the corrections. */
  add(u: Float64Array, slopes: Float64Array | undefined, skews: Float64Array | undefined, gain: Float64Array): void {
    lookUp(this.potentials, u, this.P);
    if (slopes) this.addLimited(u, slopes, gain);
    else this.addUpwind(u, gain);
    if (skews) this.addSkewed(u, skews, gain);
    const { others, laws, cellOf } = this;
    const { near, far, areas } = this.faces;
    for (let k = 0; k < others.length; k++) {
      const face = others[k];
      const a = cellOf[near[face]];
      const b = cellOf[far[face]];
      const flux = slopes
        ? laws.limited(face, u[a], u[b], slopes[near[face]], slopes[far[face]])
        : laws.monotone(face, u[a], u[b]);
      gain[a] -= areas[face] * flux;
      gain[b] += areas[face] * flux;
    }
  }

  private addUpwind(u: Float64Array, gain: Float64Array): void {
    const { cells, factors, f, P } = this;
    lookUp(this.curves, u, f);
    for (let k = 0; k < cells.length; k += 2) {
      const a = cells[k];
      const b = cells[k + 1];
      const flow = factors[k] * f[a] + factors[k + 1] * (P[a] - P[b]);
      gain[a] -= flow;
      gain[b] += flow;
    }
  }

  private addLimited(u: Float64Array, slopes: Float64Array, gain: Float64Array): void {
    const { cells, sides, factors, curves, P } = this;
    for (let k = 0; k < cells.length; k += 2) {
      const a = cells[k];
      const b = cells[k + 1];
      const curve = curves[a];
      let flow = factors[k + 1] * (P[a] - P[b]);
      if (curve !== undefined && factors[k] !== 0) {
        flow += factors[k] * curve.value(u[a] + minmod(slopes[sides[k]], u[b] - u[a]));
      }
      gain[a] -= flow;
      gain[b] += flow;
    }
  }

  private addSkewed(u: Float64Array, skews: Float64Array, gain: Float64Array): void {
    const { laws, cellOf } = this;
    const { near, far, areas, inner } = this.faces;
    for (let face = 0; face < inner; face++) {
      if (skews[near[face]] * skews[far[face]] >= 0) continue;
      const a = cellOf[near[face]];
      const b = cellOf[far[face]];
      const flow = areas[face] * laws.skewed(face, u[a], u[b], skews[near[face]], skews[far[face]]);
      gain[a] -= flow;
      gain[b] += flow;
    }
  }
}

function lookUp(curves: readonly (Curve | undefined)[], u: Float64Array, out: Float64Array): void {
  for (let cell = 0; cell < out.length; cell++) {
    const curve = curves[cell];
    if (curve !== undefined) out[cell] = curve.value(u[cell]);
  }
}
