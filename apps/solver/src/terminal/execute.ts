import { isSolveError, SolveError } from '@schwarzkit/core';
import type { CommandProgress, Flags, Output } from '../commands/command.js';
import { describeFailure, type Reached } from './failure.js';
import { printable } from './format.js';
import { ProgressDisplay } from './progress.js';
import { Signals } from './signals.js';

const SOLVING = ['solve', 'coupling', 'nonlinear', 'stepping'];

const writeOut = process.stdout.write.bind(process.stdout);

function printJson(json: object): void {
  writeOut(`${JSON.stringify(json, null, 2)}\n`);
}

/** Keeps stdout for the document: whatever a plugin logs, on any thread, goes to stderr. */
export function reserveStdout(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

/** Prints an error, as a JSON document too if asked, and sets the exit code. */
export function fail(error: unknown, json: boolean, reached: Reached = { seconds: {} }): void {
  const failure = describeFailure(error, reached);
  process.stderr.write(`${printable(failure.text)}\n`);
  if (json) printJson(failure.json);
  process.exitCode = failure.exitCode;
}

/**
 * Runs a command: its progress goes to stderr, and its output or its failure to where each belongs. A signal ends the
 * process, but under MPI it ends the work: a launcher takes a rank's death for a crash, and may leave the others waiting.
 */
export async function execute(
  work: (
    onProgress: (progress: CommandProgress) => void,
    stops: Pick<Flags, 'interrupt' | 'signal'>,
  ) => Promise<Output>,
  { json = false, ranks }: Flags,
): Promise<void> {
  if (json) reserveStdout();
  const display = new ProgressDisplay();
  const seconds = { read: 0, assemble: 0, setup: 0, solve: 0 };
  let phase: keyof typeof seconds = 'read';
  let since = performance.now();
  let system: CommandProgress | undefined;
  let kept = ', and no result was written.';
  /** Whether the work can save a checkpoint, which it says by having an end in time. */
  let saves = false;
  const [interruption, halt] = [new AbortController(), new AbortController()];

  /** A failed solve returns no times, so they are kept here, by the progress that it reports. */
  function enter(next: keyof typeof seconds): void {
    seconds[phase] += (performance.now() - since) / 1000;
    [phase, since] = [next, performance.now()];
  }

  function abandon(error: unknown): void {
    display.stop();
    enter(phase);
    fail(error, json, { ...system, seconds });
  }

  const signals = new Signals((first) => {
    if (first && saves) {
      const warning = 'Stopping when this time window ends, to save a checkpoint. Another Ctrl-C stops at once.';
      display.update({ stage: 'stopping', warning });
      return interruption.abort();
    }
    const error = new SolveError('cancelled', `It was interrupted${kept}`);
    if (ranks) return halt.abort(error);
    abandon(error);
    signals.die();
  });

  function onProgress(progress: CommandProgress): void {
    // A handler runs only when this thread is idle. Until it is, Ctrl-C is best left to the system.
    if (progress.stage === 'starting workers') {
      saves = progress.end !== undefined;
      signals.listen();
    }
    if (phase !== 'read' || progress.stage === 'starting workers') {
      enter(SOLVING.includes(progress.stage) ? 'solve' : progress.stage === 'discretizing' ? 'assemble' : 'setup');
    }
    if (progress.unknowns !== undefined) system = progress;
    if (progress.kept !== undefined) kept = `. ${progress.kept}`;
    else if (progress.time !== undefined && progress.run === undefined)
      kept = ` after t = ${progress.time}. What it had saved is in a "partial" folder among the results, for --resume.`;
    display.update(progress);
  }

  try {
    const output = await work(onProgress, { interrupt: interruption.signal, signal: halt.signal });
    display.stop();
    if (json) printJson(output.json);
    else writeOut(`${printable(output.text)}\n`);
    process.exitCode = output.exitCode;
  } catch (error) {
    abandon(halt.signal.reason ?? error);
    if (!isSolveError(error) || error.code !== 'cancelled') return;
    if (ranks) process.exitCode = signals.exitCode ?? process.exitCode;
    else process.once('exit', () => signals.die());
  } finally {
    signals.close();
  }
}
