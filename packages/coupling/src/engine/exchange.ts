import { InputError, isSolveError, SolveError, within, type Communicator } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import {
  gridOf,
  sampleCount,
  type ByPort,
  type Participant,
  type PortData,
  type SolveRequest,
  type TimeGrid,
  type TimeWindow,
} from '../participants/participant.js';
import { sameGrid, STENCIL, transferInTime, type TimeTransfer } from '../transfer/in-time.js';
import type { Channel, ChannelSource } from './link.js';

/** What each participant's ports last gave out, by participant and then port. */
export type Latest = ReadonlyMap<string, Readonly<Record<string, PortData>>>;

/** The last steps that each participant committed: their borders, and what its ports gave out at their samples. */
export type Past = ReadonlyMap<string, { readonly steps: readonly number[]; readonly outputs: ByPort<PortData> }>;

function weightedSum(terms: Iterable<readonly [Float64Array, number]>): Float64Array {
  let sum: Float64Array | undefined;
  for (const [values, weight] of terms) {
    sum ??= new Float64Array(values.length);
    for (let i = 0; i < sum.length; i++) sum[i] += weight * values[i];
  }
  return sum ?? new Float64Array(0);
}

/** What a participant's ports give out before it has solved. */
export function initialOutputs(participant: Participant): Readonly<Record<string, PortData>> {
  const zeros = Object.entries(participant.ports).map(([name, { space, components = 1 }]): [string, PortData] => [
    name,
    { trace: new Float64Array((participant.complex ? 2 : 1) * components * space.size) },
  ]);
  return { ...Object.fromEntries(zeros), ...participant.initial?.() };
}

/** One window's data on every port. All ranks hold the same, whichever of them solved. */
export class Exchange {
  readonly grids: ReadonlyMap<string, TimeGrid | undefined>;
  private readonly outputs = new Map<string, ByPort<PortData>>();
  private readonly transfers = new Map<ChannelSource, TimeTransfer | undefined>();

  constructor(
    participants: readonly Participant[],
    readonly window: TimeWindow | undefined,
    private readonly before: Latest,
    private readonly past: Past,
    private readonly run: { communicator: Communicator; owners: ReadonlyMap<string, number>; tolerance: number },
  ) {
    this.grids = new Map(participants.map((one) => [one.name, window && gridOf(one, window)]));
  }

  /** Asks this accuracy of the solves to come. False if they had it already. */
  tighten(tolerance: number): boolean {
    if (this.run.tolerance <= tolerance) return false;
    this.run.tolerance = tolerance;
    return true;
  }

  /** A channel's datum at each of the receiver's samples. A sender that has not solved yet stays as it last was. */
  datum({ to, sources, lagged }: Channel): Float64Array[] {
    const count = sampleCount(this.grids.get(to));
    const terms = sources.map((source) => {
      const sent = lagged ? undefined : this.outputs.get(source.from)?.[source.port];
      if (!sent) return new Array<Float64Array>(count).fill(source.map(this.known(source)));
      const rows = this.transfer(source, to);
      const earlier = (rows && this.pastOf(source.from)?.outputs[source.port]) ?? [];
      const mapped = [...earlier, ...sent].map((data) => source.map(data));
      return rows?.map((row) => weightedSum([...row].map(([sample, weight]) => [mapped[sample], weight]))) ?? mapped;
    });
    return terms.length === 1 ? terms[0] : terms[0].map((_, s) => weightedSum(terms.map((term) => [term[s], 1])));
  }

  /** Collective: solves participants that do not wait for each other. */
  solve(participants: readonly Participant[], incoming: (participant: Participant) => ByPort<Float64Array>): void {
    const { communicator, owners, tolerance } = this.run;
    communicator.throwIfCancelled();
    const solve = (one: Participant): [string, ByPort<PortData>] => [
      one.name,
      this.solveOne(one, { window: this.window, incoming: incoming(one), tolerance }),
    ];
    const shared = participants.filter(({ collective }) => collective).map(solve);
    for (const [name, outputs] of shared) this.outputs.set(name, outputs);
    // Every rank has these already, so nothing is left to wait for.
    if (shared.length === participants.length) return;
    const own = collectively(communicator, () =>
      participants.filter(({ name }) => owners.get(name) === communicator.rank).map(solve),
    );
    const all = communicator.size === 1 ? own : communicator.allGather(own).flat();
    for (const [name, outputs] of all) this.outputs.set(name, outputs);
  }

