import { InputError, type Adjacency, type LocalSystem, type SparseMatrix } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import type { CellSystem } from '../integration/cell-system.js';
import type { Formulation } from './formulation.js';
import type { Layout } from './layout.js';
import { BlockPattern } from './pattern.js';

/** Asymmetry of a cell's matrix, relative to its largest entry, that rounding explains, and that a model may claim away. */
export const ROUNDING = 1e-13;
const CLAIMED = 1e-9;

/** 0 … count − 1. */
export function upTo(count: number): Int32Array {
  const list = new Int32Array(count);
  for (let i = 0; i < count; i++) list[i] = i;
  return list;
}

/** Refuses a list that is not ascending, or that leaves 0 … limit − 1. */
export function requireAscending(list: Int32Array, limit: number, key: string): void {
  for (let k = 0; k < list.length; k++) {
    if (list[k] > (k > 0 ? list[k - 1] : -1) && list[k] < limit) continue;
    throw new InputError('list-invalid', {
      key,
      message: `Entry ${k} is ${list[k]}, but the entries must ascend without repeats from 0 to at most ${limit - 1}.`,
    });
  }
}

function pickLists(all: Adjacency, chosen: Int32Array, numberOf?: Int32Array): Adjacency {
  const { start: from, index: entries } = all;
  const start = new Int32Array(chosen.length + 1);
  for (let k = 0; k < chosen.length; k++) start[k + 1] = start[k] + from[chosen[k] + 1] - from[chosen[k]];
  const index = new Int32Array(start[chosen.length]);
  for (let k = 0, to = 0; k < chosen.length; k++) {
    for (let i = from[chosen[k]], end = start[k + 1]; to < end; i++)
      index[to++] = numberOf ? numberOf[entries[i]] : entries[i];
  }
  return { start, index };
}

/** The coefficient of each row of the cells' matrices, or what `numberOf` makes of it. */
export function cellRows({ cellCoefficients }: Layout, cells: Int32Array, numberOf?: Int32Array): Adjacency {
  return pickLists(cellCoefficients, cells, numberOf);
}

/** Takes the cell's matrix times a state off its load, which leaves the residual b − A u there. */
export function subtractProduct(system: CellSystem, { cellCoefficients, kind }: Layout, state: Float64Array): void {
  const { matrix, load, size } = system;
  const { parts } = kind;
  const first = cellCoefficients.start[system.at.cell];
  for (let j = 0; j < size; j++) {
    const from = parts * cellCoefficients.index[first + j];
    const re = state[from];
    if (re !== 0) for (let i = 0; i < parts * size; i++) load[i] -= matrix[i * size + j] * re;
    if (parts === 1) continue;
    const im = state[from + 1];
    for (let i = 0; im !== 0 && i < size; i++) {
      load[i] += matrix[(size + i) * size + j] * im;
      load[size + i] -= matrix[i * size + j] * im;
    }
  }
}

/** Adds A u − b of some cells (default: all) to `out`, in the rows of all the coefficients. */
export function addResidual(
  formulation: Formulation,
  state: Float64Array,
  out: Float64Array,
  cells: Iterable<number> = upTo(cellCount(formulation.space.mesh)),
): void {
  const { layout } = formulation;
  const { start, index } = layout.cellCoefficients;
  const { parts } = layout.kind;
  const system = formulation.system();
  for (const cell of cells) {
    formulation.integrate(system, cell);
    subtractProduct(system, layout, state);
    for (let part = 0, row = 0; part < parts; part++) {
      for (let k = start[cell]; k < start[cell + 1]; k++) out[parts * index[k] + part] -= system.load[row++];
    }
  }
}

/**
 * Sorts cells by the greatest of their rows, and otherwise as they come. Rows are numbered along the mesh, so the sum
 * then works through the matrix once, however the cells are numbered; and any set of cells adds up in the same order.
 */
function byRows(cells: Int32Array, { start, index }: Adjacency, size: number): { cells: Int32Array; rows: Adjacency } {
  const keys = new Int32Array(cells.length);
  const next = new Int32Array(size + 2);
  let sorted = true;
  for (let k = 0; k < cells.length; k++) {
    let greatest = -1;
    for (let at = start[k], end = start[k + 1]; at < end; at++) greatest = Math.max(greatest, index[at]);
    keys[k] = greatest + 1;
    next[greatest + 2]++;
    if (k > 0 && keys[k] < keys[k - 1]) sorted = false;
  }
  if (sorted) return { cells, rows: { start, index } };
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  const order = new Int32Array(cells.length);
  for (let k = 0; k < cells.length; k++) order[next[keys[k]]++] = k;
  const rows = pickLists({ start, index }, order);
  for (let k = 0; k < order.length; k++) order[k] = cells[order[k]];
  return { cells: order, rows };
}

