import type { Evaluation, Instant } from '@schwarzkit/core';
import { solveNonlinear } from '@schwarzkit/iteration';
import { add, gmres, submatrix } from '@schwarzkit/linalg';
import type { Stage } from '@schwarzkit/time-integrators';
import type { Channel, Link } from '../engine/link.js';
import { ITERATE_PORT } from '../participants/local-sweeps.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import { holdAt } from '../participants/stage-solver.js';
import { factorizingSolver } from '../participants/system-solver.js';
import { Blocks } from './blocks.js';
import { applyConditions, conditionsOf, refuseUndivided, type Conditions } from './conditions.js';

const TOLERANCE = 1e-12;
/** The relative step of a difference quotient, and the accuracy that it allows a Newton step. */
const [STEP, STEP_ACCURACY] = [1e-7, 1e-6];

const norm = (x: Float64Array): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));

/** A field that one model reads from another. */
interface Feed {
  readonly reader: ModelParticipant;
  readonly port: string;
  readonly source: string;
}

/** Some models with their interface conditions, as one system in their stacked states. */
export class JoinedSystem {
  private readonly conditions: Conditions;
  private readonly feeds: Feed[] = [];
  /** The numbers of z that no boundary condition holds. */
  private readonly unknowns: Int32Array;
  private readonly solver = factorizingSolver();
  private preparedFor?: string;

  /** `outside` gives the state of a model that these only read. */
  constructor(
    private readonly participants: readonly ModelParticipant[],
    links: readonly Link[],
    private readonly outside: (name: string) => Float64Array,
  ) {
    const channels: Channel[] = [];
    for (const link of links) {
      for (const channel of link.channels) {
        const { to, port, sources } = channel;
        const reader = participants.find(({ name }) => name === to);
        if (!reader || port === ITERATE_PORT) continue;
        if (channel.lagged) refuseUndivided(`The interface "${link.name}" is explicit, so no step is one system.`);
        if (Object.hasOwn(reader.first.feeds, port)) this.feeds.push({ reader, port, source: sources[0].from });
        else if (link.affine ?? true) channels.push(channel);
        else refuseUndivided(`The interface "${link.name}" is not linear in the traces and the fluxes.`);
      }
    }
    this.conditions = conditionsOf(participants, channels);
    const { offsets, constant } = this.conditions;
    const free = new Uint8Array(constant.length).fill(1, offsets[participants.length]);
    participants.forEach(({ model, complex }, p) => {
      const width = complex ? 2 : 1;
      for (const k of model.free) free.fill(1, offsets[p] + width * k, offsets[p] + width * (k + 1));
    });
    this.unknowns = new Int32Array(free.length).map((_, i) => i).filter((i) => free[i]);
  }

  /** Overwrites the held values, at a time or for a stage. */
  hold(stage: Pick<Stage, 'time' | 'blend'>, states: Float64Array): void {
    this.participants.forEach(({ model }, p) => holdAt(model, stage, this.part(states, p)));
  }

