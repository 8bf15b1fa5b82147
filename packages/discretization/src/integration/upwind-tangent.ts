import { ABSENT, type Form, type Forms } from '../forms/form.js';
import { subtractProduct } from '../problem/assembler.js';
import type { Formulation, Tangency } from '../problem/formulation.js';
import type { CellSystem } from './cell-system.js';
import type { Upwinding } from './upwinding.js';

const STEP = Math.sqrt(Number.EPSILON);

/**
 * Returns what adds to a cell's matrix the derivative of its upwind terms by the state that the coefficients see.
 * τ and the projected flux tie the points of a cell together, so this difference is by coefficient and not by point.
 */
export function upwindTangent(
  formulation: Formulation,
  upwinding: Upwinding,
  { size, state, rate }: Tangency,
  mass: Form,
  terms: Forms | undefined,
): (system: CellSystem) => void {
  const { layout, space, kind } = formulation;
  const scratch = formulation.system();
  const pieces = [
    ...(terms ? [{ forms: terms, factor: state }] : []),
    ...(rate ? [{ forms: { bilinear: mass, linear: ABSENT }, factor: rate.state }] : []),
  ];
  let base = new Float64Array(0);

  /** Adds the upwind part of b − A u − M u̇ to `out`, with coefficient j of the cell moved. */
  function addResidual(cell: number, j: number, step: number, weight: number, out: Float64Array, stride: number): void {
    for (const { forms, factor } of pieces) {
      scratch.begin(cell);
      scratch.at.coefficients()[j] += step;
      upwinding.add(scratch, forms, forms === terms);
      subtractProduct(scratch, layout, factor);
      for (let i = 0; i < scratch.size; i++) out[i * stride + j] += weight * scratch.load[i];
    }
  }

  return ({ at: { cell }, matrix, size: rows }) => {
    if (base.length < rows) base = new Float64Array(rows);
    const step = STEP * (size || 1);
    addResidual(cell, 0, 0, 1 / step, base.fill(0), 1);
    for (let j = 0; j < kind.components * space.element(cell).size; j++) {
      addResidual(cell, j, step, -1 / step, matrix, rows);
      for (let i = 0; i < rows; i++) matrix[i * rows + j] += base[i];
    }
  };
}
