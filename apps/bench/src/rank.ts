import { defaultRegistry, prepareSystem, type PreparedSystem, type SolverSettings } from '@schwarzkit/cases';
import type { Communicator, SparseMatrix } from '@schwarzkit/core';

export interface Task {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
  /** As a problem's. `rhs` is then the first state. */
  readonly steps?: number;
  readonly settings: SolverSettings;
}

export interface Answer {
  readonly solution: Float64Array;
  readonly iterations: number;
  /** Of the last step, if there are steps. */
  readonly rhs?: Float64Array;
}

function march(system: PreparedSystem, first: Float64Array, steps: number): Answer {
  const rhs = new Float64Array(first.length);
  let [solution, iterations] = [first, 0];
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < rhs.length; i++) rhs[i] = solution[i] / 10;
    const solved = system.solve({ rhs });
    solution = solved.solution;
    iterations += solved.report.iterations;
  }
  return { solution, iterations, rhs };
}

function solveOnce(system: PreparedSystem): Answer {
  const { solution, report } = system.solve();
  return { solution, iterations: report.iterations };
}

/** What `schwarz solve` does on each rank, once the matrix is read. */
export default function solve(communicator: Communicator, { settings, steps, ...given }: Task): Answer | undefined {
  const system = prepareSystem(given, settings, { registry: defaultRegistry(), communicator });
  const answer = steps ? march(system, given.rhs, steps) : solveOnce(system);
  return communicator.rank === 0 ? answer : undefined;
}