  /** What went out at a port, averaged over the window by the weights of its own grid. */
  meanAt(participant: string, port: string): PortData {
    const sent = this.outputs.get(participant)?.[port] ?? [this.known({ from: participant, port })];
    const grid = this.grids.get(participant);
    const weight = (s: number): number => {
      if (!grid || sent.length === 1) return 1;
      const { steps, samples } = grid;
      const n = Math.floor(s / samples.length);
      return (samples[s % samples.length].weight * (steps[n + 1] - steps[n])) / (steps[steps.length - 1] - steps[0]);
    };
    const trace = weightedSum(sent.map((data, s) => [data.trace, weight(s)]));
    return sent[0].flux
      ? { trace, flux: weightedSum(sent.map((data, s) => [data.flux ?? trace, weight(s)])) }
      : { trace };
  }

  /** What every port gave out last. */
  latest(): Latest {
    const last = (ports: ByPort<PortData>): Record<string, PortData> =>
      Object.fromEntries(Object.entries(ports).map(([port, sent]) => [port, sent[sent.length - 1]]));
    return new Map([...this.before].map(([name, old]) => [name, { ...old, ...last(this.outputs.get(name) ?? {}) }]));
  }

  /** The past, once this window is part of it. */
  nextPast(): Past {
    const kept = STENCIL - 1;
    return new Map(
      [...this.outputs].flatMap(([name, sent]) => {
        const grid = this.grids.get(name);
        if (!grid) return [];
        const before = this.pastOf(name);
        const steps = [...(before?.steps.slice(0, -1) ?? []), ...Array.from(grid.steps)].slice(-kept - 1);
        const outputs: Record<string, PortData[]> = {};
        for (const port in sent) {
          outputs[port] = [...(before?.outputs[port] ?? []), ...sent[port]].slice(-kept * grid.samples.length);
        }
        return [[name, { steps, outputs }]];
      }),
    );
  }

  /** What the transfers in time of these channels depend on, besides the window's own steps. */
  transferKey(channels: readonly Channel[]): string {
    const lengths = channels.flatMap(({ to, sources }) =>
      sources.flatMap((source) => {
        const steps = (this.transfer(source, to) && this.pastOf(source.from)?.steps) ?? [];
        return steps.slice(1).map((end, n) => (end - steps[n]).toPrecision(8));
      }),
    );
    return lengths.join();
  }

  private pastOf(name: string): ReturnType<Past['get']> {
    const past = this.past.get(name);
    return past && past.steps[past.steps.length - 1] === this.window?.start ? past : undefined;
  }

  private known({ from, port }: Pick<ChannelSource, 'from' | 'port'>): PortData {
    const ports = this.before.get(from) ?? {};
    if (Object.hasOwn(ports, port)) return ports[port];
    throw new InputError('coupling-graph', { message: `"${from}" has no port "${port}".` });
  }

  private transfer(source: ChannelSource, to: string): TimeTransfer | undefined {
    const [sender, receiver] = [this.grids.get(source.from), this.grids.get(to)];
    if (!sender || !receiver || sameGrid(sender, receiver)) return undefined;
    if (!this.transfers.has(source)) {
      this.transfers.set(source, transferInTime(sender, receiver, this.pastOf(source.from)?.steps.slice(0, -1)));
    }
    return this.transfers.get(source);
  }

  private solveOne(participant: Participant, request: SolveRequest): ByPort<PortData> {
    const { name } = participant;
    let outputs: ByPort<PortData>;
    try {
      outputs = within({ key: `domains.${name}` }, () => participant.solve(request));
    } catch (error) {
      if (!isSolveError(error) || error.code === 'cancelled') throw error;
      throw new SolveError(error.code, `Domain "${name}": ${error.message}`, { report: error.report, cause: error });
    }
    const count = sampleCount(this.grids.get(name));
    for (const [port, { trace }] of Object.entries(this.before.get(name) ?? {})) {
      const sent = outputs[port] as readonly PortData[] | undefined;
      const fits = (data: PortData): boolean =>
        [data.trace, data.flux ?? trace].every((v) => v?.length === trace.length);
      if (sent?.length === count && sent.every(fits)) continue;
      throw new InputError('participant-invalid', {
        message: `"${name}" must give a list of ${count} for its port "${port}", each with ${trace.length} numbers.`,
        hint: 'Give a { trace, flux } for each sample of its time grid, also in a steady solve.',
      });
    }
    return { ...outputs };
  }
}
