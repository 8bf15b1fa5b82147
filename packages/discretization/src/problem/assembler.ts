import { InputError, type Adjacency, type LocalSystem } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import type { CellSystem } from '../integration/cell-system.js';
import type { Formulation } from './formulation.js';
import type { Layout } from './layout.js';
import { addBlock, couplingMatrix } from './pattern.js';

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

/** The coefficient of each row of the cells' matrices, or what `numberOf` makes of it. */
export function cellRows({ cellCoefficients: all }: Layout, cells: Int32Array, numberOf?: Int32Array): Adjacency {
  const start = new Int32Array(cells.length + 1);
  for (let k = 0; k < cells.length; k++) start[k + 1] = start[k] + all.start[cells[k] + 1] - all.start[cells[k]];
  const index = new Int32Array(start[cells.length]);
  for (let k = 0, to = 0; k < cells.length; k++) {
    for (let i = all.start[cells[k]]; i < all.start[cells[k] + 1]; i++)
      index[to++] = numberOf ? numberOf[all.index[i]] : all.index[i];
  }
  return { start, index };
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
    const { formulation, system } = this;
    const { kind, constraints, space, layout } = formulation;
    const { held } = formulation.view;
    const { parts } = kind;
    if (subset) requireAscending(subset, cellCount(space.mesh), 'cells');
    const cells = subset ?? upTo(cellCount(space.mesh));
    const rows = cellRows(layout, cells, constraints.unknownOf);
    const unknowns = subset ? this.renumber(rows.index) : upTo(constraints.size);
    const matrix = couplingMatrix(unknowns.length, rows, parts === 2);
    const rhs = new Float64Array(parts * unknowns.length);

    for (let k = 0; k < cells.length; k++) {
      formulation.integrate(system, cells[k]);
      this.keepSymmetry(symmetric);
      const first = rows.start[k];
      const { size, load } = system;
      addBlock(matrix, rows.index, first, system);
      if (!held) continue;
      let free = 0;
      while (free < size && rows.index[first + free] >= 0) free++;
      if (free < size) subtractProduct(system, layout, held);
      for (let i = 0; i < size; i++) {
        const row = rows.index[first + i];
        if (row >= 0) for (let part = 0; part < parts; part++) rhs[parts * row + part] += load[part * size + i];
      }
    }
    return { unknowns, matrix, rhs };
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
    const unknowns = found.slice(0, count).sort();
    for (let i = 0; i < count; i++) marks[unknowns[i]] = i + 1;
    for (let k = 0; k < members.length; k++) if (members[k] >= 0) members[k] = marks[members[k]] - 1;
    for (let i = 0; i < count; i++) marks[unknowns[i]] = 0;
    return unknowns;
  }
}
