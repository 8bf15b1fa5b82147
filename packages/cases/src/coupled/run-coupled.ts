import { InputError, isInputError, isSolveError, SolveError } from '@schwarzkit/core';
import {
  type Coupling,
  type CouplingReport,
  joinedTo,
  march,
  type MarchState,
  steadyStart,
} from '@schwarzkit/coupling';
import type { StepRecord, TimeWindow } from '@schwarzkit/coupling';
import { collectively } from '@schwarzkit/parallel';
import type { Case, Timing } from '../case/case.js';
import { type StoredCheckpoint, trusting, unusable } from '../checkpoint/checkpoint.js';
import type { SceneRecorder } from '../report/scene-recorder.js';
import type { ResultFile } from '../run/result-files.js';
import type { SolveSummary } from '../run/summary.js';
import { type Assembly, checkedCoupling, marchOf, type Surroundings } from './assemble.js';
import { checkpointing, type CheckpointOptions } from './checkpointing.js';
import { unknownsOf } from './recorded.js';
import { Recorder } from './series.js';
import { restoreSnapshot, type Standing } from './snapshot.js';
import { judged } from './verdict.js';

/** How far a coupled, transient or nonlinear solve came. Rank 0 has all of it, but for the other ranks' pieces. */
export interface CoupledOutcome {
  /** The iteration between domains, over all windows. Undefined if there was no need of one. */
  readonly report?: CouplingReport;
  readonly failure?: SolveError;
  /** By participant: the last state that is worth showing, if any, and the account of its solves. */
  readonly records: readonly (StepRecord | undefined)[];
  readonly solves: readonly SolveSummary[];
  readonly links: ReturnType<Coupling['linkReports']>;
  readonly recorder?: Recorder;
  readonly reached?: MarchState;
  /** The first states of a transient run, and the windows that it committed. */
  readonly course?: { readonly first: readonly StepRecord[]; readonly windows: TimeWindow[] };
}

/** The report of a run so far, with one more window's. */
function extended(sum: CouplingReport | undefined, next: CouplingReport): CouplingReport | undefined {
  if (next.method === 'none') return sum;
  if (!sum) return next;
  return {
    ...sum,
    ...next,
    ...(!sum.converged && { converged: false, reason: sum.reason }),
    iterations: sum.iterations + next.iterations,
    residual: Math.max(sum.residual, next.residual),
  };
}

/** Says when a fault in data that change with time came to light. */
function metAfter(time: number, { code, faults }: InputError): InputError {
  const when = `The run had reached t = ${Number(time.toPrecision(8))}.`;
  return new InputError(
    code,
    faults.map((fault) => ({ ...fault, message: `${fault.message} ${when}` })),
  );
}

/** The domains whose first state is the steady one: those that ask for it, and those in equilibrium among such. */
export function startingSteady({ stepping }: Timing, { members: all, links }: Assembly): string[] {
  const members = all.filter((one) => 'method' in one);
  const asking = members.filter(({ domain }) => domain.initial === 'steady').map(({ domain }) => domain.name);
  const isSettled = (name: string): boolean => asking.includes(name) || !stepping.has(name);
  return members
    .map(({ domain }) => domain.name)
    .filter((name) => asking.includes(name) || [...joinedTo([name], links)].every(isSettled));
}

export interface CoupledOptions extends Surroundings, CheckpointOptions {
  readonly onFile?: (file: ResultFile) => void;
  readonly scenes?: SceneRecorder;
  /** The parts of `resume` that this rank has read. */
  readonly parts?: readonly unknown[];
}

