import { defaultRegistry, solveSystem, type SolverSettings } from '@schwarzkit/cases';
import type { Communicator, Solved, SparseMatrix } from '@schwarzkit/core';

export interface Task {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
  readonly settings: SolverSettings;
}

/** What `schwarz solve` does on each rank, once the matrix is read. */
export default function solve(communicator: Communicator, { settings, ...system }: Task): Solved | undefined {
  const { solution, report } = solveSystem(system, settings, { registry: defaultRegistry(), communicator });
  return communicator.rank === 0 ? { solution, report } : undefined;
}
