import type { FieldValue } from '@schwarzkit/core';
import type { FieldKind, Jet } from '../forms/jet.js';
import type { CellPoint } from '../integration/cell-point.js';
import type { Table } from '../integration/table.js';
import type { Space } from '../space/space.js';

/** A field that is a combination of the basis functions in each cell, and may jump between cells. */
export interface CellField {
  readonly name: string;
  readonly components: number;
  /** 2 for a complex field, else 1. */
  readonly parts: number;
  /** The least value that it can take. The combination may undershoot that, so values are raised to it when read. */
  readonly floor?: number;
  /**
   * The coefficients in a cell, valid until the next call. Entry `(parts c + part) n + i` is for component c of the
   * i-th of n basis functions.
   */
  inCell(cell: number): Float64Array;
  /** The `components * parts` values for each basis function: at its node, if it has one. */
  atNodes(): Float64Array;
  /** Calls `visit` with every cell in turn. A field that is costly to compute finds its nodal values on the way. */
  sweep?(visit: (cell: number, local: Float64Array) => void): void;
}

/** A number where there is only one. */
export function fieldValue(numbers: ArrayLike<number>): FieldValue {
  return numbers.length === 1 ? numbers[0] : Array.from(numbers);
}

/** The most basis functions that a cell has. */
export function largestElement({ cellFunctions: { start } }: Space): number {
  let largest = 0;
  for (let cell = 1; cell < start.length; cell++) largest = Math.max(largest, start[cell] - start[cell - 1]);
  return largest;
}

/** The field that has these coefficients for the space's functions. */
export function continuousField(
  space: Space,
  name: string,
  { components, parts }: Pick<FieldKind, 'components' | 'parts'>,
  coefficients: Float64Array,
): CellField {
  const { start, index } = space.cellFunctions;
  const width = components * parts;
  const local = new Float64Array(width * largestElement(space));
  return {
    name,
    components,
    parts,
    inCell(cell) {
      for (let w = 0, to = 0; w < width; w++) {
        for (let k = start[cell]; k < start[cell + 1]; k++) local[to++] = coefficients[width * index[k] + w];
      }
      return local;
    },
    atNodes: () => coefficients,
  };
}

/** The value (a = 0) or a reference derivative, at point q, of the w-th scalar function among a cell's coefficients. */
export function combine({ size, jets }: Table, q: number, a: number, local: Float64Array, w: number): number {
  let sum = 0;
  for (let i = 0; i < size; i++) sum += jets[(4 * q + a) * size + i] * local[w * size + i];
  return sum;
}

/** Makes `jet` one part of a field at the point q where `at` is, from its coefficients in that cell. */
export function evaluateJet(
  { numbers }: Jet,
  { inverse }: CellPoint,
  { size, jets }: Table,
  q: number,
  local: Float64Array,
  parts: number,
  part: number,
): void {
  for (let to = 0, w = part; to < numbers.length; to += 4, w += parts) {
    let value = 0;
    let d0 = 0;
    let d1 = 0;
    let d2 = 0;
    for (let i = 0, from = 4 * q * size; i < size; i++, from++) {
      const coefficient = local[w * size + i];
      value += coefficient * jets[from];
      d0 += coefficient * jets[from + size];
      d1 += coefficient * jets[from + 2 * size];
      d2 += coefficient * jets[from + 3 * size];
    }
    numbers[to] = value;
    for (let k = 0; k < 3; k++) numbers[to + 1 + k] = d0 * inverse[k] + d1 * inverse[3 + k] + d2 * inverse[6 + k];
  }
}