/** Collective. Solves the steady state, or marches to the end. A failed solve is returned, with what came before it. */
export function runCoupled(
  given: Case,
  assembly: Assembly,
  { communicator, onProgress, onFile, scenes, parts = [], ...checkpoints }: CoupledOptions,
): CoupledOutcome {
  const { time } = given;
  const { participants, links, solvers, options } = assembly;
  let coupling = collectively(communicator, () => checkedCoupling(given, assembly));
  let report: CouplingReport | undefined;
  let failure: SolveError | undefined;
  let recorder: Recorder | undefined;
  let reached: MarchState | undefined;
  let course: CoupledOutcome['course'];
  /** A state of the wrong shape may be restored without complaint, and show only when a window is made from it. */
  let untried = checkpoints.resume;
  let lastWord: Standing['links'];
  const latest = (): StepRecord[] => participants.map(({ steps }) => steps[steps.length - 1]);
  let kept: readonly (StepRecord | undefined)[] = [];

  function begin(timing: Timing): Standing & { recorder: Recorder } {
    const names = startingSteady(timing, assembly);
    const start = names.length > 0 ? steadyStart(assembly.discretized.participants, links, names, options) : undefined;
    if (start) [report, coupling] = [extended(report, start.report), checkedCoupling(given, assembly)];
    const steady = participants.map(({ name }) => start?.records.get(name));
    const first = participants.map((one, p) => steady[p] ?? one.first);
    const guessed = participants.map(({ name }) => !timing.stepping.has(name) && !names.includes(name));
    (recorder = new Recorder(assembly, coupling, timing, onFile, scenes)).start(first, guessed);
    kept = first;
    return { recorder, report, steady, reached: { time: 0, windows: 0, rejected: 0, iterations: 0 }, windows: [] };
  }

  function goOn(timing: Timing, stored: StoredCheckpoint): Standing & { recorder: Recorder } {
    const running = {
      assembly,
      coupling,
      recorder: (recorder = new Recorder(assembly, coupling, timing, onFile, scenes)),
    };
    const standing = trusting(stored, () => restoreSnapshot(running, parts));
    if (standing.reached.time >= timing.end) lastWord = standing.links;
    recorder.resume(standing.reached.time, latest());
    kept = latest();
    return { ...standing, recorder };
  }

  function runTransient(timing: Timing): void {
    const { resume } = checkpoints;
    const { recorder: series, steady, windows, ...from } = resume ? goOn(timing, resume) : begin(timing);
    course = { first: participants.map((one, p) => steady?.[p] ?? one.first), windows };
    ({ reached, report } = from);
    const afterWindow = checkpointing(given, timing, { assembly, coupling, recorder: series }, checkpoints);
    march(coupling, {
      ...marchOf(timing),
      from: resume && reached,
      onWindow(window, solved, state) {
        [kept, reached, report] = [latest(), state, extended(report, solved)];
        windows.push(window);
        series.window(window);
        onProgress?.({ stage: 'stepping', time: window.end, end: timing.end });
        afterWindow({ reached, report, steady, windows });
        untried = undefined;
      },
    });
  }

  try {
    onProgress?.({ stage: 'solve' });
    if (time) runTransient(time);
    else [report, kept] = [extended(report, coupling.solve()), latest()];
  } catch (error) {
    if (!isSolveError(error) || error.code === 'cancelled') {
      coupling.dispose();
      if (untried && error instanceof TypeError) throw unusable(untried, error);
      throw reached && isInputError(error) ? metAfter(reached.time, error) : error;
    }
    const last = error.report;
    const whole = last && { ...last, iterations: last.iterations + (report?.iterations ?? 0) };
    failure = new SolveError(error.code, error.message, { report: whole, cause: error });
  }

  const own = participants.flatMap((one, p) => {
    if (coupling.ownerOf(one.name) !== communicator.rank) return [];
    const solve = solvers[p].summary(unknownsOf(one), one.counts);
    return [{ p, solve, record: kept[p], iterate: failure?.code === 'round-off' ? latest()[p] : undefined }];
  });
  const all = (communicator.gather(own)?.flat() ?? []).sort((a, b) => a.p - b.p);
  // An iteration that only round-off stopped has an answer, if every domain that it concerns got that far.
  const iterates = all.map(({ iterate }) => (iterate?.stage ? iterate : undefined));
  const together = !time || iterates.every((one) => one && one.time === iterates[0]?.time);
  const iterated = communicator.broadcast(failure?.code === 'round-off' && together);
  const records = participants.map(({ inPieces }, p) => {
    const { record, iterate } = inPieces ? { record: kept[p], iterate: latest()[p] } : (all.at(p) ?? {});
    return iterated ? iterate?.stage && iterate : record;
  });
  const reports = lastWord ?? coupling.linkReports();
  coupling.dispose();
  // Every rank must come to the same verdict.
  const solves = communicator.broadcast(all.map(({ solve }) => solve));
  const outcome = { report, failure, records, solves, links: reports, recorder, reached, course };
  return judged(given, assembly, outcome, communicator.rank === 0 ? onProgress : undefined);
}
