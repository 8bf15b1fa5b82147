import { InputError, SolveError, type Advection, type Instant } from '@schwarzkit/core';
import { multiply } from '@schwarzkit/linalg';
import { describePosition } from '../integration/cell-point.js';
import { facetKey, facetKeys } from '../problem/facets.js';
import type { Space } from '../space/space.js';
import type { Channel, FlowMap, Fold, Tracing } from './flow-map.js';
import { LoosePoint } from './loose-point.js';
import { Remapper, type Remap } from './remap.js';
import { place, simplicesOf } from './simplices.js';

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
  remap?: Remap;
  last?: Carried & { readonly from: Instant };
}

/** Steps that differ by rounding share a map. */
const SAME_STEP = 1e-10;

function channelOf({ mesh }: Space, { openings }: Advection): Channel {
  const simplices = simplicesOf(mesh);
  const { size, cellOf, sides, across } = simplices;
  const open = openings.map(({ facets }) => facetKeys([facets]));
  const openingAt = across.map((other, entry) =>
    other < 0 ? open.findIndex((keys) => keys.has(facetKey(cellOf[Math.floor(entry / size)], sides[entry]))) : -1,
  );
  return { ...simplices, ...place(simplices, mesh.coordinates), openingAt };
}

/** Carries states along the characteristics. It keeps a step's map for as long as the velocity and the step last. */
export class Carrier {
  private readonly channel: Channel;
  private readonly remapper: Remapper;
  private readonly steady: boolean;
  private traced?: Traced;

  constructor(
    space: Space,
    private readonly advection: Advection,
    private readonly tracing: Tracing,
    masses: Float64Array,
  ) {
    this.channel = channelOf(space, advection);
    this.remapper = new Remapper(space, this.channel, advection, masses);
    const survey = new Set<string>();
    this.velocities(new LoosePoint(space.mesh, { time: 0, survey }));
    this.steady = survey.size === 0;
  }

  /** Refuses a step that folds the map. */
  check(start: number, end: number): void {
    this.trace(start, end, (message, hint) => new InputError('step-unstable', { key: 'time.step', message, hint }));
  }

  private trace(start: number, end: number, failure: (message: string, hint: string) => Error): Traced {
    const { channel, tracing, traced } = this;
    const step = end - start;
    const at = new LoosePoint(channel.mesh, { time: start + tracing.at * step });
    const velocities = this.steady && traced ? traced.velocities : this.velocities(at);
    const alike = traced && Math.abs(step - traced.step) <= SAME_STEP * step;
    if (alike && (this.steady || velocities.every((v, i) => v === traced.velocities[i]))) return traced;
    const map = tracing.trace(channel, velocities, step);
    if ('safe' in map) throw failure(...this.describe(map, step));
    return (this.traced = { step, velocities, map });
  }

  carry(from: Instant, end: number): Carried {
    const traced = this.trace(from.time, end, (message, hint) => new SolveError('breakdown', `${message} ${hint}`));
    const { map, last } = traced;
    if (last?.from.state === from.state && last.from.time === from.time) return last;
    const { matrix, losses } = (traced.remap ??= this.remapper.remap(map));
    const load = multiply(matrix, from.state);
    const gains = this.remapper
      .addInflow(map, { start: from.time, end }, load)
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
