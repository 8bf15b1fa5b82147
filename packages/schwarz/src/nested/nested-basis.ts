import { InputError, type Coarsening, type DiscreteProblem, type SparseMatrix } from '@schwarzkit/core';
import { product } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import type { CoarseBasis } from '../coarse/coarse-correction.js';
import { nodesOf } from '../decomposition/cell-system.js';
import type { Level } from '../decomposition/decomposition.js';
import { numberByRank, type Numbering } from '../decomposition/numbering.js';
import { numberPiece } from '../decomposition/pieces.js';
import { onAllRanks } from '../distributed/context.js';
import { lowerBound, pick, positionsWhere } from '../distributed/indices.js';
import { pickRows, relabelColumns } from '../distributed/rows.js';

/** `galerkin` is Pᴴ A P. `rediscretized` assembles the model afresh, and so misses what the coarse cells cannot see. */
export type CoarseOperator = 'galerkin' | 'rediscretized';

/** Throws an InputError, under `key`, unless a problem has a coarser one nested in it. */
export function checkNested(problem: DiscreteProblem | undefined, key?: string): void {
  if (problem?.coarsen) return;
  throw new InputError('not-nested', {
    key,
    message: `Geometric coarsening needs a refined mesh or a degree above 1, and this ${problem ? 'problem has neither' : 'is a bare matrix'}.`,
    hint: `${problem ? 'Give a coarser mesh and its `refine`, or coarsen' : 'Coarsen'} algebraically, by aggregation.`,
  });
}

/** Each coarser problem in turn, for as long as it has unknowns. Collective. */
export function* coarsenings({ matrix, discretized }: Level): Generator<Coarsening> {
  const { communicator } = matrix.context;
  const everywhere = (holds: boolean): boolean =>
    discretized?.problem.mesh.piece ? onAllRanks(communicator, holds) : holds;
  for (let problem = discretized?.problem; everywhere(problem?.coarsen !== undefined) && problem?.coarsen;) {
    const next = collectively(communicator, problem.coarsen);
    if (everywhere(next.problem.size === 0)) return;
    yield next;
    problem = next.problem;
  }
}

/** A coarse unknown goes to the rank that has its largest weight, so that transfers stay nearly local. */
function coarseOwners({ matrix }: Level, rows: SparseMatrix): Int32Array {
  const { communicator } = matrix.context;
  const own = new Float64Array(rows.columns);
  for (let k = 0; k < rows.start[rows.rows]; k++) own[rows.index[k]] = Math.max(own[rows.index[k]], rows.values[k]);
  const largest = own.slice();
  communicator.allReduce(largest, 'max');
  const claims = own.map((weight, j) => (weight === largest[j] ? communicator.rank : communicator.size));
  communicator.allReduce(claims, 'min');
  return Int32Array.from(claims);
}

/** This rank's rows of a problem's matrix, from the cells that touch them. */
function assembledRows(problem: DiscreteProblem, { owned, renumber, distribution }: Numbering): SparseMatrix {
  const { start, index } = problem.cellUnknowns;
  const cells = positionsWhere(start.length - 1, (cell) => {
    for (let k = start[cell]; k < start[cell + 1]; k++) if (distribution.owns(renumber[index[k]])) return true;
    return false;
  });
  const { unknowns, matrix } = problem.assemble(cells);
  const rows = pickRows(
    matrix,
    owned.map((unknown) => lowerBound(unknowns, unknown)),
  );
  return relabelColumns(rows, distribution.total, (k) => renumber[unknowns[k]]);
}

/** Collective. The basis of the space that these `steps` of coarsening, one or more, lead to from a level. */
export function nestedBasis(
  level: Level,
  steps: readonly Coarsening[],
  operator: CoarseOperator = 'galerkin',
): CoarseBasis {
  const { context } = level.matrix;
  const { problem } = steps[steps.length - 1];
  const [first, ...rest] = steps.map(({ prolongation }) => prolongation);
  const rows = rest.reduce((a, b) => product(a, b), pickRows(first, level.discretized?.unknowns ?? new Int32Array()));
  const numbering = problem.mesh.piece
    ? numberPiece(context, problem)
    : numberByRank(context, coarseOwners(level, rows), context.communicator.size);
  const { distribution, owned, renumber } = numbering;
  return {
    rows: relabelColumns(rows, distribution.total, (j) => renumber[j]),
    distribution,
    operator:
      operator === 'galerkin' ? undefined : collectively(context.communicator, () => assembledRows(problem, numbering)),
    nearNullSpace: problem.nearNullSpace().map((vector) => pick(vector, owned)),
    nodeStart: nodesOf(problem, owned),
    discretized: { problem, unknowns: owned },
  };
}
