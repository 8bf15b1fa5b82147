import type { FixedPointMap } from '@schwarzkit/iteration';
import type { Participant } from '../participants/participant.js';
import type { Exchange } from './exchange.js';
import type { Channel, Link } from './link.js';
import { isAffine, type Cluster } from './schedule.js';

/** `parallel` solves all participants with the old data; `sequential` solves each colour with the newest. */
export type SweepOrder = 'parallel' | 'sequential';

const isRelaxed = ({ relaxation = 1 }: Channel): boolean => relaxation !== 1;

/**
 * One visit to every participant of a cluster, as a map on the stacked data that it cannot make from its own earlier
 * visits. In sequence, two domains thus have one side's data as unknowns; in parallel, both sides'.
 */
export class Sweep implements FixedPointMap {
  readonly size: number;
  readonly complex: boolean;
  readonly affine: boolean;
  readonly key?: string;
  readonly blocks: NonNullable<FixedPointMap['blocks']>;
  /** The channels whose data are the unknowns, a block each, sample after sample. */
  readonly unknowns: readonly Channel[];
  /** The first guess. Unless it is replaced, the data stay as they were at the end of the window before. */
  start: Float64Array;
  /** The last x that it was applied to. */
  visited?: Float64Array;
  weights: Float64Array;

  private readonly turns: readonly (readonly Participant[])[];
  private readonly into: ReadonlyMap<string, Channel[]>;
  private readonly blockOf: ReadonlyMap<Channel, number>;
  /** The channels that are made within the sweep, and are unknowns only because relaxation remembers them. */
  private readonly blended: ReadonlySet<Channel>;
  private readonly lengths: readonly number[];
  private readonly width: number;

  constructor(
    cluster: Cluster,
    private readonly links: readonly Link[],
    private readonly exchange: Exchange,
    order: SweepOrder,
  ) {
    const { participants, colours } = cluster;
    this.turns = order === 'parallel' ? [participants] : colours;
    const turnOf = new Map(this.turns.flatMap((turn, t) => turn.map(({ name }) => [name, t])));
    const channels = links.flatMap((link) => link.channels).filter(({ to }) => turnOf.has(to));
    this.into = new Map(participants.map(({ name }) => [name, []]));
    for (const channel of channels) this.into.get(channel.to)?.push(channel);
    const lags = ({ to, sources, lagged }: Channel): boolean =>
      !lagged && sources.some(({ from }) => (turnOf.get(from) ?? -1) >= (turnOf.get(to) ?? 0));
    const iterates = channels.some(lags);
    this.blended = new Set(
      channels.filter((channel) => iterates && isRelaxed(channel) && !channel.lagged && !lags(channel)),
    );
    this.unknowns = channels.filter((channel) => lags(channel) || this.blended.has(channel));
    this.blockOf = new Map(this.unknowns.map((channel, b) => [channel, b]));
    this.complex = participants.every(({ complex }) => complex);
    this.width = this.complex ? 2 : 1;
    this.affine = isAffine(cluster, links);
    const keys = participants.map((one) => one.responseKey?.(exchange.window));
    const lasting = this.affine && !keys.includes(undefined);
    this.key = lasting ? [order, ...keys, exchange.transferKey(channels)].join(';') : undefined;

    const first = this.unknowns.map((channel) => exchange.datum(channel));
    this.lengths = first.map(([datum]) => datum.length);
    const start = new Int32Array(first.length + 1);
    first.forEach((data, b) => (start[b + 1] = start[b] + (data.length * this.lengths[b]) / this.width));
    const reads = this.unknowns.map((channel, b) => [
      ...new Set([...this.upstream(channel), ...(isRelaxed(channel) ? [b] : [])]),
    ]);
    this.blocks = { start, reads };
    this.size = start[first.length];
    this.start = new Float64Array(this.width * this.size);
    first.forEach((data, b) => this.write(data, b, this.start));
    this.weights = this.weightsFor(new Map());
  }

  apply(x: Float64Array, y: Float64Array): void {
    const { exchange, unknowns } = this;
    this.visited = x;
    const datum = (channel: Channel): Float64Array[] => {
      const block = this.blockOf.get(channel) ?? -1;
      return block < 0 || this.blended.has(channel) ? this.newDatum(channel, x) : this.read(x, block);
    };
    for (const turn of this.turns) {
      exchange.solve(turn, ({ name }) => Object.fromEntries(this.into.get(name)?.map((c) => [c.port, datum(c)]) ?? []));
    }
    unknowns.forEach((channel, b) => this.write(this.newDatum(channel, x), b, y));
  }

