import type { LocalMatrix, SystemSolver } from '@schwarzkit/coupling';
import type { Communicator, SolveError, SolveReport } from '@schwarzkit/core';
import { singleRank } from '@schwarzkit/parallel';
import { type PieceRows, rowsOfPiece } from '@schwarzkit/schwarz';
import { withInterfaceTerms } from './interface-problem.js';
import type { SolverSettings } from './settings.js';
import { type PreparedSystem, prepareSystem, type SolveSystemOptions, type SystemSolution } from './solve-system.js';
import { subjectOf, type System } from './subject.js';

export interface ReusedSolverOptions extends Omit<SolveSystemOptions, 'onProgress'> {
  readonly onWarning?: (warning: string) => void;
  /** The accuracy to solve to, given the one that the caller asks for. */
  readonly tolerance: (asked: number) => number;
  readonly onSolved: (report: SolveReport, layout?: Pick<SystemSolution, 'subdomains' | 'partOf'>) => void;
}

/** Collective on a piece. A matrix as a sum over cells where it is one, and else as it is, or as this rank's rows. */
function systemOf(local: LocalMatrix, communicator: Communicator): { system: System; rows?: PieceRows } {
  if ('problem' in local) return { system: local };
  const { matrix, nearNullSpace, parts, origin } = local;
  const problem = parts && withInterfaceTerms(parts.problem, parts.terms, matrix);
  if (!origin?.problem.mesh.piece) return { system: problem ? { problem } : { matrix, nearNullSpace } };
  if (!communicator.allGather(!problem).includes(true) && problem) return { system: { problem } };
  const rows = rowsOfPiece(origin.problem, matrix, communicator, origin.places);
  return { rows, system: { block: rows.block, nearNullSpace: nearNullSpace.map((mode) => rows.share(mode, 1)) } };
}

/** The solver that some settings describe, for one matrix after another, each with many right-hand sides. */
export function reusedSolver(settings: SolverSettings, options: ReusedSolverOptions): SystemSolver {
  const { registry, communicator = singleRank(), onWarning, onSolved } = options;
  let prepared: PreparedSystem | undefined;
  let rows: PieceRows | undefined;
  function dispose(): void {
    prepared?.dispose();
    prepared = undefined;
  }
  return {
    prepare(local) {
      dispose();
      const { system, rows: own } = systemOf(local, communicator);
      rows = own;
      const size =
        'problem' in system
          ? subjectOf(system, communicator).size
          : ('matrix' in system ? system.matrix : system.block).columns;
      if (size === 0) return;
      const onProgress: SolveSystemOptions['onProgress'] = ({ warning }) => warning && onWarning?.(warning);
      prepared = prepareSystem(system, settings, { registry, communicator, onProgress });
    },
    solve(rhs, asked, step) {
      if (!prepared) return rhs;
      const accept = (error: SolveError): boolean => error.code === 'round-off';
      const solved = prepared.solve({
        rhs: rows?.share(rhs) ?? rhs,
        tolerance: options.tolerance(asked),
        step,
        accept,
      });
      onSolved(solved.report, solved);
      return rows?.gather(solved.solution) ?? solved.solution;
    },
    save: () => prepared?.save(),
    restore: (saved) => prepared?.restore(saved),
    dispose,
  };
}
