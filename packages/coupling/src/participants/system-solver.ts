import { SolveError, type DiscreteProblem, type SolveReport, type SparseMatrix, type TimeStep } from '@schwarzkit/core';
import { factorize, type Factorization } from '@schwarzkit/linalg';

/** A participant's matrix: as a sum over cells where it is one, and otherwise assembled. */
export type LocalMatrix =
  | { readonly problem: DiscreteProblem }
  | {
      readonly matrix: SparseMatrix;
      readonly nearNullSpace: readonly Float64Array[];
      /** The model's own problem, and the unknown of it that each row is. */
      readonly origin?: { readonly problem: DiscreteProblem; readonly places: Int32Array };
      /** Where the ports leave the model all its unknowns: its own problem, and the terms that they add. */
      readonly parts?: { readonly problem: DiscreteProblem; readonly terms: SparseMatrix };
    };

/** Solves with one matrix after another, each for many right-hand sides. */
export interface SystemSolver {
  prepare(system: LocalMatrix): void;
  /** Reaching the floor that round-off sets is success. `step` comes with the time steps of a linear model. */
  solve(rhs: Float64Array, tolerance: number, step?: TimeStep): Float64Array;
  /** What its solves with this matrix have changed in it, such as a method given up, as plain data. */
  save?(): unknown;
  /** Called after `prepare`, with the matrix that it had when it saved. */
  restore?(saved: unknown): void;
  dispose(): void;
}

function samePattern(a: SparseMatrix, b: SparseMatrix): boolean {
  const same = (x: Int32Array, y: Int32Array): boolean =>
    x.length === y.length && x.every((entry, k) => entry === y[k]);
  return a.complex === b.complex && same(a.start, b.start) && same(a.index, b.index);
}

/** A sparse factorization, whose ordering is kept for as long as the pattern is. */
export function factorizingSolver(onSolved?: (report: SolveReport) => void): SystemSolver {
  let kept: { matrix: SparseMatrix; factors: Factorization } | undefined;
  /** The solve that made the factors pivot strictly. To repeat it is to get those factors again. */
  let hardening: { rhs: Float64Array; tolerance: number } | undefined;
  function dispose(): void {
    kept?.factors.dispose();
    kept = undefined;
  }
  return {
    prepare(system) {
      const { matrix } = 'problem' in system ? system.problem.assemble() : system;
      hardening = undefined;
      // Only LU suits whatever the next values are.
      if (kept?.factors.method === 'lu' && samePattern(kept.matrix, matrix)) kept.factors.refactorize(matrix);
      else {
        dispose();
        if (matrix.rows > 0) kept = { matrix, factors: factorize(matrix) };
      }
    },
    solve(rhs, tolerance) {
      if (!kept) return rhs;
      const { solution, report } = kept.factors.solve(rhs, { tolerance, onFailure: 'return' });
      if (report.choices.some(({ what }) => what === 'pivoting')) hardening ??= { rhs, tolerance };
      if (report.reason === 'tolerance' || report.reason === 'round-off') {
        onSolved?.(report);
        return solution;
      }
      const message = `The direct solve ended with ${report.reason} at relative residual ${report.residual}.`;
      throw new SolveError(report.reason, message, { report });
    },
    save: () => hardening,
    restore(saved) {
      hardening = saved as typeof hardening;
      if (hardening?.rhs) kept?.factors.solve(hardening.rhs, { tolerance: hardening.tolerance, onFailure: 'return' });
    },
    dispose,
  };
}
