import type { SystemSolver } from '@schwarzkit/coupling';
import type { SolveError, SolveReport } from '@schwarzkit/core';
import { singleRank } from '@schwarzkit/parallel';
import { withInterfaceTerms } from './interface-problem.js';
import type { SolverSettings } from './settings.js';
import { type PreparedSystem, prepareSystem, type SolveSystemOptions, type SystemSolution } from './solve-system.js';

export interface ReusedSolverOptions extends Omit<SolveSystemOptions, 'onProgress'> {
  readonly onWarning?: (warning: string) => void;
  /** The accuracy to solve to, given the one that the caller asks for. */
  readonly tolerance: (asked: number) => number;
  readonly onSolved: (report: SolveReport, layout?: Pick<SystemSolution, 'subdomains' | 'partOf'>) => void;
}

/** The solver that some settings describe, for one matrix after another, each with many right-hand sides. */
export function reusedSolver(settings: SolverSettings, options: ReusedSolverOptions): SystemSolver {
  const { registry, communicator = singleRank(), onWarning, onSolved } = options;
  let prepared: PreparedSystem | undefined;
  function dispose(): void {
    prepared?.dispose();
    prepared = undefined;
  }
  return {
    prepare(system) {
      dispose();
      if (('problem' in system ? system.problem.size : system.matrix.rows) === 0) return;
      const onProgress: SolveSystemOptions['onProgress'] = ({ warning }) => warning && onWarning?.(warning);
      const problem =
        'parts' in system &&
        system.parts &&
        withInterfaceTerms(system.parts.problem, system.parts.terms, system.matrix);
      prepared = prepareSystem(problem ? { problem } : system, settings, { registry, communicator, onProgress });
    },
    solve(rhs, asked, step) {
      if (!prepared) return rhs;
      const accept = (error: SolveError): boolean => error.code === 'round-off';
      const solved = prepared.solve({ rhs, tolerance: options.tolerance(asked), step, accept });
      onSolved(solved.report, solved);
      return solved.solution;
    },
    save: () => prepared?.save(),
    restore: (saved) => prepared?.restore(saved),
    dispose,
  };
}
