import { InputError, type Operator, type SparseMatrix, type Workspace } from '@schwarzkit/core';
import { Lease } from '../memory/lease.js';
import { requireCount, requireSquare } from '../sparse/check.js';
import { matrixOperator, type MatrixOperator } from './matrix-operator.js';

/** A linear map, stored or known by its action. */
export type Operand = SparseMatrix | Operator;

function workspaceOf(operand: Operand | undefined): Workspace | undefined {
  return operand && 'workspace' in operand ? (operand.workspace as Workspace | undefined) : undefined;
}

/**
 * Runs `work` with the operands as operators of one size on one heap: `workspace`, or else an operand's, or else a new
 * one. All that the call takes from the heap is given back. The first operand is required.
 */
export function withOperators<T>(
  operands: Readonly<Record<string, Operand | undefined>>,
  workspace: Workspace | undefined,
  work: (operators: readonly [Operator, ...(Operator | undefined)[]], lease: Lease) => T,
): T {
  const given = Object.values(operands);
  Object.entries(operands).forEach(([key, operand], k) => {
    if (operand === undefined && k > 0) return;
    if (typeof operand === 'object' && operand && ('apply' in operand || 'start' in operand)) return;
    const hint = 'Build a matrix with fromTriplets(), and call prepare(matrix) on a local solver.';
    throw new InputError('invalid-operator', { key, message: 'Expected a sparse matrix or { size, apply }.', hint });
  });
  const lease = new Lease(workspace ?? given.map(workspaceOf).find(Boolean));
  const complexVectors = given.some((operand) => operand?.complex);
  const built: MatrixOperator[] = [];
  try {
    let size: number | undefined;
    const [first, ...others] = Object.entries(operands).map(([key, operand]) => {
      if (!operand) return undefined;
      if ('matrix' in operand && 'applyAdd' in operand) requireSquare(operand.matrix as SparseMatrix, 'An iteration');
      if (!('apply' in operand)) {
        requireSquare(operand, 'An iteration');
        const operator = matrixOperator(operand, { workspace: lease.heap, complexVectors });
        built.push(operator);
        operand = operator;
      }
      requireCount(operand.size, `${key}.size`);
      size ??= operand.size;
      if (operand.size === size && Boolean(operand.complex) === complexVectors) return operand;
      const kind = (complex?: boolean): string => (complex ? 'complex' : 'real');
      const message = `It acts on ${operand.size} ${kind(operand.complex)} unknowns, not ${size} ${kind(complexVectors)} ones.`;
      throw new InputError('size-mismatch', { key, message });
    });
    return work([first as Operator, ...others], lease);
  } finally {
    for (const operator of built) operator.dispose();
    lease.end();
  }
}
