import type { UpwindRule } from '@schwarzkit/core';
import { elementType, quadrature, referenceShape } from '@schwarzkit/mesh';
import { cornerType } from '../elements/finite-element.js';
import type { Form, Forms } from '../forms/form.js';
import { memoize } from '../memoize.js';
import type { Pressure } from '../mixed/pressure.js';
import type { Layout } from '../problem/layout.js';
import type { Space } from '../space/space.js';
import type { CellPoint } from './cell-point.js';
import type { CellSystem } from './cell-system.js';
import { projector } from './projector.js';
import { tablesAt, type Table, type Tables } from './table.js';

/** The reference gradients of a cell type's corner functions, at its centre. */
const cornerGradients = memoize((code: number): Float64Array => {
  const type = cornerType(elementType(code).shape);
  const gradients = new Float64Array(3 * type.nodeCount);
  type.basis(referenceShape(type.shape).centre, new Float64Array(type.nodeCount), gradients);
  return gradients;
});

const upwindTables = memoize((space: Space) =>
  tablesAt(space, (_, { shape, degree }) => quadrature(shape, 2 * degree)),
);

/** Arrays for the cells of one table, which has n functions. */
function workFor({
  count,
  size,
}: Table): Record<'scales' | 'drift' | 'gradients' | 'fluxes' | 'strong' | 'tests', Float64Array> {
  return {
    /** At each point: the time to cross a cell, the diffusive time, the trace of κ, and the bound on τ. */
    scales: new Float64Array(4 * count),
    /** At each point, τ a in reference coordinates, times the point's weight. */
    drift: new Float64Array(3 * count),
    /** ∂φⱼ/∂xₖ at point q is at (3 q + k) n + j. */
    gradients: new Float64Array(3 * count * size),
    /** For each block of the form, coefficient m of the projection of component k of φⱼ's flux is at (k n + m) n + j. */
    fluxes: new Float64Array(9 * 3 * size * size),
    /** For each block, L φⱼ at each point. */
    strong: new Float64Array(9 * count * size),
    /** τ a·∇φᵢ at each point, times its weight. */
    tests: new Float64Array(count * size),
  };
}

/**
 * Streamline-upwind Petrov-Galerkin terms (Brooks and Hughes, Comput. Methods Appl. Mech. Engrg. 32, 1982) for a real
 * field: ∫ τ (a·∇v) (L u − f) over each cell, with L u = −div(κ∇u) + a·∇u + η u read off the form, and ∇p.
 *
 * The whole residual is weighted, so the elements keep their order. The flux is projected onto the cell's basis before
 * its divergence is taken, which needs no second derivatives and no derivative of κ.
 *
 * With the nodes δ apart along the flow, τ = δ / (2 |a|) − κ / |a|², and 0 where the Péclet number |a| δ / (2 κ) is below
 * one. That is the least which keeps linear elements from oscillating in one dimension. A model may bring its own rule.
 */
export class Upwinding {
  private readonly space: Space;
  private readonly layout: Layout;
  private readonly transport: Form;
  private readonly tables: Tables;
  private readonly work = memoize(workFor);
  /** The mean of the transport form's diagonal blocks. */
  private readonly mean = new Float64Array(16);
  /** Where each block of a form starts. */
  private readonly corners: Int32Array;

  /** `transport` is the bilinear form that gives a, κ and η for τ. */
  constructor(layout: Layout, transport: Form) {
    this.space = layout.space;
    this.layout = layout;
    this.transport = transport;
    this.tables = upwindTables(layout.space);
    const n = layout.kind.components;
    this.corners = Int32Array.from({ length: n * n }, (_, block) => 4 * (4 * n * Math.floor(block / n) + (block % n)));
  }

  /** Adds the weighted residual of some terms to the cell that `system` is on. Returns whether the cell needs it. */
  add(system: CellSystem, { bilinear, linear }: Forms, withPressure: boolean): boolean {
    const { at } = system;
    const table = this.tables(at.cell);
    if (!this.findDrift(at, table)) return false;
    const { size: n, jets } = table;
    const { drift, tests } = this.work(table);
    for (let q = 0; q < table.count; q++) {
      for (let i = 0, from = (4 * q + 1) * n; i < n; i++, from++) {
        tests[q * n + i] =
          drift[3 * q] * jets[from] + drift[3 * q + 1] * jets[from + n] + drift[3 * q + 2] * jets[from + 2 * n];
      }
    }
    if (linear.values.length > 0) this.addSource(system, table, linear);
    if (bilinear.values.length > 0) this.addOperator(system, table, bilinear);
    if (withPressure && this.layout.pressure) this.addPressure(system, table, this.layout.pressure);
    return true;
  }