  /** The weighted norm of each quantity's share of x. */
  sizes(x: Float64Array): Map<string, number> {
    const weights = this.weightsFor(new Map());
    const sizes = new Map<string, number>();
    this.unknowns.forEach(({ quantity = '' }, b) => {
      let squares = (sizes.get(quantity) ?? 0) ** 2;
      const [from, to] = [b, b + 1].map((end) => this.width * this.blocks.start[end]);
      for (let i = from; i < to; i++) squares += (weights[Math.floor(i / this.width)] * x[i]) ** 2;
      sizes.set(quantity, Math.sqrt(squares));
    });
    return sizes;
  }

  /** The least share of any datum that is no mere offset, as of the last visit. */
  significance(): number {
    const meanAt = this.exchange.meanAt.bind(this.exchange);
    const channels = [...this.into.values()].flat();
    return channels.reduce((least, channel) => Math.min(least, channel.significance?.(meanAt) ?? 1), 1);
  }

  /** The link on which a sweep shows the least share of an error, its relaxation included. */
  dullest(): { link?: string; share: number } {
    const shares = this.links.flatMap((link) => {
      const iterated = link.channels.filter((channel) => this.blockOf.has(channel));
      const relaxation = Math.min(1, ...iterated.map(({ relaxation = 1 }) => relaxation));
      return iterated.length > 0 ? { link: link.name, share: relaxation * (link.sensitivity?.() ?? 1) } : [];
    });
    return shares.reduce<{ link?: string; share: number }>((a, b) => (b.share < a.share ? b : a), { share: 1 });
  }

  /** The link whose data the last visit changed most. Data that are not finite count as changed without bound. */
  restless(): string | undefined {
    const { visited: x, weights, width, blocks } = this;
    if (!x) return undefined;
    const y = x.slice();
    const changes = this.unknowns.map((channel, b) => {
      this.write(this.newDatum(channel, x), b, y);
      let squares = 0;
      for (let i = width * blocks.start[b]; i < width * blocks.start[b + 1]; i++)
        squares += (weights[Math.floor(i / width)] * (y[i] - x[i])) ** 2;
      return Number.isNaN(squares) ? Infinity : squares;
    });
    const worst = this.unknowns[changes.indexOf(Math.max(...changes))];
    return this.links.find(({ channels }) => channels.includes(worst))?.name;
  }

  /** The channels' own weights, over the size of their quantity where that is known. */
  weightsFor(sizes: ReadonlyMap<string, number>): Float64Array {
    const weights = new Float64Array(this.size);
    const { start } = this.blocks;
    this.unknowns.forEach((channel, b) => {
      const own = channel.weights?.();
      const size = sizes.get(channel.quantity ?? '') || 1;
      for (let k = 0; k < start[b + 1] - start[b]; k++) {
        weights[start[b] + k] = (own?.[(this.width * k) % this.lengths[b]] ?? 1) / size;
      }
    });
    return weights;
  }

  /** A channel's datum from what was last given out, relaxed against its value in x. */
  private newDatum(channel: Channel, x: Float64Array): Float64Array[] {
    const { relaxation = 1 } = channel;
    const fresh = this.exchange.datum(channel);
    const block = relaxation === 1 ? -1 : (this.blockOf.get(channel) ?? -1);
    if (block < 0) return fresh;
    return this.read(x, block).map((old, s) => old.map((value, k) => value + relaxation * (fresh[s][k] - value)));
  }

  /** The blocks of unknowns that a channel's new datum depends on. */
  private upstream({ sources, lagged }: Channel): Set<number> {
    const feeding = lagged ? [] : sources.flatMap(({ from }) => this.into.get(from) ?? []);
    return new Set(
      feeding.flatMap((channel) => {
        const block = this.blockOf.get(channel) ?? -1;
        if (block < 0) return [...this.upstream(channel)];
        return this.blended.has(channel) ? [block, ...this.upstream(channel)] : block;
      }),
    );
  }

  private read(x: Float64Array, block: number): Float64Array[] {
    const [from, to] = [block, block + 1].map((end) => this.width * this.blocks.start[end]);
    const length = this.lengths[block];
    return Array.from({ length: (to - from) / length }, (_, s) => x.slice(from + s * length, from + (s + 1) * length));
  }

  private write(data: readonly Float64Array[], block: number, y: Float64Array): void {
    data.forEach((datum, s) => y.set(datum, this.width * this.blocks.start[block] + s * datum.length));
  }
}
