import { InputError, SolveError, type Advection, type Instant } from '@schwarzkit/core';
import { multiply } from '@schwarzkit/linalg';
import { describePosition } from '../integration/cell-point.js';
import type { Space } from '../space/space.js';
import { channelOf, underFlow, type Channel } from './channel.js';
import type { FlowMap, Fold, Tracing } from './flow-map.js';
import { LoosePoint } from './loose-point.js';
import { Remapper, type Remap } from './remap.js';

/** What a step's advection makes of a state. */
export interface Carried {
  /** The mass that arrives, tested against each function. */
  readonly load: Float64Array;
  /** By opening: the mass that entered, less what left. */
  readonly gains: readonly number[];
}

/** A traced step, with what it was traced from. */
interface Traced {
  readonly step: number;
  readonly velocities: Float64Array;
  readonly map: FlowMap;
  readonly inlets: readonly number[];
  remap?: Remap;
  last?: Carried & { readonly from: Instant };
}

/** Steps and velocities that differ by no more than this share of their size have one map. */
const SAME = 1e-10;

function areAlike(a: Float64Array, b: Float64Array): boolean {
  const slack = SAME * a.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return a.every((value, i) => Math.abs(value - b[i]) <= slack);
}

/** Carries states along the characteristics. It keeps a step's map for as long as the velocity and the step last. */
export class Carrier {
  private readonly channel: Channel;
  private readonly remapper: Remapper;
  private readonly steady: boolean;
  private readonly readsFields: boolean;
  private traced?: Traced;

  constructor(
    space: Space,
    private readonly advection: Advection,
    private readonly tracing: Tracing,
    masses: Float64Array,
  ) {
    this.channel = channelOf(space.mesh, advection);
    this.remapper = new Remapper(space, this.channel, advection, masses);
    const survey = new Set<string>();
    this.velocities(new LoosePoint(space.mesh, { time: 0, survey }));
    this.steady = survey.size === 0;
    this.readsFields = [...survey].some((name) => name !== 't');
  }

  /** Refuses a step that folds the map. A velocity that another model has yet to solve for is not judged. */
  check(start: number, end: number): void {
    if (this.readsFields) return;
    this.trace(start, end, (message, hint) => new InputError('step-unstable', { key: 'time.step', message, hint }));
  }

  /** A map serves later steps that differ from its own by rounding, so what it was traced from is part of the state. */
  save(): unknown {
    return this.traced && { step: this.traced.step, velocities: this.traced.velocities };
  }

  restore(saved: unknown): void {
    const from = saved as Pick<Traced, 'step' | 'velocities'> | undefined;
    this.traced = from && this.follow(from.velocities, from.step, (message) => new SolveError('breakdown', message));
  }

  private trace(start: number, end: number, failure: (message: string, hint: string) => Error): Traced {
    const { channel, tracing, traced } = this;
    const step = end - start;
    const at = new LoosePoint(channel.mesh, { time: start + tracing.at * step });
    const velocities = this.steady && traced ? traced.velocities : this.velocities(at);
    const alike = traced && Math.abs(step - traced.step) <= SAME * step;
    if (alike && (this.steady || areAlike(velocities, traced.velocities))) return traced;
    return (this.traced = this.follow(velocities, step, failure));
  }

  private follow(velocities: Float64Array, step: number, failure: (message: string, hint: string) => Error): Traced {
    const { channel, inlets } = underFlow(this.channel, velocities);
    const map = this.tracing.trace(channel, velocities, step);
    if ('safe' in map) throw failure(...this.describe(map, step));
    return { step, velocities, map, inlets };
  }

  carry(from: Instant, end: number): Carried {
    const traced = this.trace(from.time, end, (message, hint) => new SolveError('breakdown', `${message} ${hint}`));
    const { map, inlets, last } = traced;
    if (last?.from.state === from.state && last.from.time === from.time) return last;
    const { matrix, losses } = (traced.remap ??= this.remapper.remap(map));
    const load = multiply(matrix, from.state);
    const gains = this.remapper
      .addInflow(map, inlets, { start: from.time, end }, load)
      .map((gain, opening) => losses[opening].reduce((net, share, j) => net - share * from.state[j], gain));
    traced.last = { from, load, gains };
    return traced.last;
  }

  /** a / c at each node, where both are summed over the simplices around it. */
  private velocities(at: LoosePoint): Float64Array {
    const { size, nodes, same, cellOf, references } = this.channel;
    const { velocity, capacity } = this.advection;
    const flows = new Float64Array(3 * same.length);
    const capacities = new Float64Array(same.length);
    nodes.forEach((node, entry) => {
      at.goTo(cellOf[Math.floor(entry / size)], references, 3 * entry);
      for (let i = 0; i < velocity.length; i++) flows[3 * same[node] + i] += velocity[i].value(at);
      capacities[same[node]] += capacity.value(at);
    });
    return flows.map((_, k) => {
      const node = same[Math.floor(k / 3)];
      return flows[3 * node + (k % 3)] / (capacities[node] || 1);
    });
  }

  private describe({ safe, simplex }: Fold, step: number): [message: string, hint: string] {
    const { mesh, nodes, size } = this.channel;
    const where = describePosition(mesh.coordinates.subarray(3 * nodes[size * simplex]), mesh.dimension);
    const unit = 10 ** (Math.floor(Math.log10(safe)) - 2);
    const below = +(unit * (Math.ceil((safe / unit) * (1 - 1e-8)) - 1)).toPrecision(3);
    return [
      `A step of ${+step.toPrecision(6)} folds the map of the characteristics near ${where}.`,
      `The largest safe step is ${below}${this.steady ? '' : ' at this time'}.`,
    ];
  }
}
