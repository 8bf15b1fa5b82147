import { InputError } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import type { Form } from '../forms/form.js';
import { describePosition } from '../integration/cell-point.js';
import { formTables, INSIDE } from '../integration/table.js';
import type { Formulation } from './formulation.js';
import { withLevels, type Layout } from './layout.js';
import { isBalanced, Level, piecesOf } from './level.js';

/** A connected piece of the mesh on which a constant can be added to one component of any solution. */
export interface FloatingPiece {
  /** One of its cells. */
  readonly cell: number;
  readonly component: number;
  /** Whether it is the whole mesh. */
  readonly whole: boolean;
  /** Whether no term feels the value of v either, so that the equations sum to zero. */
  readonly conserving: boolean;
}

const REMEDY = 'Hold its value on a boundary, or add a Robin (convection) condition or a reaction.';

/**
 * Finds a piece with no Dirichlet value, and no term that feels the value of u rather than its gradient. Pieces that
 * have one of the `anchors` cells are passed over.
 */
export function floatingPiece(formulation: Formulation, anchors: Iterable<number> = []): FloatingPiece | undefined {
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
  let conserving = true;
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
        conserving &&= c[1] === 0 && c[2] === 0 && c[3] === 0;
      }
    }
  }
  for (const { natural, terms } of boundaries) {
    natural.cells.forEach((cell, k) => inspect(terms.bilinear, cell, natural.sides[k]));
  }
  for (let cell = 0; cell < count; cell++) inspect(terms.bilinear, cell, INSIDE);

  for (let cell = 0; cell < count; cell++) {
    const loose = all & ~fixed[ofCell(cell)];
    if (!loose) continue;
    const whole = space.cellFunctions.index.every((f) => ofFunction(f) === 0);
    return { cell, component: Math.log2(loose & -loose), whole, conserving };
  }
  return undefined;
}

/** The layout that gives a floating field zero mean. Refuses where that would not single out a solution. */
export function levelled({ space, model, kind, layout, view }: Formulation, piece: FloatingPiece): Layout {
  const { cell, component, whole, conserving } = piece;
  if (whole && conserving && kind.rank === 'scalar' && kind.parts === 1 && !view.nonlinear?.size)
    return withLevels(layout, [new Level(space, 0)]);

  const { mesh } = space;
  const { start, index } = mesh.elements[mesh.dimension].nodes;
  const place = describePosition(mesh.coordinates.subarray(3 * index[start[cell]]), mesh.spaceDimension);
  const field = model.rank === 'vector' ? `the ${'xyz'[component]} component of ${model.field}` : model.field;
  const where = whole ? '' : ` on the piece of the mesh at ${place}, which does not touch the rest`;
  throw new InputError('level-not-fixed', {
    key: 'boundaries',
    message: `Nothing fixes the level of ${field}${where}: with only fluxes given (pure Neumann), the problem is singular.`,
    hint: model.rank === 'vector' ? 'Hold it on a boundary.' : REMEDY,
  });
}

/** Refuses a pure Neumann problem whose data, given as the residual −b at zero, do not balance. */
export function requireCompatible({ space, model, levels }: Layout, residual: Float64Array): void {
  for (const level of levels) {
    const { net, gross } = level.total(residual);
    if (isBalanced(net, gross, space.mesh)) continue;
    throw new InputError('level-not-fixed', {
      key: 'boundaries',
      message: `Nothing fixes the level of ${model.field}: with only fluxes given (pure Neumann), a steady state needs them and the sources to sum to zero, but they sum to ${Number((-net).toPrecision(4))}.`,
      hint: REMEDY,
    });
  }
}
