import type { SparseMatrix, Traits } from '@schwarzkit/core';
import { asymmetry, diagonal, toComplex } from '@schwarzkit/linalg';
import type { Context } from '../distributed/context.js';
import { pick } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { pickRows, realPart, relabelColumns } from '../distributed/rows.js';
import type { DistributedSystem } from './decomposition.js';
import { numberByRank, type Numbering } from './numbering.js';
import type { Parts } from './partitions.js';

/** A bare linear system. */
export interface MatrixSystem {
  readonly matrix: SparseMatrix;
  /** Default: zero. */
  readonly rhs?: Float64Array;
  /** Default: read off the matrix by `traitsOf`. */
  readonly traits?: Partial<Traits>;
  /** Default: the constant vector. */
  readonly nearNullSpace?: readonly Float64Array[];
}

/** Asymmetry that assembling or printing a symmetric matrix can leave. */
const ROUNDING = 1e-13;

/** Whether a matrix is Hermitian, and looks definite: a positive diagonal that no 2 × 2 minor contradicts. */
export function traitsOf(matrix: SparseMatrix): Pick<Traits, 'symmetric' | 'definite'> {
  const symmetric = asymmetry(matrix) <= ROUNDING;
  const { rows, start, index, values } = realPart(matrix);
  const d = diagonal(realPart(matrix));
  let definite = symmetric;
  for (let i = 0; i < rows && definite; i++) {
    definite = d[i] > 0;
    for (let k = start[i]; k < start[i + 1] && index[k] < i; k++) definite &&= values[k] ** 2 < d[i] * d[index[k]];
  }
  return { symmetric, definite };
}

export function spreadRows(context: Context, source: MatrixSystem, parts: Parts): [DistributedSystem, Numbering] {
  const numbering = numberByRank(context, parts.partOf, parts.count);
  const { distribution, owned, renumber, share, gather } = numbering;
  const whole = context.complex ? toComplex(source.matrix) : source.matrix;
  const rows =
    owned.length === whole.rows ? whole : relabelColumns(pickRows(whole, owned), whole.columns, (j) => renumber[j]);
  const system = {
    matrix: new DistributedMatrix(context, rows, distribution, distribution, source.traits ?? traitsOf(whole)),
    rhs: source.rhs ? share(source.rhs) : new Float64Array(context.width * owned.length),
    nearNullSpace: source.nearNullSpace?.map((v) => pick(v, owned)) ?? [new Float64Array(owned.length).fill(1)],
    assemblySeconds: 0,
    choices: parts.choices,
    share,
    gather,
    dispose: context.dispose,
  };
  return [system, numbering];
}

export function distributeRows(context: Context, source: MatrixSystem, parts: Parts): DistributedSystem {
  return spreadRows(context, source, parts)[0];
}
