import { cellCount } from '@schwarzkit/mesh';
import { DisjointSets } from '../disjoint-sets.js';
import type { ProbedForm } from '../forms/probed-form.js';
import { CellPoint } from '../integration/cell-point.js';
import { formTables, INSIDE } from '../integration/table.js';
import type { Formulation } from './formulation.js';

/** A connected piece of the mesh on which a constant can be added to one component of any solution. */
export interface FloatingPiece {
  /** One of its cells. */
  readonly cell: number;
  readonly component: number;
  /** Whether it is the whole mesh. */
  readonly whole: boolean;
}

/** Finds a piece with no Dirichlet value, and no term that feels the value of u rather than its gradient. */
export function floatingPiece({ space, kind, constraints, terms, boundaries }: Formulation): FloatingPiece | undefined {
  const { start, index } = space.cellFunctions;
  const { components } = kind;
  const count = cellCount(space.mesh);
  const pieces = new DisjointSets(space.size);
  for (let cell = 0; cell < count; cell++) {
    for (let k = start[cell] + 1; k < start[cell + 1]; k++) pieces.join(index[start[cell]], index[k]);
  }

  /** For each piece, a bit for each component whose level is fixed. */
  const fixed = new Uint8Array(space.size);
  const all = 2 ** components - 1;
  for (let k = 0; k < constraints.unknownOf.length; k++) {
    if (constraints.unknownOf[k] < 0) fixed[pieces.find(Math.floor(k / components))] |= 1 << (k % components);
  }

  const at = new CellPoint(space.mesh);
  const tables = formTables(space);
  const pieceOf = (cell: number): number => pieces.find(index[start[cell]]);
  function inspect(form: ProbedForm, cell: number, side: number): void {
    const piece = pieceOf(cell);
    if (fixed[piece] === all) return;
    const table = tables(cell, side);
    at.enter(cell);
    for (let q = 0; q < (form.varies === 'by-point' ? table.count : 1); q++) {
      at.moveTo(table, q);
      form.probe(at);
      for (const c of form.values)
        for (let k = 0; k < c.length; k += 4) if (c[k] !== 0) fixed[piece] |= 1 << ((k % form.width) / 4);
    }
  }
  for (const { natural, terms } of boundaries) {
    natural.cells.forEach((cell, k) => inspect(terms.bilinear, cell, natural.sides[k]));
  }
  for (let cell = 0; cell < count; cell++) inspect(terms.bilinear, cell, INSIDE);

  for (let cell = 0; cell < count; cell++) {
    const loose = all & ~fixed[pieceOf(cell)];
    if (loose) return { cell, component: Math.log2(loose & -loose), whole: index.every((i) => pieces.find(i) === 0) };
  }
  return undefined;
}
