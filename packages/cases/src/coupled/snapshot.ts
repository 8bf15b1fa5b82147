// What a transient run saves between two windows, and how it takes that up again.
import type { Coupling, CouplingReport, MarchState, StepRecord, TimeWindow } from '@schwarzkit/coupling';
import type { Assembly } from './assemble.js';
import type { Recorder } from './series.js';

/** How far a run has come. */
export interface Standing {
  readonly reached: MarchState;
  readonly report?: CouplingReport;
  /** The links' last word, once the run has ended. */
  readonly links?: ReturnType<Coupling['linkReports']>;
  /** For the undivided solve, and on rank 0 only: the first states that were solved for, and the windows. */
  readonly steady?: readonly (StepRecord | undefined)[];
  readonly windows: TimeWindow[];
}

/** One rank's. Only rank 0 has `run`. */
interface Snapshot {
  readonly coupling: unknown;
  /** Of the domains that it owns. */
  readonly accounts: Readonly<Record<string, unknown>>;
  readonly run?: Omit<Standing, 'windows'> & {
    /** The end of each window, and the safe step in it, or zero. */
    readonly ends: Float64Array;
    readonly steps: Float64Array;
    readonly series: unknown;
  };
}

/** The parts of a run that remember. */
export interface Running {
  readonly assembly: Assembly;
  readonly coupling: Coupling;
  readonly recorder: Recorder;
}

/** Collective. This rank's part of a checkpoint. */
export function takeSnapshot({ assembly, coupling, recorder }: Running, { windows, ...standing }: Standing): unknown {
  const { rank } = coupling.communicator;
  const accounts = assembly.participants.flatMap((one, p) => {
    const account = assembly.solvers[p];
    // A domain that keeps its own account is saved by the coupling.
    return coupling.ownerOf(one.name) === rank && !Object.is(account, one) ? [[one.name, account.save()] as const] : [];
  });
  const snapshot: Snapshot = { coupling: coupling.save(), accounts: Object.fromEntries(accounts) };
  if (rank > 0) return snapshot;
  const ends = Float64Array.from(windows, ({ end }) => end);
  const steps = Float64Array.from(windows, ({ step = 0 }) => step);
  return { ...snapshot, run: { ...standing, ends, steps, series: recorder.save() } } satisfies Snapshot;
}

/** Collective. Every rank passes the parts that it has read, and rank 0 has the first. */
export function restoreSnapshot({ assembly, coupling, recorder }: Running, parts: readonly unknown[]): Standing {
  const { communicator } = coupling;
  const snapshots = parts as readonly Snapshot[];
  coupling.restore(...snapshots.map((snapshot) => snapshot.coupling));
  const accounts = new Map(communicator.allGather(snapshots.flatMap((one) => Object.entries(one.accounts))).flat());
  assembly.participants.forEach(({ name }, p) => accounts.has(name) && assembly.solvers[p].restore(accounts.get(name)));

  const run = snapshots.at(0)?.run;
  recorder.restore(run?.series);
  const { reached, report, links } = communicator.broadcast(
    run && { reached: run.reached, report: run.report, links: run.links },
  );
  const windows = Array.from(run?.ends ?? [], (end, n) => {
    const step = run?.steps[n];
    return { start: run?.ends[n - 1] ?? 0, end, ...(step && { step }) };
  });
  return { reached, report, links, steady: run?.steady, windows };
}
