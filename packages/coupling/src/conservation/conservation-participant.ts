import { InputError, isInputError, isSolveError, SolveError, type Instant } from '@schwarzkit/core';
import type { CellLimit, ConservationModel, ConservationScheme, Ghosts } from '@schwarzkit/discretization';
import type { TimeIntegrator, TimeLevel } from '@schwarzkit/time-integrators';
import { describeExcess, exceeds } from '../engine/step-limits.js';
import { ModelParticipant, STATE_PORT } from '../participants/model-participant.js';
import type { ModelParticipantOptions, SavedModel, StepRecord } from '../participants/model-participant.js';
import type { ByPort, PortData, SolveRequest, StepLimit, TimeWindow } from '../participants/participant.js';
import { Stepper } from './stepper.js';

/** How a conservation law is stepped. */
export interface ConservationParticipantOptions extends ModelParticipantOptions {
  /** `steps` keeps only every so many steps of a window, and its last. Default: all. */
  readonly recordEvery?: number;
}

/** A port gives out its ghosts' data, then what entered and the sum of its sizes. */
export const TOTALS = 2;

const brief = (value: number): number => Number(value.toPrecision(3));

/** A conservation law as a participant. The states in `steps` are overwritten by the next solve, but for the last. */
export class ConservationParticipant extends ModelParticipant {
  readonly scheme: ConservationScheme;
  private readonly integrator: TimeIntegrator;
  private readonly stepper: Stepper;
  private readonly recordEvery: number;
  private readonly seams = new Map<string, { readonly ghosts: Ghosts; readonly across: Float64Array }>();
  /** States for the steps within a window, and a load of zeros for their records. */
  private readonly pool: Float64Array[] = [];
  private readonly noLoad: Float64Array;
  private committed: TimeLevel;
  private reached?: TimeLevel;
  private isRead = false;

  constructor(name: string, model: ConservationModel, options: ConservationParticipantOptions) {
    super(name, model, { ...options, collective: false });
    const { integrator, recordEvery = 1 } = options;
    if (!integrator || (integrator.explicit && integrator.explicit.part !== 'all')) {
      throw new InputError('integrator-mismatch', {
        key: 'time.integrator',
        message: `The conservation law of "${name}" needs an integrator that takes all its terms alike.`,
        hint: 'Use ssp-rk, forward-euler or backward-euler.',
      });
    }
    [this.scheme, this.integrator, this.recordEvery] = [model.scheme, integrator, recordEvery];
    this.committed = { time: this.first.time, state: this.first.state };
    this.stepper = new Stepper(this.scheme, integrator);
    this.noLoad = new Float64Array(model.size);
    this.scheme.admit(this.first.state);
  }

  override get current(): Instant {
    return this.committed;
  }

  /** Opens a port for some ghosts. `across` has the first value of the cell that each stands for. */
  openSeam(port: string, ghosts: Ghosts, across: Float64Array): void {
    this.seams.set(port, { ghosts, across });
  }

  override shareState(): void {
    this.isRead = true;
  }

  override stepLimit(): StepLimit | undefined {
    return this.explained(this.scheme.limit);
  }

  override check(window?: TimeWindow): void {
    // Tabulating tries the law on all the states of its data.
    if (window && this.scheme.limit) return;
    const hint = 'Give it initial values, and run it until it settles.';
    throw new InputError('not-transient', { message: 'A conservation law has no steady solve.', hint });
  }

  override initial(): Record<string, PortData> {
    const { state } = this.committed;
    const { cellOf } = this.scheme.sampler.geometry;
    const ports = [...this.seams].map(([port, { ghosts, across }]): [string, PortData] => {
      const trace = new Float64Array(ghosts.outgoing.length + TOTALS);
      trace.set([...Array.from(ghosts.seam.sides, (side) => state[cellOf[side]]), ...across]);
      trace.set(this.scheme.limit.range, ghosts.outgoing.length - 2);
      return [port, { trace }];
    });
    return { ...Object.fromEntries(ports), ...(this.isRead && { [STATE_PORT]: { trace: state } }) };
  }

