import { defaultRegistry, prepareSystem, type PreparedSystem, type SolverSettings } from '@schwarzkit/cases';
import type { Communicator, SparseMatrix } from '@schwarzkit/core';

export interface Task {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
  /** As a problem's. `rhs` is then the first state. */
  readonly steps?: number;
  readonly settings: SolverSettings;
}

export interface Answer extends Outcome {
  readonly seconds: number;
}

interface Outcome {
  readonly solution: Float64Array;
  readonly iterations: number;
  readonly solveSeconds: number;
  /** Of the last step, if there are steps. */
  readonly rhs?: Float64Array;
}

function march(system: PreparedSystem, first: Float64Array, steps: number): Outcome {
  const rhs = new Float64Array(first.length);
  let [solution, iterations, solveSeconds] = [first, 0, 0];
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < rhs.length; i++) rhs[i] = solution[i] / 10;
    const solved = system.solve({ rhs });
    solution = solved.solution;
    solveSeconds = solved.seconds.solve;
    iterations += solved.report.iterations;
  }
  return { solution, iterations, solveSeconds, rhs };
}

function solveOnce(system: PreparedSystem): Outcome {
  const { solution, report, seconds } = system.solve();
  return { solution, iterations: report.iterations, solveSeconds: seconds.solve };
}

/** What `schwarz solve` does on each rank, once the matrix is read. */
export default function solve(communicator: Communicator, { settings, steps, ...given }: Task): Answer | undefined {
  // As for the peer, the clock starts once all ranks are running.
  communicator.allReduce(new Float64Array(1), 'sum');
  const began = performance.now();
  const system = prepareSystem(given, settings, { registry: defaultRegistry(), communicator });
  const answer = steps ? march(system, given.rhs, steps) : solveOnce(system);
  return communicator.rank === 0 ? { ...answer, seconds: (performance.now() - began) / 1000 } : undefined;
}
