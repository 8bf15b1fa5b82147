import type { Mesh } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import { DisjointSets } from '../disjoint-sets.js';
import { entitiesOf } from '../elements/finite-element.js';
import { CellPoint } from '../integration/cell-point.js';
import { formTables } from '../integration/table.js';
import type { Space } from '../space/space.js';

/** The connected piece of the mesh that each cell is in, known by its least basis function. */
export function piecesOf(space: Space): { ofFunction: (f: number) => number; ofCell: (cell: number) => number } {
  const { start, index } = space.cellFunctions;
  const pieces = new DisjointSets(space.size);
  for (let cell = 0; cell + 1 < start.length; cell++) {
    let piece = pieces.find(index[start[cell]]);
    for (let k = start[cell] + 1; k < start[cell + 1]; k++) piece = pieces.join(piece, index[k]);
  }
  return { ofFunction: (f) => pieces.find(f), ofCell: (cell) => pieces.find(index[start[cell]]) };
}

/**
 * Whether what enters a closed piece sums to zero, as far as the mesh can tell. Data that balance exactly miss by about
 * (h / L)² of their `gross` size, on a polygon that stands for a curve.
 */
export function isBalanced(net: number, gross: number, mesh: Mesh): boolean {
  return Math.abs(net) <= gross * Math.min(0.01, Math.max(2 * cellCount(mesh) ** (-2 / mesh.dimension), 1e-9));
}

/**
 * A constant that can be added to a real scalar field on one piece of the mesh. One coefficient is held at zero while
 * solving, and the answer is then moved to zero mean.
 */
export class Level {
  /** The coefficient that is held: that of the piece's first node, which a coarser mesh has too. */
  readonly pin: number = -1;
  /** The coefficients that are one in the constant one. */
  private readonly nodal: Int32Array;
  /** Each function's integral over the piece's measure. */
  private readonly shares: Float64Array;
  private readonly offset: number;

  /** The field's coefficients start at `offset`. */
  constructor(space: Space, offset: number, contains: (cell: number) => boolean = () => true) {
    const { mesh, cellFunctions } = space;
    const { nodes } = mesh.elements[mesh.dimension];
    const at = new CellPoint(mesh);
    const tables = formTables(space);
    const shares = new Float64Array(space.size);
    const nodal = new Set<number>();
    let measure = 0;
    for (let cell = 0, least = Infinity; cell < cellCount(mesh); cell++) {
      if (!contains(cell)) continue;
      const functions = cellFunctions.index.subarray(cellFunctions.start[cell], cellFunctions.start[cell + 1]);
      const element = space.element(cell);
      const table = tables(cell);
      at.enter(cell);
      for (let q = 0; q < table.count; q++) {
        at.moveTo(table, q);
        const weight = at.scale * table.weights[q];
        measure += weight;
        for (let i = 0; i < table.size; i++) shares[functions[i]] += weight * table.jets[4 * q * table.size + i];
      }
      for (let i = 0; 3 * i < element.nodes.length; i++) nodal.add(offset + functions[i]);
      for (const entity of entitiesOf(element)) {
        const node = nodes.index[nodes.start[cell] + entity.corners[0]];
        if (entity.corners.length === 1 && node < least)
          [least, this.pin] = [node, offset + functions[entity.nodes[0]]];
      }
    }
    this.nodal = Int32Array.from(nodal);
    this.shares = shares.map((share) => share / measure);
    this.offset = offset;
  }

  /** The sum of the rows of a residual or a load, and the sum of their sizes. */
  total(rows: Float64Array): { net: number; gross: number } {
    let net = 0;
    let gross = 0;
    for (const k of this.nodal) {
      net += rows[k];
      gross += Math.abs(rows[k]);
    }
    return { net, gross };
  }

  /** Adds a uniform source of this total to some rows. */
  spread(total: number, rows: Float64Array): void {
    const { shares, offset } = this;
    for (let f = 0; f < shares.length; f++) rows[offset + f] += total * shares[f];
  }

  /** Moves the field in a state to zero mean. */
  centre(state: Float64Array): void {
    const { shares, offset } = this;
    let mean = 0;
    for (let f = 0; f < shares.length; f++) mean += shares[f] * state[offset + f];
    for (const k of this.nodal) state[k] -= mean;
  }
}