  override solve({ window, incoming }: SolveRequest): ByPort<PortData> {
    this.check(window);
    const { scheme, stepper, recordEvery } = this;
    const { steps: times, samples } = this.grid(window as TimeWindow);
    const count = times.length - 1;
    const ports = [...this.seams].map(([name, { ghosts }]) => {
      const width = ghosts.outgoing.length + TOTALS;
      return { name, ghosts, width, block: new Float64Array(width * count * samples.length), inflow: 0 };
    });
    const states: PortData[] = [];
    const flows = new Float64Array(scheme.flows.length);
    let sample = 0;

    function beforeStage(): void {
      for (const { name, ghosts } of ports) ghosts.incoming = incoming[name][sample];
    }
    const afterStage = (u: Float64Array): void => {
      const { weight } = samples[sample % samples.length];
      for (let b = 0; b < flows.length; b++) flows[b] += weight * scheme.flows[b];
      for (const port of ports) {
        const { ghosts, width, block } = port;
        block.set(ghosts.outgoing, width * sample);
        block[width * (sample + 1) - 2] = ghosts.inflow;
        block[width * (sample + 1) - 1] = ghosts.crossing;
        port.inflow += weight * ghosts.inflow;
      }
      if (this.isRead) states.push({ trace: u.slice() });
      sample++;
    };
    const record = ({ time, state, error }: TimeLevel): StepRecord => {
      const named = scheme.sampler.law.boundaries.map(({ name }, b) => [name, flows[b]] as const);
      const outputs = ports.map(({ name, inflow }) => [name, { trace: state, flux: Float64Array.of(inflow) }] as const);
      const stage = { at: { time, state, load: this.noLoad }, outputs: Object.fromEntries(outputs) };
      return { time, state, error, stage, feeds: {}, flows: Object.fromEntries(named) };
    };

    const records: StepRecord[] = [];
    let level = this.committed;
    scheme.vet = (limit) => this.requireStable(times[1] - times[0], limit);
    try {
      scheme.vet(scheme.limit);
      for (let n = 1; n <= count; n++) {
        const isKept = n % recordEvery === 0 || n === count;
        const slot = isKept ? records.length + 2 : n % 2;
        const into = n === count ? this.noLoad.slice() : (this.pool[slot] ??= this.noLoad.slice());
        flows.fill(0);
        for (const port of ports) port.inflow = 0;
        level = stepper.step(level, times[n], into, beforeStage, afterStage);
        if (isKept) records.push(record(level));
      }
      scheme.requireFinite(level.state);
    } catch (error) {
      throw failureAt(level.time, error, count);
    } finally {
      scheme.vet = undefined;
      for (const { ghosts } of ports) ghosts.incoming = undefined;
    }
    [this.steps, this.reached] = [records, level];
    const sent = ports.map(({ name, width, block }): [string, PortData[]] => [
      name,
      Array.from({ length: sample }, (_, s) => ({ trace: block.subarray(width * s, width * (s + 1)) })),
    ]);
    return { ...Object.fromEntries(sent), ...(this.isRead && { [STATE_PORT]: states }) };
  }

  override commit(): void {
    this.committed = this.reached ?? this.committed;
  }

  override save(): SavedModel {
    return { ...this.committed, memory: { last: this.steps[this.steps.length - 1], range: this.scheme.limit.range } };
  }

  override restore(saved: unknown): void {
    const { memory, ...level } = saved as SavedModel;
    [this.committed, this.reached] = [level, undefined];
    if (!memory) return;
    this.steps = [memory.last];
    this.scheme.resume(memory.range as CellLimit['range']);
  }

  private explained({ step, cell, range }: CellLimit): StepLimit | undefined {
    if (!this.integrator.explicit || step === Infinity) return undefined;
    const { centroids, mesh } = this.scheme.sampler.geometry;
    const place = Array.from(centroids.subarray(3 * cell, 3 * cell + mesh.spaceDimension), brief).join(', ');
    const states = range.map(brief).join(' and ');
    return { step, why: `a longer one could make new extrema in the cell at (${place}), with u between ${states}` };
  }

  private requireStable(step: number, found: CellLimit): void {
    const limit = this.explained(found);
    if (exceeds(step, limit)) throw new SolveError('divergence', describeExcess(step, limit));
  }
}

/** Names the step within a window. A datum that the solution has driven out of its range is the solve's failure. */
function failureAt(time: number, error: unknown, steps: number): unknown {
  const code = isSolveError(error) ? error.code : isOutOfRange(error) && 'not-finite';
  if (!code) return error;
  const when = steps > 1 ? `At t = ${Number(time.toPrecision(8))}: ` : '';
  return new SolveError(code, when + (error as Error).message, { cause: error });
}

const isOutOfRange = (error: unknown): boolean => isInputError(error) && error.code === 'coefficient-out-of-range';