  /** Fills `drift`, and returns whether any of it is other than zero. */
  private findDrift(at: CellPoint, table: Table): boolean {
    const { transport } = this;
    const { scales, drift } = this.work(table);
    const { upwind } = this.layout.model;
    if (typeof upwind === 'function') return this.driftByRule(upwind, at, table);
    let largestTrace = 0;
    let largestAt = 0;
    for (let q = 0; q < table.count; q++) {
      at.moveTo(table, q);
      if (q === 0 || transport.varies === 'by-point') transport.probe(at);
      this.measure(at, table, q);
      if (scales[4 * q + 2] > largestTrace) largestAt = q;
      largestTrace = scales[4 * largestAt + 2];
      if (at.affine && transport.varies !== 'by-point' && !(scales[0] > scales[1])) return false;
    }
    let needed = false;
    for (let q = 0; q < table.count; q++) {
      // Where κ jumps inside the cell, its divergence is large all over it, so the largest κ counts.
      const from = largestTrace > 0 && scales[4 * q + 2] === 0 ? 4 * largestAt : 4 * q;
      const spread = largestTrace > 0 ? largestTrace / scales[from + 2] : 1;
      const tau = Math.min(scales[4 * q] - spread * scales[from + 1], scales[from + 3] / spread);
      for (let a = 0; a < 3; a++) drift[3 * q + a] *= tau > 0 ? tau : 0;
      needed ||= tau > 0;
    }
    return needed;
  }

  /** Fills `drift` with one τ for the whole cell, within the bound that keeps the form coercive. */
  private driftByRule(rule: UpwindRule, at: CellPoint, table: Table): boolean {
    const { transport, mean: c } = this;
    const { scales, drift } = this.work(table);
    let speed = 0;
    let diffusion = 0;
    let bound = Infinity;
    for (let q = 0; q < table.count; q++) {
      at.moveTo(table, q);
      if (q === 0 || transport.varies === 'by-point') transport.probe(at);
      this.measure(at, table, q);
      speed = Math.max(speed, Math.sqrt(c[1] ** 2 + c[2] ** 2 + c[3] ** 2));
      // Gershgorin's bound on the largest eigenvalue of κ.
      for (let k = 5; k < 16; k += 4)
        diffusion = Math.max(diffusion, Math.abs(c[k]) + Math.abs(c[k + 1]) + Math.abs(c[k + 2]));
      bound = Math.min(bound, scales[4 * q + 3]);
    }
    const tau = speed > 0 ? Math.min(rule(at.h, this.space.degree, speed, diffusion), bound) : 0;
    for (let k = 0; k < drift.length; k++) drift[k] *= tau;
    return tau > 0;
  }

  /** Fills `scales` at a point, and `drift` as if τ were one. Without a velocity the times are NaN. */
  private measure({ cell, inverse, scale }: CellPoint, table: Table, q: number): void {
    const { mesh, degree: p } = this.space;
    const { scales, drift } = this.work(table);
    const { values, width } = this.transport;
    const c = this.mean;
    for (let k = 0; k < 16; k++) c[k] = width === 4 ? values[0][k] : 0;
    for (let first = 0; width > 4 && first < width; first += 4) {
      for (let k = 0; k < 16; k++) c[k] += (4 / width) * values[0][(first + (k >> 2)) * width + first + (k & 3)];
    }
    let speed = 0;
    let along = 0;
    let stiffness = 0;
    for (let k = 0; k < 3; k++) {
      speed += c[k + 1] ** 2;
      drift[3 * q + k] = inverse[3 * k] * c[1] + inverse[3 * k + 1] * c[2] + inverse[3 * k + 2] * c[3];
      for (let l = 0; l < 3; l++) {
        const kappa = c[4 * k + l + 5];
        along += c[k + 1] * kappa * c[l + 1];
        for (let a = 0; a < mesh.dimension; a++) stiffness += inverse[3 * a + k] * kappa * inverse[3 * a + l];
      }
    }
    // Σ |a·∇N| over the corner functions is 2 |a| / h, for the length h of the cell along the flow.
    const corners = cornerGradients(mesh.elements[mesh.dimension].types[cell]);
    let rate = 0;
    for (let k = 0; k < corners.length; k += 3) {
      rate += Math.abs(
        corners[k] * drift[3 * q] + corners[k + 1] * drift[3 * q + 1] + corners[k + 2] * drift[3 * q + 2],
      );
    }
    // ‖u″‖² ≤ C ‖u′‖² on a unit interval. On thin cells, a larger τ would let div(κ∇u) undo the form's coercivity.
    const inverseConstant = ((p - 1) * p * (p + 1) * (p + 2)) / 2;
    scales[4 * q] = 1 / (p * rate);
    scales[4 * q + 1] = along / speed ** 2;
    scales[4 * q + 2] = c[5] + c[10] + c[15];
    scales[4 * q + 3] = 1 / Math.max(Math.abs(c[0]), (inverseConstant * stiffness) / 2);
    for (let a = 0; a < 3; a++) drift[3 * q + a] *= scale * table.weights[q];
  }

