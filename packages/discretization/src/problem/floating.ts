import { cellCount, isGhost } from '@schwarzkit/mesh';
import type { Form } from '../forms/form.js';
import { formTables, INSIDE } from '../integration/table.js';
import type { Formulation } from './formulation.js';
import { withLevels, type Layout } from './layout.js';
import { cellsByPiece, Level, piecesOf, refuseFloating, requireBalanced } from './level.js';

/** A connected piece of the mesh on which a constant can be added to one component of any solution. */
export interface FloatingPiece {
  readonly cells: readonly number[];
  readonly component: number;
  /** Whether no term feels the value of v either, so that the equations sum to zero. */
  readonly conserving: boolean;
}

/**
 * Finds the pieces with no Dirichlet value, and no term that feels the value of u rather than its gradient. Those that
 * have one of the `anchors` cells are passed over.
 */
export function floatingPieces(formulation: Formulation, anchors: Iterable<number> = []): FloatingPiece[] {
  const { space, kind, constraints, terms, boundaries, layout } = formulation;
  const { components } = kind;
  const count = cellCount(space.mesh);
  const { ofFunction, ofCell } = piecesOf(space);

  /** For each piece, a bit for each component whose level is fixed. */
  const fixed = new Uint8Array(space.size);
  const all = 2 ** components - 1;
  for (let k = 0; k < components * space.size; k++) {
    if (constraints.unknownOf[k] < 0) fixed[ofFunction(Math.floor(k / components))] |= 1 << (k % components);
  }
  for (const f of layout.frames?.of.keys() ?? []) fixed[ofFunction(f)] = all;
  for (const cell of anchors) fixed[ofCell(cell)] = all;

  const at = formulation.point();
  const tables = formTables(space);
  const leaking = new Set<number>();
  function inspect(form: Form, cell: number, side: number): void {
    const piece = ofCell(cell);
    if (fixed[piece] === all) return;
    const table = tables(cell, side);
    at.enter(cell);
    for (let q = 0; q < (form.varies === 'by-point' ? table.count : 1); q++) {
      at.moveTo(table, q);
      form.probe(at);
      for (const c of form.values) {
        for (let k = 0; k < c.length; k += 4) if (c[k] !== 0) fixed[piece] |= 1 << ((k % form.width) / 4);
        if (c[1] !== 0 || c[2] !== 0 || c[3] !== 0) leaking.add(piece);
      }
    }
  }
  for (const { natural, terms } of boundaries) {
    natural.cells.forEach((cell, k) => inspect(terms.bilinear, cell, natural.sides[k]));
  }
  for (let cell = 0; cell < count; cell++) inspect(terms.bilinear, cell, INSIDE);

  const loose = cellsByPiece(space.mesh, (cell) => (fixed[ofCell(cell)] === all ? undefined : ofCell(cell)));
  // Ghosts that no own cell touches are other ranks' concern.
  return loose
    .filter((cells) => cells.some((cell) => !isGhost(space.mesh, cell)))
    .map((cells) => {
      const piece = ofCell(cells[0]);
      const free = all & ~fixed[piece];
      return { cells, component: Math.log2(free & -free), conserving: !leaking.has(piece) };
    });
}

/** Whether zero mean singles out a solution on a piece, provided that its data sum to zero. */
export function takesZeroMean({ kind }: Layout, { conserving }: FloatingPiece): boolean {
  return conserving && kind.rank === 'scalar' && kind.parts === 1;
}

/** The layout that gives a floating field zero mean on each piece. Refuses where that would not single out a solution. */
export function levelled(layout: Layout, pieces: readonly FloatingPiece[]): Layout {
  const { space, model } = layout;
  if (pieces.length === 0) return layout;
  const bad = pieces.find((piece) => !takesZeroMean(layout, piece));
  if (!bad)
    return withLevels(
      layout,
      pieces.map(({ cells }) => new Level(space, 0, cells)),
    );
  if (model.rank === 'scalar') refuseFloating(space.mesh, model.field, bad.cells);
  const field = `the ${'xyz'[bad.component]} component of ${model.field}`;
  return refuseFloating(space.mesh, field, bad.cells, undefined, 'Hold it on a boundary.');
}

/** Refuses a pure Neumann problem whose data, given as the residual −b at zero, do not balance. */
export function requireCompatible({ space, model, levels }: Layout, residual: Float64Array): void {
  requireBalanced(
    space.mesh,
    model.field,
    levels.map((level) => ({ ...level.entering(residual), cells: level.cells })),
  );
}
