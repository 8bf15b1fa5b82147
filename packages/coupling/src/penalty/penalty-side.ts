import { dot, InputError, type CellPoints, type Model, type SparseMatrix } from '@schwarzkit/core';
import { facetTransport } from '@schwarzkit/discretization';
import { add, fromTriplets, product } from '@schwarzkit/linalg';
import { cellMap, referenceShape, type FacetSurface } from '@schwarzkit/mesh';
import type { TimeGrid } from '../participants/participant.js';
import type { ModelParticipant } from '../participants/model-participant.js';

/** Beside the whole conormal, a normal part this small is rounding. */
const ROUNDING = 1e-12;

/** One side at one quadrature point. Its normal n points out. */
export interface SidePoint {
  /** κ = n·A n */
  readonly diffusion: number;
  /** b·n */
  readonly outflow: number;
  /** p / h, for the degree and the diameter of the cell. */
  readonly fineness: number;
  /** γ = κ p² |facet| / |cell|: the conductance of the layer beside the facet. */
  readonly layer: number;
}

/**
 * One side of an interior-penalty joint. At each quadrature point its trace is two values: u, and u − (n·A∇u) / γ,
 * which is u continued to the far side of the layer. A constant gives itself in both, so the loads sum to the flow.
 */
export class PenaltySide {
  readonly points: readonly SidePoint[];
  /** Takes a state to the trace. */
  readonly operator: SparseMatrix;

  constructor(
    readonly participant: ModelParticipant,
    model: Model,
    readonly surface: FacetSurface,
    private readonly onSurface: CellPoints,
  ) {
    const { name, model: discrete } = participant;
    const { mesh, traceDegree: degree } = discrete;
    const [inCells, normals] = [surface.inCells(onSurface), surface.normalsAt(onSurface)];
    const transport = discrete.complex || degree === 0 ? undefined : facetTransport(model, mesh, inCells, normals);
    if (!transport || transport.dependencies.length > 0) throw unsuited(name, transport?.dependencies);

    const { conormals, velocities, diameters } = transport;
    const map = cellMap(mesh);
    const directions = new Float64Array(conormals.length);
    this.points = Array.from(inCells.cells, (cell, q): SidePoint => {
      const [n, conormal, b] = [normals, conormals, velocities].map((list) => list.subarray(3 * q, 3 * q + 3));
      const side = surface.facets.sides[onSurface.cells[q]];
      const { reference } = map.setCell(cell).at(inCells.reference, 3 * q).type;
      const facet = map.facetNormal(side, n) * referenceShape(reference.facets[side].shape).measure;
      const diffusion = dot(conormal, n) > ROUNDING * Math.hypot(...conormal) ? dot(conormal, n) : 0;
      const layer = (diffusion * degree ** 2 * facet) / (map.density * reference.measure);
      for (let k = 0; k < 3 && layer > 0; k++) directions[3 * q + k] = conormal[k] / layer;
      return { diffusion, outflow: dot(b, n), fineness: degree / diameters[q], layer };
    });

    const count = this.points.length;
    const intoRow = (row: 0 | 1): SparseMatrix =>
      fromTriplets(
        this.points.map((_, q) => [2 * q + row, q, 1] as const),
        { rows: 2 * count, columns: count },
      );
    this.operator = add(
      product(add(intoRow(0), intoRow(1)), discrete.sample(inCells)),
      product(intoRow(1), discrete.sample(inCells, directions)),
      1,
      -1,
    );
  }

  /**
   * At each point, the conductance of the domain behind the layer: the geometric mean of its symbol on the longest
   * and the shortest wave, as in an optimized Robin condition, less what the flow carries out.
   */
  backing(grid: TimeGrid | undefined): Float64Array {
    const { participant, points, onSurface } = this;
    const { cells, sides } = this.surface.facets;
    const span = (end: number): number => (grid ? grid.steps[end] - grid.steps[0] : Infinity);
    const shift = 1 / Math.sqrt(span(1) * span((grid?.steps.length ?? 0) - 1));
    const models = Array.from(cells, (cell, k) => participant.frozenModel(cell, sides[k], shift));
    const longest = Math.PI / participant.diameter;
    const atPoint = this.surface.mesh.dimension === 0;
    return Float64Array.from(points, ({ diffusion, fineness }, q) => {
      const model = models[onSurface.cells[q]];
      const [low, high] = [longest, atPoint ? longest : Math.PI * fineness].map((k) => {
        const { re, im } = model.symbol(k);
        return Math.hypot(re - Math.max(model.normalVelocity, 0), im);
      });
      return Math.max(Math.sqrt(low * high), diffusion / participant.diameter);
    });
  }
}

function unsuited(domain: string, dependencies?: readonly string[]): InputError {
  return new InputError('joint-mismatch', {
    key: 'type',
    message: dependencies
      ? `"interior-penalty" needs fixed coefficients beside the interface, and those of "${domain}" depend on ${dependencies.join(' and ')}.`
      : `"interior-penalty" joins real scalar fields on finite elements, which "${domain}" does not have.`,
    hint: dependencies
      ? 'Use a contact. Sources and boundary data may depend on anything, so a reaction can move into the source.'
      : 'Use a contact, with transmission: nicem for meshes that do not match.',
  });
}
