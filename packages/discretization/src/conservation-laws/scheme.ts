import { SolveError } from '@schwarzkit/core';
import { Balance } from './balance.js';
import type { FluxRule } from './face-laws.js';
import { depthsOf, facesOf, type Seam } from './faces.js';
import { Ghosts, type GhostWeights } from './ghosts.js';
import { Knots, stretch } from './knots.js';
import { sidesOf, type Sampler } from './sampler.js';
import { Supply } from './supplies.js';
import { Tables, type CellLimit } from './tables.js';

/** Held values that change with time are tried at this many instants of the run, to find their range. */
const INSTANTS = 256;
/** Data that are one value are given a range of this share of it, or of one. */
const NARROWEST = 2 ** -10;
/** The square of a larger number overflows. */
const HUGE = 1e150;

/** The options of conservative finite volumes, with their defaults filled in. */
export interface ConservationSettings extends FluxRule {
  readonly cap?: { readonly scale: number; readonly exponent: number };
  readonly resolution: number;
}

/** A face of a seam as a linear model, with means over the range of the data. */
export interface TypicalFace {
  /** The size of the normal wave speed. */
  readonly speed: number;
  readonly diffusivity: number;
  readonly capacity: number;
  /** Between the two centroids, along the normal. */
  readonly distance: number;
}

/** Cell-centred finite volumes for a conservation law: u̇ as a function of the cells' values. Join it before using it. */
export class ConservationScheme {
  /** What entered through each of the law's boundaries, as of the last call of `rates`. */
  readonly flows: Float64Array;
  /** Asked about the step limit that a wider range would bring. It throws to refuse it. */
  vet?: (limit: CellLimit) => void;
  private readonly source: Supply;
  private readonly supplies: readonly (Supply | undefined)[];
  private readonly given: (Float64Array | undefined)[];
  private readonly ghosts: Ghosts[] = [];
  private readonly neighbours: ConservationScheme[] = [];
  /** Of its data, and then of the solution that `rates` is looking at. */
  private readonly span = Float64Array.of(Infinity, -Infinity);
  private readonly extremes = new Float64Array(2);
  private prepared?: { readonly tables: Tables; readonly balance: Balance };

  constructor(
    readonly sampler: Sampler,
    readonly settings: ConservationSettings,
    private readonly runEnd = 0,
  ) {
    const { law, geometry } = sampler;
    this.source = new Supply(sampler, law.source, undefined, geometry.measures);
    this.supplies = law.boundaries.map(
      ({ value, facets }) => value && new Supply(sampler, value, sidesOf(geometry, facets)),
    );
    this.given = this.supplies.map((supply) => supply?.values);
    this.flows = new Float64Array(law.boundaries.length);
  }

  /** Over the range of the data of all joined domains, and of all that the solution has reached since. */
  get limit(): CellLimit {
    return this.prepare().tables.limit;
  }

  /** Notes the first state. With the boundary data it sets the range that the laws are tabulated over. */
  admit(state: Float64Array): void {
    const { law } = this.sampler;
    stretch(this.span, state);
    stretch(this.span, law.range ?? []);
    this.supplies.forEach((supply, b) => {
      if (!supply || law.boundaries[b].kind !== 'dirichlet') return;
      const count = supply.varies && this.runEnd > 0 ? INSTANTS : 0;
      for (let n = 0; n <= count; n++) stretch(this.span, supply.at((this.runEnd * n) / INSTANTS, state));
    });
  }

  /** Makes its tables reach over a range that they once had. */
  resume([min, max]: CellLimit['range']): void {
    this.prepare().tables.share(min, max);
  }

  /** Gives some outer sides ghosts, which stand for the cells of another scheme. */
  join(other: ConservationScheme, seam: Omit<Seam, 'other'>, weights: GhostWeights): Ghosts {
    this.neighbours.push(other);
    return this.ghosts[this.ghosts.push(new Ghosts({ ...seam, other: other.sampler }, weights)) - 1];
  }

  /** The faces of one of its seams, to tune a transmission condition on. */
  typicalFaces(ghosts: Ghosts): TypicalFace[] {
    const { laws, faces } = this.prepare().tables;
    const { geometry, masses } = this.sampler;
    const { start, sides, otherSides, other } = faces.seams[this.ghosts.indexOf(ghosts)];
    return Array.from(sides, (side, k) => {
      const [face, cell, depth] = [start + k, geometry.cellOf[side], depthsOf(geometry)[side]];
      const distance = depth + depthsOf(other.geometry)[otherSides[k]];
      return {
        speed: Math.abs(laws.scales[face]) * laws.curves[face].meanSlope,
        diffusivity: laws.conductances[face] * laws.potentials[face].meanSlope * (laws.unlike[face] ? depth : distance),
        capacity: masses[cell] / geometry.measures[cell],
        distance,
      };
    });
  }

  /** Throws a SolveError unless all of a state is finite. */
  requireFinite(u: Float64Array): void {
    const { extremes } = this;
    extremes[0] = extremes[1] = u[0];
    stretch(extremes, u);
    if (!(extremes[0] > -HUGE && extremes[1] < HUGE)) throw new SolveError('not-finite', 'The solution has blown up.');
  }

  /** Overwrites `out` with u̇. It allocates nothing, unless the solution has left the range. */
  rates(time: number, u: Float64Array, out: Float64Array): void {
    const { supplies, given, extremes, ghosts, vet } = this;
    const { masses, law } = this.sampler;
    if (this.span[0] > this.span[1]) this.admit(u);
    const { tables, balance } = this.prepare();
    this.requireFinite(u);
    for (let b = 0; b < supplies.length; b++) {
      const values = supplies[b]?.at(time, u);
      if (values && law.boundaries[b].kind === 'dirichlet') stretch(extremes, values);
    }
    for (const { incoming, count } of ghosts)
      if (incoming) tables.share(incoming[4 * count], incoming[4 * count + 1], vet);
    tables.hold(extremes[0], extremes[1], vet);

    out.set(this.source.at(time, u));
    balance.add(u, given, out, this.flows);
    for (let cell = 0; cell < out.length; cell++) out[cell] /= masses[cell];
  }

  private prepare(): NonNullable<ConservationScheme['prepared']> {
    if (this.prepared) return this.prepared;
    const { sampler, settings, ghosts } = this;
    const group = new Set<ConservationScheme>([this]);
    const span = this.span.slice();
    for (const { neighbours, span: own } of group) {
      for (const next of neighbours) group.add(next);
      stretch(span, own);
    }
    const [min, max] = span;
    const least = NARROWEST * (Math.abs(min) || 1);
    const knots = new Knots(
      [min, max - min > 1e-6 * NARROWEST * Math.abs(min) ? max : min + least],
      settings.resolution,
    );
    const faces = facesOf(
      sampler,
      ghosts.map(({ seam }) => seam),
    );
    const tables = new Tables(sampler, faces, knots, settings);
    const { cap } = settings;
    const caps = cap && depthsOf(sampler.geometry).map((depth) => cap.scale * (2 * depth) ** cap.exponent);
    return (this.prepared = { tables, balance: new Balance(sampler.geometry, tables, ghosts, caps) });
  }
}