/** Assembles sets of cells, each at a cost in proportion to its own size. */
export class Assembler {
  private readonly formulation: Formulation;
  private readonly system: CellSystem;
  /** Zero between calls; within one, an unknown's local number plus one. */
  private marks?: Int32Array;

  constructor(formulation: Formulation) {
    this.formulation = formulation;
    this.system = formulation.system();
  }

  assemble(subset: Int32Array | undefined, symmetric: boolean): LocalSystem {
    const { kind, constraints, space, layout } = this.formulation;
    if (subset) requireAscending(subset, cellCount(space.mesh), 'cells');
    const given = subset ?? upTo(cellCount(space.mesh));
    const members = cellRows(layout, given, constraints.unknownOf);
    const unknowns = subset ? this.renumber(members.index) : upTo(constraints.size);
    const { cells, rows } = byRows(given, members, unknowns.length);
    const pattern = new BlockPattern(unknowns.length, rows);
    const sum = { matrix: pattern.zero(kind.parts === 2), rhs: new Float64Array(kind.parts * unknowns.length) };
    this.addCells(cells, rows, pattern, sum, symmetric);
    return { unknowns, ...sum };
  }

  private addCells(
    cells: Int32Array,
    rows: Adjacency,
    pattern: BlockPattern,
    { matrix, rhs }: { matrix: SparseMatrix; rhs: Float64Array },
    symmetric: boolean,
  ): void {
    const { formulation, system } = this;
    const { layout } = formulation;
    const { held } = formulation.view;
    const { parts } = layout.kind;
    for (let k = 0; k < cells.length; k++) {
      formulation.integrate(system, cells[k]);
      this.keepSymmetry(symmetric);
      const first = rows.start[k];
      const { size, load } = system;
      pattern.add(matrix, k, system.matrix);
      if (!held) continue;
      let free = 0;
      while (free < size && rows.index[first + free] >= 0) free++;
      if (free < size) subtractProduct(system, layout, held);
      for (let i = 0; i < size; i++) {
        const row = rows.index[first + i];
        if (row >= 0) for (let part = 0; part < parts; part++) rhs[parts * row + part] += load[part * size + i];
      }
    }
  }

  /** Cells add up in the same order on both sides of the diagonal, so exact symmetry passes from them to the sum. */
  private keepSymmetry(hermitian: boolean): void {
    const { system } = this;
    const complex = this.formulation.kind.parts === 2;
    if (!hermitian) {
      for (let part = 0; complex && part < 2; part++) system.mirror(part, 1, ROUNDING);
    } else if (!system.mirror(0, 1, CLAIMED) || (complex && !system.mirror(1, -1, CLAIMED))) {
      throw new InputError('form-not-symmetric', {
        message: `The problem was taken for ${complex ? 'Hermitian' : 'symmetric'}, but is not in cell ${system.at.cell}.`,
        hint: 'Give it the traits { symmetric: false }.',
      });
    }
  }

  /** Replaces unknowns by their places in the ascending list of those that occur, and returns that list. */
  private renumber(members: Int32Array): Int32Array {
    const marks = (this.marks ??= new Int32Array(this.formulation.constraints.size));
    const found = new Int32Array(Math.min(members.length, marks.length));
    let count = 0;
    for (let k = 0; k < members.length; k++) {
      if (members[k] < 0 || marks[members[k]] > 0) continue;
      marks[members[k]] = 1;
      found[count++] = members[k];
    }
    const unknowns = found.slice(0, count);
    // Many are put in order sooner by reading the marks off than by sorting.
    if (32 * count < marks.length) unknowns.sort();
    else for (let i = 0, to = 0; to < count; i++) if (marks[i] > 0) unknowns[to++] = i;
    for (let i = 0; i < count; i++) marks[unknowns[i]] = i + 1;
    for (let k = 0; k < members.length; k++) if (members[k] >= 0) members[k] = marks[members[k]] - 1;
    for (let i = 0; i < count; i++) marks[unknowns[i]] = 0;
    return unknowns;
  }
}
