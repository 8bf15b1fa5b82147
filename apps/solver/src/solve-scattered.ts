// What each rank does for `schwarz solve` where the ranks share no memory.
import { type CaseProgress, runMatrix, scatterMatrix, type SolverSettings, type Vector } from '@schwarzkit/cases';
import type { Communicator, Registry } from '@schwarzkit/core';
import { writeMatrixMarketPieces } from '@schwarzkit/io';
import { collectively, exchangeValues } from '@schwarzkit/parallel';
import type { RowBlock } from '@schwarzkit/schwarz';
import { type MatrixInput, readSystem } from './files/matrix-files.js';
import { fileWriter } from './files/write.js';

export interface ScatteredTask {
  readonly input: MatrixInput;
  readonly settings: SolverSettings;
  /** The file for x. */
  readonly out?: string;
}

export interface ScatteredAnswer extends Pick<ReturnType<typeof runMatrix>, 'summary'> {
  /** The seconds that reading took. */
  readonly read: number;
}

interface Surroundings {
  readonly registry: Registry;
  readonly communicator: Communicator;
  readonly onProgress: (progress: CaseProgress) => void;
}

const seconds = (): number => performance.now() / 1000;

/** The whole matrix lives only as long as this call. */
function readAndDeal({ input, settings }: ScatteredTask, around: Surroundings): { rows: RowBlock; readAt: number } {
  const { communicator } = around;
  const whole = collectively(communicator, () => (communicator.rank === 0 ? readSystem(input) : undefined));
  const readAt = seconds();
  return { rows: scatterMatrix(whole, settings, around), readAt };
}

/** Collective. Each rank sends its rows when it is asked, so rank 0 has one piece at a time. */
function writeInTurn(communicator: Communicator, path: string, rows: number, { values, complex }: Vector): void {
  if (communicator.rank > 0) {
    exchangeValues(communicator, [], [0]);
    exchangeValues(communicator, [{ rank: 0, value: values }], []);
    return;
  }
  function* pieces(): Generator<Float64Array> {
    yield values;
    for (let rank = 1; rank < communicator.size; rank++) {
      exchangeValues(communicator, [{ rank, value: 'your turn' }], []);
      yield* exchangeValues<Float64Array>(communicator, [], [rank]);
    }
  }
  fileWriter(path)(writeMatrixMarketPieces(rows, pieces(), complex));
}

/** Collective. Rank 0 reads the system and deals it out, all solve, and rank 0 writes the answer. Dealing counts as set-up. */
export function solveScattered(task: ScatteredTask, around: Surroundings): ScatteredAnswer {
  const began = seconds();
  around.onProgress({ stage: 'reading' });
  const { rows, readAt } = readAndDeal(task, around);
  const dealing = seconds() - readAt;
  const { summary, solution } = runMatrix(rows, task.settings, around);
  if (task.out !== undefined) writeInTurn(around.communicator, task.out, rows.block.columns, solution);
  const times = { ...summary.seconds, setup: summary.seconds.setup + dealing };
  return { summary: { ...summary, seconds: times }, read: readAt - began };
}
