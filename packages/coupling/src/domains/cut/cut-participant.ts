import { InputError, isInputError, isSolveError, type DiscreteModel, type Instant } from '@schwarzkit/core';
import type { TimeLevel } from '@schwarzkit/time-integrators';
import { Coupling, type CouplingOptions, type CouplingReport } from '../../engine/coupling.js';
import type { Link, LinkReport } from '../../engine/link.js';
import { stepLimits, strictest } from '../../engine/step-limits.js';
import {
  ModelParticipant,
  type ModelParticipantOptions,
  type SavedModel,
} from '../../participants/model-participant.js';
import type { ByPort, PortData, SolveRequest, StepLimit, TimeWindow } from '../../participants/participant.js';
import { Stitching } from './stitching.js';

/** A model's subdomains, and how they iterate. */
export interface Subdomains {
  readonly participants: readonly ModelParticipant[];
  readonly links: readonly Link[];
  /** The whole's cells in each. */
  readonly cells: readonly Int32Array[];
  readonly coupling?: CouplingOptions;
  readonly onSolved?: (report: CouplingReport, links: () => Record<string, LinkReport>) => void;
}

/** What one rank saves: its share of the subdomains, and on rank 0 the whole as well. */
interface Piece {
  readonly subdomains?: unknown;
  readonly whole?: SavedModel;
}

/** Runs work on subdomains, and files its faults as those of their one domain, each once. */
export function asOneDomain<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    // The outer coupling says when.
    if (isSolveError(error) && isSolveError(error.cause)) throw error.cause;
    if (!isInputError(error)) throw error;
    const faults = error.faults.map(({ key = '', ...fault }) => {
      const own = key.replace(/^domains\..*?\/\d+\.?/, '').replace(/^interfaces\.\d+/, 'solver');
      return [own, { ...fault, key: own || undefined }] as const;
    });
    throw new InputError(error.code, [...new Map(faults.reverse()).values()].reverse());
  }
}

/** A model that is solved as its subdomains, by all ranks together. Its steps are those of the whole, on every rank. */
export class CutParticipant extends ModelParticipant {
  override readonly divided = true;
  private readonly stitching: Stitching;
  private coupling: Coupling;
  private committed: TimeLevel;
  private limit?: StepLimit;
  private totals = { solves: 0, setUps: 0 };

  constructor(
    name: string,
    model: DiscreteModel,
    options: ModelParticipantOptions,
    private readonly subdomains: Subdomains,
  ) {
    super(name, model, { ...options, collective: true });
    const parts = subdomains.participants.map((one, p) => ({ model: one.model, cells: subdomains.cells[p] }));
    this.stitching = new Stitching(model, parts);
    this.committed = { time: this.first.time, state: this.first.state };
    this.coupling = this.startFrom(this.committed);
  }

  override get current(): Instant {
    return this.committed;
  }

  /** Of all subdomains together. */
  override get counts(): ModelParticipant['counts'] {
    return this.totals;
  }

  override open(): never {
    return this.refuse('has an interface');
  }

  override shareState(): never {
    return this.refuse('has a field that another domain reads');
  }

  override read(): never {
    return this.refuse("reads another domain's field");
  }

  override check(window?: TimeWindow): void {
    asOneDomain(() => this.coupling.check(window));
  }

  override stepLimit(): StepLimit | undefined {
    const { participants, links } = this.subdomains;
    return (this.limit ??= strictest(asOneDomain(() => stepLimits(participants, links)).map(([, limit]) => limit)));
  }

  override solve({ window }: SolveRequest): ByPort<PortData> {
    const { coupling, subdomains } = this;
    const report = asOneDomain(() => coupling.solve(window));
    subdomains.onSolved?.(report, () => coupling.linkReports());
    const { communicator } = coupling;
    const own = subdomains.participants.flatMap(({ name, steps, counts }, p, all) =>
      coupling.ownerOf(name) === communicator.rank ? [{ p, steps, counts, limit: all[p].stepLimit() }] : [],
    );
    const all = communicator.size === 1 ? own : communicator.allGather(own).flat();
    all.sort((a, b) => a.p - b.p);
    this.steps = all[0].steps.map((_, n) => this.stitching.step(all.map(({ steps }) => steps[n])));
    this.limit = strictest([this.stepLimit(), ...all.map(({ limit }) => limit)]);
    const total = (of: 'solves' | 'setUps'): number => all.reduce((sum, { counts }) => sum + counts[of], 0);
    this.totals = { solves: total('solves'), setUps: total('setUps') };
    return {};
  }

  override commit(): void {
    this.coupling.commit();
    const { time, state } = this.steps[this.steps.length - 1];
    this.committed = { time, state };
  }

  override save(): Piece {
    const memory = { last: this.steps[this.steps.length - 1], limit: this.limit, totals: this.totals };
    const whole = this.coupling.communicator.rank === 0 ? { ...this.committed, memory } : undefined;
    return { whole, subdomains: this.coupling.save() };
  }

  /** Takes what `save` gave, which is collective, or just a time and a state of the whole. */
  override restore(saved: unknown): void {
    if ((saved as Piece).subdomains) return this.regroup([saved]);
    const { time, state } = saved as TimeLevel;
    this.coupling = this.startFrom((this.committed = { time, state }));
  }

  override regroup(saved: readonly unknown[]): void {
    const pieces = saved as readonly Piece[];
    const { memory, ...level } = this.coupling.communicator.broadcast(pieces.at(0)?.whole) as Required<SavedModel>;
    [this.committed, this.steps] = [level, [memory.last]];
    [this.limit, this.totals] = [memory.limit as StepLimit | undefined, memory.totals as CutParticipant['totals']];
    this.coupling.restore(...pieces.map(({ subdomains }) => subdomains));
  }

  override dispose(): void {
    this.coupling.dispose();
  }

  private startFrom({ time, state }: Instant): Coupling {
    const { participants, links, coupling } = this.subdomains;
    participants.forEach((one, p) => one.restore({ time, state: this.stitching.restrict(p, state) }));
    return new Coupling(participants, links, coupling);
  }

  private refuse(fault: string): never {
    throw new InputError('cut-mismatch', {
      message: `"${this.name}" ${fault}, and a domain that is cut into subdomains in time must stand alone.`,
      hint: 'Give it a solver of its own with another method, such as oras.',
    });
  }
}
