import { InputError, type Mesh, type OpenLevel } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import { DisjointSets } from '../disjoint-sets.js';
import { entitiesOf } from '../elements/finite-element.js';
import { CellPoint, describePosition } from '../integration/cell-point.js';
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

/** The cells of each piece, ascending, but for the pieces that `pieceOf` gives no number. */
export function cellsByPiece(mesh: Mesh, pieceOf: (cell: number) => number | undefined): number[][] {
  const pieces = new Map<number, number[]>();
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
    const piece = pieceOf(cell);
    if (piece === undefined) continue;
    if (!pieces.get(piece)?.push(cell)) pieces.set(piece, [cell]);
  }
  return [...pieces.values()];
}

/** The sum of what enters a piece, and the sum of the sizes of its terms. */
export interface Balance {
  readonly net: number;
  readonly gross: number;
}

/** Data that balance exactly miss by about (h / L)² of their gross size, on a polygon that stands for a curve. */
export function supplyOf({ net, gross }: Balance, mesh: Mesh): ReturnType<OpenLevel['supply']> {
  return { net, slack: gross * Math.min(0.01, Math.max(2 * cellCount(mesh) ** (-2 / mesh.dimension), 1e-9)) };
}

/** Whether what enters a closed piece sums to zero, as far as the mesh can tell. */
export function isBalanced(balance: Balance, mesh: Mesh): boolean {
  return Math.abs(balance.net) <= supplyOf(balance, mesh).slack;
}

/** Names a piece by one of its cells, unless it is the whole mesh. */
export function describePiece(mesh: Mesh, cells: readonly number[]): string {
  if (cells.length === cellCount(mesh)) return '';
  const { start, index } = mesh.elements[mesh.dimension].nodes;
  const place = describePosition(mesh.coordinates.subarray(3 * index[start[cells[0]]]), mesh.spaceDimension);
  return ` on the piece of the mesh at ${place}, which does not touch the rest`;
}

/** Refuses a field that floats on some cells: because its data sum to `net`, or else whatever they are. */
export function refuseFloating(
  mesh: Mesh,
  field: string,
  cells: readonly number[],
  net?: number,
  hint = REMEDY,
): never {
  const fault =
    net === undefined
      ? 'the problem is singular'
      : `a steady state needs them and the sources to sum to zero, but they sum to ${Number(net.toPrecision(4))}`;
  const message = `Nothing fixes the level of ${field}${describePiece(mesh, cells)}: with only fluxes given (pure Neumann), ${fault}.`;
  throw new InputError('level-not-fixed', { key: 'boundaries', message, hint });
}

const REMEDY = 'Hold its value on a boundary, or add a Robin (convection) condition or a reaction.';

/**
 * Refuses pure Neumann pieces whose data do not balance. Beside a piece whose level is fixed, one with no data at all
 * is refused too: it has come loose by mistake.
 */
export function requireBalanced(
  mesh: Mesh,
  field: string,
  pieces: readonly (Balance & { readonly cells: readonly number[] })[],
): void {
  const allFloat = pieces.reduce((sum, { cells }) => sum + cells.length, 0) === cellCount(mesh);
  for (const piece of pieces) {
    if (!isBalanced(piece, mesh)) refuseFloating(mesh, field, piece.cells, piece.net);
    if (!allFloat && piece.gross === 0) refuseFloating(mesh, field, piece.cells);
  }
}

/**
 * A constant that can be added to a real scalar field on one piece of the mesh. One coefficient is held at zero while
 * solving, and the answer is then moved to zero mean.
 */
export class Level {
  /** The piece's first node, which a coarser mesh has too, and its coefficient, which is the one that is held. */
  readonly node: number = Infinity;
  readonly pin: number = -1;
  readonly measure: number = 0;
  readonly coefficients: Int32Array;
  readonly integrals: Float64Array;
  /** The coefficients that are one in the constant one. */
  private readonly nodal: Int32Array;

  /** The field's coefficients start at `offset`. */
  constructor(
    space: Space,
    offset: number,
    readonly cells: readonly number[],
  ) {
    const { mesh, cellFunctions } = space;
    const { nodes } = mesh.elements[mesh.dimension];
    const at = new CellPoint(mesh);
    const tables = formTables(space);
    const integrals = new Map<number, number>();
    const nodal = new Set<number>();
    for (const cell of cells) {
      const functions = cellFunctions.index.subarray(cellFunctions.start[cell], cellFunctions.start[cell + 1]);
      const element = space.element(cell);
      const table = tables(cell);
      const own = new Array<number>(table.size).fill(0);
      at.enter(cell);
      for (let q = 0; q < table.count; q++) {
        at.moveTo(table, q);
        const weight = at.scale * table.weights[q];
        this.measure += weight;
        for (let i = 0; i < table.size; i++) own[i] += weight * table.jets[4 * q * table.size + i];
      }
      functions.forEach((f, i) => integrals.set(offset + f, (integrals.get(offset + f) ?? 0) + own[i]));
      for (let i = 0; 3 * i < element.nodes.length; i++) nodal.add(offset + functions[i]);
      for (const entity of entitiesOf(element)) {
        const node = nodes.index[nodes.start[cell] + entity.corners[0]];
        if (entity.corners.length === 1 && node < this.node)
          [this.node, this.pin] = [node, offset + functions[entity.nodes[0]]];
      }
    }
    this.nodal = Int32Array.from(nodal);
    this.coefficients = Int32Array.from(integrals.keys()).sort();
    this.integrals = Float64Array.from(this.coefficients, (k) => integrals.get(k) as number);
  }

  /** The sum of the rows of a residual or a load, and the sum of their sizes. */
  total(rows: Float64Array): Balance {
    let net = 0;
    let gross = 0;
    for (const k of this.nodal) {
      net += rows[k];
      gross += Math.abs(rows[k]);
    }
    return { net, gross };
  }

  /** What enters the piece, from the residual −b at zero. */
  entering(residual: Float64Array): Balance {
    const { net, gross } = this.total(residual);
    return { net: -net, gross };
  }

  /** Adds a uniform source of this total to some rows. */
  spread(total: number, rows: Float64Array): void {
    const { coefficients, integrals, measure } = this;
    for (let i = 0; i < coefficients.length; i++) rows[coefficients[i]] += (total * integrals[i]) / measure;
  }

  /** Moves the field in a state to zero mean. */
  centre(state: Float64Array): void {
    const { coefficients, integrals, measure } = this;
    let integral = 0;
    for (let i = 0; i < coefficients.length; i++) integral += integrals[i] * state[coefficients[i]];
    for (const k of this.nodal) state[k] -= integral / measure;
  }
}

/** A level as others see it, whose neighbours are to settle it. */
export function opened(
  mesh: Mesh,
  { cells, measure, coefficients, integrals }: Pick<Level, 'cells' | 'measure' | 'coefficients' | 'integrals'>,
  pressure: boolean,
  entering: (time: number) => Balance,
): OpenLevel {
  const own = new Set(cells);
  return {
    ...{ pressure, measure, coefficients, integrals },
    contains: (cell) => own.has(cell),
    supply: (time) => supplyOf(entering(time), mesh),
  };
}