  private addSource({ at, load }: CellSystem, table: Table, source: Form): void {
    const n = table.size;
    const { tests } = this.work(table);
    for (let q = 0; q < table.count; q++) {
      if (q === 0 || source.varies === 'by-point') {
        at.moveTo(table, q);
        source.probe(at);
      }
      for (let c = 0; 4 * c < source.width; c++) {
        for (let i = 0; i < n; i++) load[c * n + i] += tests[q * n + i] * source.values[0][4 * c];
      }
    }
  }

  private addOperator({ at, matrix, size }: CellSystem, table: Table, operator: Form): void {
    const { size: n, count } = table;
    const { gradients, fluxes, strong, tests } = this.work(table);
    const { components, dimension: axes } = this.layout.kind;
    this.findResidual(at, table, operator);
    for (let block = 0; block < components * components; block++) {
      const corner = n * (Math.floor(block / components) * size + (block % components));
      for (let q = 0; q < count; q++) {
        const first = (block * count + q) * n;
        for (let km = 0, from = block * axes * n * n; km < axes * n; km++) {
          const slope = gradients[3 * q * n + km];
          for (let j = 0; j < n; j++) strong[first + j] -= slope * fluxes[from++];
        }
        for (let i = 0; i < n; i++) {
          for (let j = 0; j < n; j++) matrix[corner + i * size + j] += tests[q * n + i] * strong[first + j];
        }
      }
    }
  }

  private addPressure({ at, matrix, size }: CellSystem, table: Table, pressure: Pressure): void {
    const n = table.size;
    const { tests } = this.work(table);
    const { size: m, jets } = pressure.beside(table, at.cell);
    const { inverse } = at;
    for (let q = 0; q < table.count; q++) {
      if (!at.affine) at.moveTo(table, q);
      for (let c = 0; c < this.layout.kind.components; c++) {
        for (let j = 0, from = (4 * q + 1) * m; j < m; j++, from++) {
          const slope = jets[from] * inverse[c] + jets[from + m] * inverse[3 + c] + jets[from + 2 * m] * inverse[6 + c];
          for (let i = 0; i < n; i++) matrix[(c * n + i + 1) * size - m + j] += tests[q * n + i] * slope;
        }
      }
    }
  }

  /** Fills `gradients` and `fluxes`, and `strong` with the terms that are no divergence. */
  private findResidual(at: CellPoint, table: Table, operator: Form): void {
    const { size: n, count, jets } = table;
    const { gradients, fluxes, strong } = this.work(table);
    const { components, dimension: axes } = this.layout.kind;
    const { inverse } = at;
    const { width } = operator;
    const [c] = operator.values;
    const { corners } = this;
    const shares = projector(table);
    fluxes.fill(0, 0, components * components * axes * n * n);
    for (let q = 0; q < count; q++) {
      at.moveTo(table, q);
      if (q === 0 || operator.varies === 'by-point') operator.probe(at);
      for (let j = 0, from = 4 * q * n, g = 3 * q * n; j < n; j++, from++, g++) {
        for (let k = 0; k < 3; k++) {
          gradients[g + k * n] =
            jets[from + n] * inverse[k] + jets[from + 2 * n] * inverse[3 + k] + jets[from + 3 * n] * inverse[6 + k];
        }
        for (let block = 0; block < components * components; block++) {
          // Row 0 of a block is what meets v, and row k + 1 what meets ∂v/∂xₖ.
          let r = corners[block];
          for (let row = 0; row <= axes; row++, r += width) {
            const term =
              c[r] * jets[from] +
              c[r + 1] * gradients[g] +
              c[r + 2] * gradients[g + n] +
              c[r + 3] * gradients[g + 2 * n];
            const first = (block * axes + row - 1) * n * n + j;
            if (row === 0) strong[(block * count + q) * n + j] = term;
            else if (term !== 0) for (let m = 0; m < n; m++) fluxes[first + m * n] += shares[q * n + m] * term;
          }
        }
      }
    }
  }
}
