import { defaultRegistry, solveSystem, type SolverSettings } from '@schwarzkit/cases';
import type { Communicator, Progress, SparseMatrix } from '@schwarzkit/core';
import { boxedLaplacian, type Boxes } from '../systems/boxes.js';
import { counting, trafficOf, type Traffic } from './counting.js';

export interface Task {
  readonly boxes: Boxes;
  /** Solved in turn, since starting the threads costs more than a solve. */
  readonly methods: readonly SolverSettings[];
}

/** One figure for set-up, and one for the solve divided by its iterations. */
export interface Phases<T> {
  readonly setup: T;
  readonly iteration: T;
}

export interface Tally {
  readonly iterations: number;
  readonly traffic: Phases<Traffic>;
  readonly seconds: Phases<number>;
}

function tally(threads: Communicator, block: SparseMatrix, settings: SolverSettings): Tally {
  const { communicator, soFar } = counting(threads);
  let setup = soFar();
  function onProgress({ stage, iteration, warning }: Progress): void {
    if (stage === 'solve' && iteration === undefined && warning === undefined) setup = soFar();
  }
  const system = { block, rhs: new Float64Array(block.rows).fill(1) };
  const { report, seconds } = solveSystem(system, settings, {
    registry: defaultRegistry(),
    communicator,
    onProgress,
  });
  const [all, { iterations }] = [soFar(), report];
  const iteration = trafficOf((kind, measure) => (all[kind][measure] - setup[kind][measure]) / iterations);
  return {
    iterations,
    traffic: { setup, iteration },
    seconds: { setup: seconds.setup, iteration: seconds.solve / iterations },
  };
}

/** Builds this rank's rows, solves with b = 1 by each method, and tells what that took. */
export default function solve(communicator: Communicator, { boxes, methods }: Task): Tally[] {
  const block = boxedLaplacian(boxes, communicator);
  return methods.map((settings) => tally(communicator, block, settings));
}
