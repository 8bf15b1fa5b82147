import { InputError, type Choice, type SolveReport } from '@schwarzkit/core';
import { multiply } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';
import { demand, demandLength, demandPositive, showPoint } from '../arguments.js';
import { OversetHelmholtz, type OversetIteration } from '../elliptic/overset-helmholtz.js';
import { checked, refuseGap, type Overset, type SurfaceScalar, type SurfaceVector } from '../sets/overset.js';
import { CGrid } from './c-grid.js';
import { blowUp, demandStep } from './limits.js';
import { alongPaths, longestPathStep } from './paths.js';

/** A layer of water, its first state, and how the grids iterate on its Helmholtz problems. */
export interface ShallowWaterOptions extends OversetIteration {
  readonly gravity: number;
  /** f. On a planet it is 2 Ω z / radius. Default: 0. */
  readonly coriolis?: SurfaceScalar;
  /** The height of the bottom. Default: 0. */
  readonly orography?: SurfaceScalar;
  /** The height of the surface, and the Cartesian velocity, which is by default zero. */
  readonly initial: { readonly height: SurfaceScalar; readonly velocity?: SurfaceVector };
  /** H*, the depth of the implicit waves. Default: the geometric mean of the least and the greatest at the start. */
  readonly referenceDepth?: number;
  /** Solves for small waves on water of that depth, at rest on a flat bottom. Default: false. */
  readonly linear?: boolean;
}

/** The water at one time. It is plain data. */
export interface ShallowWaterState {
  readonly time: number;
  /** Of the surface: a scalar field. */
  readonly height: Float64Array;
  /** The velocity, staggered. `ShallowWater.velocity` gives it on the nodes. */
  readonly faces: Float64Array;
}

/** What the old time level gives to the momentum and the continuity equation. */
interface Known {
  readonly momentum: Float64Array;
  readonly continuity: Float64Array;
}

/**
 * The shallow-water equations on a closed surface, for the height h of the surface, the depth H and the velocity V:
 *
 *     DV/Dt + f k × V + g grad h = 0,      D ln H/Dt + div V = 0.
 *
 * Both are integrated along the paths by the trapezoidal rule, on a C grid (Qaddouri et al., Appl. Numer. Math. 58,
 * 2008). A step finds the paths twice, and for each solves two Helmholtz problems with one constant matrix, in which
 * the Coriolis term and the logarithm lag. Neither the waves' speed nor the wind's limits the step.
 */
export class ShallowWater {
  readonly initial: ShallowWaterState;
  private readonly operators: CGrid;
  private readonly bottom: Float64Array;
  private readonly referenceDepth: number;
  /** A typical height. Solving for the departure from it makes the tolerance relative to the waves. */
  private readonly level: number;
  private readonly largestCoriolis: number;
  private kept?: { readonly step: number; readonly helmholtz: OversetHelmholtz };

  constructor(
    readonly set: Overset,
    private readonly options: ShallowWaterOptions,
  ) {
    const { gravity, coriolis = 0, orography = 0, initial, referenceDepth } = options;
    demand(set.geometry.closed, 'set', 'a closed surface', 'one with a boundary', 'Use a sphere or a circle.');
    demandPositive(gravity, 'gravity');
    const f = set.sample(coriolis, 'coriolis');
    this.largestCoriolis = f.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    demand(set.dimension === 2 || this.largestCoriolis === 0, 'coriolis', 'zero on a circle', this.largestCoriolis);
    this.operators = new CGrid(set, f);
    this.bottom = set.sample(orography, 'orography');
    const relief = options.linear && this.bottom.find((b) => b !== 0);
    demand(!relief, 'orography', 'zero, since linear waves need a flat bottom', relief);
    const height = set.sample(checked(initial.height, 'initial.height'));
    const faces = this.operators.sample(initial.velocity ?? ((_, out) => out.fill(0)), 'initial.velocity');
    this.initial = { time: 0, height, faces };

    const dry = this.dryPoint(height);
    if (dry) {
      const message = `The surface is not above the bottom at ${dry}.`;
      throw new InputError('dry', { key: 'initial.height', message, hint: 'The model has no wetting and drying.' });
    }
    const depths = Float64Array.from(set.nodes, (k) => height[k] - this.bottom[k]).sort();
    this.referenceDepth = referenceDepth ?? Math.sqrt(depths[0] * depths[depths.length - 1]);
    demandPositive(this.referenceDepth, 'referenceDepth');
    this.level = height[0] + set.nodes.reduce((sum, k) => sum + (height[k] - height[0]), 0) / set.nodes.length;
  }

