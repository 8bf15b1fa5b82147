import { elementType, quadrature, referenceShape } from '@schwarzkit/mesh';
import { cornerType } from '../elements/finite-element.js';
import type { ProbedForm, ProbedTerms } from '../forms/probed-form.js';
import { memoize } from '../memoize.js';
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

/** Arrays for the cells of one table, which has n functions. */
function workFor({
  count,
  size,
}: Table): Record<'scales' | 'drift' | 'gradients' | 'fluxes' | 'strong' | 'source', Float64Array> {
  return {
    /** At each point: the time to cross a cell, the diffusive time, the trace of κ, and the bound on τ. */
    scales: new Float64Array(4 * count),
    /** At each point, τ a in reference coordinates, times the point's weight. */
    drift: new Float64Array(3 * count),
    /** ∂φⱼ/∂xₖ at point q is at (3 q + k) n + j. */
    gradients: new Float64Array(3 * count * size),
    /** Coefficient m of the projection of component k of φⱼ's flux is at (k n + m) n + j. */
    fluxes: new Float64Array(3 * size * size),
    /** L φⱼ at each point, and f. */
    strong: new Float64Array(count * size),
    source: new Float64Array(count),
  };
}

/**
 * Streamline-upwind Petrov-Galerkin terms (Brooks and Hughes, Comput. Methods Appl. Mech. Engrg. 32, 1982) for a real
 * scalar field: ∫ τ (a·∇v) (L u − f) over each cell, with L u = −div(κ∇u) + a·∇u + η u read off the form.
 *
 * The whole residual is weighted, so the elements keep their order. The flux is projected onto the cell's basis before
 * its divergence is taken, which needs no second derivatives and no derivative of κ.
 *
 * With the nodes δ apart along the flow, τ = δ / (2 |a|) − κ / |a|², and 0 where the Péclet number |a| δ / (2 κ) is below
 * one. That is the least which keeps linear elements from oscillating in one dimension.
 */
export class Upwinding {
  private readonly space: Space;
  private readonly transport: ProbedForm;
  private readonly tables: Tables;
  private readonly work = memoize(workFor);

  /** `transport` is the bilinear form that gives a, κ and η for τ. */
  constructor(space: Space, transport: ProbedForm) {
    this.space = space;
    this.transport = transport;
    this.tables = tablesAt(space, (_, { shape, degree }) => quadrature(shape, 2 * degree));
  }

  /** Adds the weighted residual of some terms to the cell that `system` is on. */
  add({ at, matrix, load }: CellSystem, terms: ProbedTerms): void {
    const table = this.tables(at.cell);
    if (!this.findDrift(at, table)) return;
    this.findResidual(at, table, terms);
    const { size: n, jets } = table;
    const { drift, strong, source } = this.work(table);
    for (let q = 0; q < table.count; q++) {
      for (let i = 0; i < n; i++) {
        let test = 0;
        for (let a = 0; a < 3; a++) test += drift[3 * q + a] * jets[(4 * q + a + 1) * n + i];
        for (let j = 0; j < n; j++) matrix[i * n + j] += test * strong[q * n + j];
        load[i] += test * source[q];
      }
    }
  }

  /** Fills `drift`, and returns whether any of it is other than zero. */
  private findDrift(at: CellPoint, table: Table): boolean {
    const { transport } = this;
    const { scales, drift } = this.work(table);
    let largestTrace = 0;
    for (let q = 0; q < table.count; q++) {
      at.moveTo(table, q);
      if (q === 0 || transport.varies === 'by-point') transport.probe(at);
      this.measure(at, table, q);
      largestTrace = Math.max(largestTrace, scales[4 * q + 2]);
      if (at.affine && transport.varies !== 'by-point' && !(scales[0] > scales[1])) return false;
    }
    let needed = false;
    for (let q = 0; q < table.count; q++) {
      // Where κ jumps inside the cell, its divergence is large all over it, so the largest κ counts.
      const spread = largestTrace > 0 ? largestTrace / scales[4 * q + 2] : 1;
      const tau = Math.min(scales[4 * q] - spread * scales[4 * q + 1], scales[4 * q + 3] / spread);
      for (let a = 0; a < 3; a++) drift[3 * q + a] *= tau > 0 ? tau : 0;
      needed ||= tau > 0;
    }
    return needed;
  }

  /** Fills `scales` at a point, and `drift` as if τ were one. Without a velocity the times are NaN. */
  private measure({ cell, inverse, scale }: CellPoint, table: Table, q: number): void {
    const { mesh, degree: p } = this.space;
    const { scales, drift } = this.work(table);
    const [c] = this.transport.values;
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

  /** Fills `strong` and `source`. */
  private findResidual(at: CellPoint, table: Table, { bilinear, linear }: ProbedTerms): void {
    const { size: n, count, jets } = table;
    const { gradients, fluxes, strong, source } = this.work(table);
    const { inverse } = at;
    const shares = projector(table);
    const axes = this.space.mesh.spaceDimension;
    fluxes.fill(0);
    for (let q = 0; q < count; q++) {
      at.moveTo(table, q);
      if (q === 0 || linear.varies === 'by-point') linear.probe(at);
      if (q === 0 || bilinear.varies === 'by-point') bilinear.probe(at);
      source[q] = linear.values[0]?.[0] ?? 0;
      const [c] = bilinear.values;
      for (let j = 0, from = 4 * q * n, g = 3 * q * n; j < n; j++, from++, g++) {
        for (let k = 0; k < 3; k++) {
          gradients[g + k * n] =
            jets[from + n] * inverse[k] + jets[from + 2 * n] * inverse[3 + k] + jets[from + 3 * n] * inverse[6 + k];
        }
        // Row 0 of the form is what meets v, and row k + 1 what meets ∂v/∂xₖ.
        for (let row = 0, r = 0; row <= axes; row++, r += 4) {
          const term =
            c[r] * jets[from] + c[r + 1] * gradients[g] + c[r + 2] * gradients[g + n] + c[r + 3] * gradients[g + 2 * n];
          if (row === 0) strong[q * n + j] = term;
          else for (let m = 0; m < n; m++) fluxes[((row - 1) * n + m) * n + j] += shares[q * n + m] * term;
        }
      }
    }
    for (let q = 0; q < count; q++) {
      for (let km = 0; km < axes * n; km++) {
        const slope = gradients[3 * q * n + km];
        for (let j = 0; j < n; j++) strong[q * n + j] -= slope * fluxes[km * n + j];
      }
    }
  }
}