  /** Solves the steady equations or a stage by Newton's method. `states` holds the guess, and gets the answer. */
  solve(stage: Stage | { readonly time: number }, states: Float64Array): void {
    const { participants, conditions, unknowns } = this;
    const timed = 'tau' in stage ? stage : undefined;
    const { time } = stage;
    const z = new Float64Array(conditions.constant.length);
    this.hold(stage, states);
    z.set(states);

    const stepping = participants.map((one) => (one.equations().integrator ? timed : undefined));
    const at = (x: Float64Array, p: number): Evaluation => {
      const [state, own] = [this.part(x, p), stepping[p]];
      if (!own) return { time, state };
      const base = this.part(own.base, p);
      const from = participants[p].model.wholeSteps ? { time: time - own.tau, state: base } : undefined;
      return {
        time,
        state,
        from,
        part: own.implicit,
        blend: own.blend,
        rate: state.map((u, i) => (u - base[i]) / own.tau),
      };
    };
    const restrict = (whole: Float64Array): Float64Array => Float64Array.from(unknowns, (i) => whole[i]);
    const extend = (part: Float64Array): Float64Array => {
      const whole = new Float64Array(z.length);
      unknowns.forEach((i, k) => (whole[i] = part[k]));
      return whole;
    };
    /** The residual at x, while the models see each other's fields as they are in `seen`. */
    const residualAt = (x: Float64Array, seen = x): Float64Array => {
      const out = new Float64Array(z.length);
      this.show(time, seen);
      applyConditions(conditions, x, out);
      participants.forEach(({ model }, p) => {
        const [sum, known] = [this.part(out, p), stepping[p]?.known ?? []];
        const term = new Float64Array(sum.length);
        const terms = known.map((one) => ({ ...one, state: this.part(one.state, p) }));
        for (const { weight, ...instant } of [{ ...at(x, p), weight: 1 }, ...terms]) {
          model.residual(instant, term);
          for (let i = 0; i < sum.length; i++) sum[i] += weight * term[i];
        }
      });
      return restrict(out);
    };

    const correction = (
      x: Float64Array,
      r: Float64Array,
      method: 'newton' | 'picard',
      fresh: boolean,
    ): Float64Array => {
      const key = [timed?.tau.toPrecision(10), timed?.implicit].join();
      if (fresh || key !== this.preparedFor) {
        this.show(time, x);
        const blocks = new Blocks();
        participants.forEach(({ model, complex }, p) => {
          const width = complex ? 2 : 1;
          const place = (i: number): number =>
            conditions.offsets[p] + width * model.free[Math.floor(i / width)] + (i % width);
          blocks.add(
            model.linearize(at(x, p), 1 / (stepping[p]?.tau ?? Infinity), method).assemble().matrix,
            place,
            place,
          );
        });
        this.preparedFor = undefined;
        this.solver.prepare({
          matrix: submatrix(add(blocks.matrix(z.length), conditions.matrix), unknowns),
          nearNullSpace: [],
        });
        this.preparedFor = key;
      }
      const inverse = (y: Float64Array): Float64Array => extend(this.solver.solve(y, TOLERANCE));
      const rhs = restrict(r).map((value) => -value);
      const sources = participants.flatMap(({ name }, p) =>
        this.feeds.some(({ source }) => source === name) ? p : [],
      );
      if (sources.length === 0) return inverse(rhs);

      // The matrix lacks the derivatives by other models' fields. A difference quotient supplies them.
      const apply = (y: Float64Array, out: Float64Array): void => {
        const v = inverse(y);
        const step = STEP * Math.min(...sources.map((p) => (norm(this.part(x, p)) || 1) / norm(this.part(v, p))));
        const moved =
          step < Infinity
            ? residualAt(
                x,
                x.map((value, i) => value + step * v[i]),
              )
            : undefined;
        for (let k = 0; k < y.length; k++) out[k] = y[k] + (moved ? (moved[k] + rhs[k]) / step : 0);
      };
      const traits = { symmetric: false, definite: false, variable: false };
      const jacobian = { size: rhs.length, complex: false, traits, apply };
      return inverse(
        gmres(jacobian, rhs, { tolerance: STEP_ACCURACY, maxIterations: 30, onFailure: 'return' }).solution,
      );
    };

    solveNonlinear({ residual: (x, out) => out.set(extend(residualAt(x))), correction }, z, { tolerance: TOLERANCE });
    states.set(z.subarray(0, states.length));
  }

  dispose(): void {
    this.solver.dispose();
  }

  private part(z: Float64Array, p: number): Float64Array {
    return z.subarray(this.conditions.offsets[p], this.conditions.offsets[p + 1]);
  }

  private show(time: number, z: Float64Array): void {
    for (const { reader, port, source } of this.feeds) {
      const p = this.participants.findIndex(({ name }) => name === source);
      const instant: Instant = { time, state: p < 0 ? this.outside(source) : this.part(z, p).slice() };
      reader.feed(port, instant);
    }
  }
}
