import { InputError, type DiscreteModel, type SparseMatrix } from '@schwarzkit/core';
import { factorize, multiply, product, submatrix, toComplex, transpose } from '@schwarzkit/linalg';
import { matrixOfMap } from '../contact/flux-space.js';
import { selection } from '../transfer/columns.js';

/** What is asked of a model: how something answers to the values of some of its coefficients. */
export interface Stimulus {
  /** Selects those coefficients from a state. */
  readonly driven: SparseMatrix;
  /** Takes a state to the answer. Default: the answer is the flux that enters at the driven coefficients. */
  readonly read?: SparseMatrix;
  /** The coefficients on other interfaces. They stay at zero. */
  readonly still: ReadonlySet<number>;
}

/** A response is dense, and costs a solve for each column. */
const LARGEST = 3000;

/** Refuses a port whose response is not defined, or is too large. */
export function requireDrivable(domain: string, transmission: string, { rows, start, values }: SparseMatrix): void {
  const nodal = values.every((value) => value === 1) && start.every((at, row) => row === 0 || at <= start[row - 1] + 1);
  if (nodal && rows <= LARGEST) return;
  throw new InputError('transmission-mismatch', {
    key: 'transmission',
    message: nodal
      ? `"${transmission}" makes a dense matrix, and the interface of "${domain}" has ${rows} values; ${LARGEST} is the most.`
      : `"${transmission}" needs a trace of nodal values, which "${domain}" does not have there.`,
    hint: 'Use robin.',
  });
}

/**
 * The matrix that takes the driven values Γ to the answer, where A is the model's matrix on its free coefficients and
 * the rest of them, I, follow by −A_II⁻¹ A_IΓ. For a flux it is the Schur complement A_ΓΓ − A_ΓI A_II⁻¹ A_IΓ.
 */
export function responseOf(model: DiscreteModel, A: SparseMatrix, { driven, read, still }: Stimulus): SparseMatrix {
  const { free, size, complex } = model;
  const wide = (matrix: SparseMatrix): SparseMatrix => (complex ? toComplex(matrix) : matrix);
  const onFree = (matrix: SparseMatrix): SparseMatrix => wide(product(matrix, transpose(selection(free, size))));
  const given = new Set([...still, ...driven.index]);
  const inner = free.map((_, place) => place).filter((place) => !given.has(free[place]));
  const spread = transpose(onFree(driven));
  const gather = wide(selection(inner, free.length));
  const output = read ? onFree(read) : product(onFree(driven), A);
  const [load, direct] = [product(gather, A), output].map((matrix) => product(matrix, spread));
  if (inner.length === 0) return direct;

  const throughInner = product(output, transpose(gather));
  const factors = factorize(submatrix(A, inner));
  try {
    return matrixOfMap((values) => {
      const lost = multiply(throughInner, factors.solve(multiply(load, values), { onFailure: 'return' }).solution);
      return multiply(direct, values).map((value, k) => value - lost[k]);
    }, direct);
  } finally {
    factors.dispose();
  }
}
