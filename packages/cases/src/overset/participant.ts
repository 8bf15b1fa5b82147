import type { Choice, Solution, SolveReport } from '@schwarzkit/core';
import type { SolveRequest, StepRecord, TimeGrid, TimeWindow } from '@schwarzkit/coupling';
import type { Overset, OversetModel } from '@schwarzkit/overset';
import { stepsIn } from '@schwarzkit/time-integrators';
import type { Account, Recorded } from '../coupled/recorded.js';
import type { SolveSummary } from '../run/summary.js';
import { OversetView } from './solutions.js';

export interface OversetParticipantOptions {
  readonly set: Overset;
  /** Its unknowns and its solved fields. */
  readonly model: Recorded['model'];
  /** Default: one to a window. */
  readonly step?: number;
  readonly choices: readonly Choice[];
  /** Runs the scheme, and gives its input errors the keys of the case. */
  readonly inCase: <T>(work: () => T) => T;
}

interface Saved {
  readonly last: StepRecord;
  readonly scheme: unknown;
  readonly report?: SolveReport;
  readonly solves: number;
}

/** A model on overset grids as a participant without ports, which all ranks solve together. */
export class OversetParticipant implements Recorded, Account {
  readonly ports = {};
  readonly complex = false;
  readonly collective = true;
  readonly counts = { solves: 0, setUps: 0 };
  readonly cost: number;
  readonly model: Recorded['model'];
  readonly first: StepRecord;
  steps: readonly StepRecord[];

  private readonly view: OversetView;
  private current: StepRecord;
  private report?: SolveReport;

  constructor(
    readonly name: string,
    private readonly scheme: OversetModel,
    private readonly options: OversetParticipantOptions,
  ) {
    this.model = options.model;
    this.cost = options.model.free.length;
    this.view = new OversetView(options.set);
    this.first = this.current = { time: 0, state: scheme.first, feeds: {} };
    this.steps = [this.first];
  }

  get partOf(): Int32Array {
    return this.view.picture.partOf;
  }

  grid({ start, end }: TimeWindow): TimeGrid {
    return { steps: stepsIn(start, end, this.options.step ?? end - start), samples: [{ at: 1, weight: 1 }], order: 2 };
  }

  close(): void {}

  solve({ window }: SolveRequest): Record<string, never> {
    let latest = this.current;
    this.steps = (window ? Array.from(this.grid(window).steps).slice(1) : [0]).map((time) => {
      const { state, reports } = this.options.inCase(() =>
        this.scheme.advance(latest.state, latest.time, time - latest.time),
      );
      for (const report of reports) this.count(report);
      return (latest = { time, state, feeds: {} });
    });
    return {};
  }

  commit(): void {
    this.current = this.steps[this.steps.length - 1];
  }

  save(): unknown {
    return { last: this.current, scheme: this.scheme.save?.(), report: this.report, solves: this.counts.solves };
  }

  restore(saved: unknown): void {
    const { last, scheme, report, solves } = saved as Saved;
    [this.current, this.steps, this.report, this.counts.solves] = [last, [last], report, solves];
    this.scheme.restore?.(scheme);
  }

  solutions({ state, time }: StepRecord): Solution[] {
    return this.view.solutions(this.scheme.fields(state), this.model.fields.length, time);
  }

  /** The iteration between the grids, over all solves. */
  summary(unknowns: number): SolveSummary {
    const { report, scheme, options } = this;
    const { converged = true, reason = 'tolerance', iterations = 0, residual = 0, history = [] } = report ?? {};
    return {
      ...{ converged, reason, iterations, residual, history, unknowns },
      method: report && report.method !== 'none' ? `${scheme.method} + ${report.method}` : scheme.method,
      subdomains: options.set.grids.length,
      choices: options.choices,
      seconds: { assemble: 0, setup: 0, solve: 0 },
    };
  }

  dispose(): void {
    this.scheme.dispose?.();
  }

  private count(next: SolveReport): void {
    const { iterations = 0, residual = 0 } = this.report ?? {};
    this.report = { ...next, iterations: iterations + next.iterations, residual: Math.max(residual, next.residual) };
    this.counts.solves++;
  }
}