  /** The velocity as a field of Cartesian vectors. */
  velocity({ faces }: ShallowWaterState): Float64Array {
    return multiply(this.operators.toNodes, faces);
  }

  /** The depth as a field. Its integral is the mass. */
  depth({ height }: ShallowWaterState): Float64Array {
    return height.map((value, k) => value - this.bottom[k]);
  }

  /** What it carries from step to step besides the state, as plain data. */
  save(): unknown {
    return this.kept && { step: this.kept.step, helmholtz: this.kept.helmholtz.save() };
  }

  restore(saved: unknown): void {
    const kept = saved as { step: number; helmholtz: unknown } | undefined;
    if (kept?.step !== this.kept?.step) this.dispose();
    if (kept) this.helmholtzFor(kept.step).restore(kept.helmholtz);
  }

  /** Throws an InputError for a first step that cannot work, with the largest safe one. Returns what it would choose. */
  checkStep(step: number): Choice[] {
    const paths = this.options.linear ? Infinity : longestPathStep(this.set, this.velocity(this.initial));
    const turning = 2 / this.largestCoriolis;
    const why = turning < paths ? 'the lagging Coriolis term would grow' : 'the paths would cross';
    demandStep(step, Math.min(paths, turning), why);
    const depth = {
      what: 'referenceDepth',
      value: Number(this.referenceDepth.toPrecision(6)),
      why: 'it is the geometric mean of the least and the greatest depth',
    };
    return [...(this.options.referenceDepth === undefined ? [depth] : []), ...this.helmholtzFor(step).choices];
  }

  /** Collective: the state one step later, and the reports of its Helmholtz solves. A blow-up is a SolveError. */
  advance(old: ShallowWaterState, step: number): { state: ShallowWaterState; reports: SolveReport[] } {
    const { gravity, linear } = this.options;
    const { grad, div } = this.operators;
    demandLength(old.height, this.set.size, 'height');
    if (!this.keeps(step)) this.checkStep(step);
    const tau = step / 2;
    const [turn, slope] = [this.operators.coriolis(old.faces), multiply(grad, old.height)];
    const spread = multiply(div, old.faces);
    const here: Known = {
      momentum: old.faces.map((v, k) => v - tau * (turn[k] + gravity * slope[k])),
      continuity: this.logDepth(old.height).map((log, k) => log - tau * spread[k]),
    };

    let state = { ...old, time: old.time + step };
    const reports: SolveReport[] = [];
    const solves = linear && this.largestCoriolis === 0 ? 1 : 4;
    let known = here;
    for (let n = 0; n < solves; n++) {
      if (!linear && n % 2 === 0) known = this.upstream(here, old, state, step);
      const solved = this.correct(state, known, step, !linear && n % 2 === 1);
      reports.push(solved.report);
      state = solved.state;
      const dry = this.dryPoint(state.height);
      if (dry) blowUp(state.time, `the depth is no longer positive at ${dry}`, 'Try a shorter step, or deeper water.');
    }
    return { state, reports };
  }

  /** Frees the factors. */
  dispose(): void {
    this.kept = void this.kept?.helmholtz.dispose();
  }

