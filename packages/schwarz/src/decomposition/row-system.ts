import { InputError, type SparseMatrix, type Traits } from '@schwarzkit/core';
import { toComplex } from '@schwarzkit/linalg';
import type { Context } from '../distributed/context.js';
import { pick } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { splitBand, splitColumns } from '../distributed/split.js';
import { traitsOf } from '../distributed/traits.js';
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

export function matrixSystem(source: MatrixSystem | SparseMatrix): MatrixSystem {
  const system = 'matrix' in source ? source : { matrix: source };
  const { rows, columns, complex } = system.matrix;
  if (rows !== columns) {
    throw new InputError('not-square', { message: `The matrix is ${rows} × ${columns}; it must be square.` });
  }
  const length = complex ? 2 * rows : rows;
  if (system.rhs && system.rhs.length !== length) {
    throw new InputError('size-mismatch', {
      key: 'rhs',
      message: `It has ${system.rhs.length} numbers, but this ${complex ? 'complex ' : ''}matrix needs ${length}.`,
    });
  }
  return system;
}

export function spreadRows(context: Context, source: MatrixSystem, parts: Parts): [DistributedSystem, Numbering] {
  const numbering = numberByRank(context, parts.partOf, parts.count, parts.order);
  const { distribution, share, gather } = numbering;
  const { first, size } = distribution;
  const whole = context.complex ? toComplex(source.matrix) : source.matrix;
  const rows = !numbering.unchanged
    ? splitColumns(whole, distribution, { rows: numbering.owned, renumber: numbering.renumber, heap: context.heap })
    : size === whole.rows
      ? whole
      : splitBand(whole, first, first + size, distribution, context.heap);
  const system = {
    matrix: new DistributedMatrix(
      context,
      rows,
      distribution,
      distribution,
      source.traits ?? traitsOf(whole, context.communicator),
    ),
    rhs: source.rhs ? share(source.rhs) : new Float64Array(context.width * size),
    nearNullSpace: source.nearNullSpace?.map((v) => pick(v, numbering.owned)) ?? [new Float64Array(size).fill(1)],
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