  /** The old level's terms at the departure points, for the mean of the old wind and the latest new one. */
  private upstream(here: Known, old: ShallowWaterState, latest: ShallowWaterState, step: number): Known {
    const { set, operators } = this;
    const { communicator = singleRank() } = this.options;
    const mean = multiply(
      operators.toNodes,
      old.faces.map((v, k) => (v + latest.faces[k]) / 2),
    );
    if (!(step <= longestPathStep(set, mean))) blowUp(latest.time, 'its paths cross', 'Try a shorter step.');
    const before = multiply(operators.toNodes, here.momentum);
    const wind: SurfaceVector = (x, out) => (set.stencilAt(x) ?? refuseGap(x)).vector(mean, out);
    const taken = alongPaths(set, { wind, step, communicator }, 4, (departure, arrival, out) => {
      const stencil = set.stencilAt(departure) ?? refuseGap(departure);
      stencil.vector(before, out);
      set.geometry.carry(departure, arrival, out);
      out[3] = stencil.value(here.continuity);
    });
    const after = before.map((_, k) => taken[k + Math.floor(k / 3)]);
    return {
      momentum: operators.changed(here.momentum, before, after),
      continuity: here.continuity.map((_, k) => taken[4 * k + 3]),
    };
  }

  /**
   * Improves the new level of V + τ (f k × V + g grad h) = momentum and ln(H / H*) + τ div V = continuity, with τ half
   * the step. The second equation's residual r is removed as if H were H*, which is right for short waves. The weight
   * H / H* on r makes it right for long ones instead. The paper has only the first kind. Taking turns leaves a factor of
   * at most (H − H*)² / (4 H H*) on the error, and one that vanishes with the step.
   */
  private correct(
    latest: ShallowWaterState,
    known: Known,
    step: number,
    weighted: boolean,
  ): { state: ShallowWaterState; report: SolveReport } {
    const { operators, referenceDepth, level, bottom } = this;
    const { gravity } = this.options;
    const tau = step / 2;
    const turn = operators.coriolis(latest.faces);
    const pushed = known.momentum.map((value, k) => value - tau * turn[k]);
    const [spread, pushedSpread] = [latest.faces, pushed].map((faces) => multiply(operators.div, faces));
    const logDepth = this.logDepth(latest.height);
    const guess = latest.height.map((h) => h - level);
    const source = guess.map((h, k) => {
      const residual = logDepth[k] + tau * spread[k] - known.continuity[k];
      const depth = weighted ? latest.height[k] - bottom[k] : referenceDepth;
      return h + referenceDepth * tau * (spread[k] - pushedSpread[k]) - depth * residual;
    });
    const { solution, report } = this.helmholtzFor(step).solve({ source, guess });
    const slope = multiply(operators.grad, solution);
    const faces = pushed.map((value, k) => value - tau * gravity * slope[k]);
    return { state: { time: latest.time, height: solution.map((h) => h + level), faces }, report };
  }

  /** ln(H / H*), or its linear part about the level. Only its values on nodes are used. */
  private logDepth(height: Float64Array): Float64Array {
    const { referenceDepth, level, bottom } = this;
    if (this.options.linear) return height.map((h) => (h - level) / referenceDepth);
    return height.map((h, k) => Math.log((h - bottom[k]) / referenceDepth));
  }

  /** A node where the depth is not a positive number, if there is one. */
  private dryPoint(height: Float64Array): string | undefined {
    const node = this.set.nodes.find((k) => !(height[k] > this.bottom[k] && height[k] < Infinity));
    return node === undefined ? undefined : showPoint(this.set.position(node, new Float64Array(3)));
  }

  /** Steps that differ by round-off share their factors. */
  private keeps(step: number): boolean {
    return this.kept !== undefined && Math.abs(this.kept.step - step) <= 1e-9 * step;
  }

  /** h − τ² g H* Δh. */
  private helmholtzFor(step: number): OversetHelmholtz {
    if (this.kept && this.keeps(step)) return this.kept.helmholtz;
    this.dispose();
    const diffusivity = (step / 2) ** 2 * this.options.gravity * this.referenceDepth;
    this.kept = { step, helmholtz: new OversetHelmholtz(this.set, { ...this.options, diffusivity, reaction: 1 }) };
    return this.kept.helmholtz;
  }
}
