import {
  InputError,
  type DiscreteModel,
  type FrozenModel,
  type Instant,
  type Solution,
  type SparseMatrix,
} from '@schwarzkit/core';
import { multiply, toComplex } from '@schwarzkit/linalg';
import { bounds } from '@schwarzkit/mesh';
import { stepsIn, type Evolution, type TimeIntegrator, type TimeLevel } from '@schwarzkit/time-integrators';
import { ClosedSystem } from './closed-system.js';
import { checkSweeps, ITERATE_PORT, type LocalSweeps } from './local-sweeps.js';
import type {
  ByPort,
  Closure,
  LocalError,
  Participant,
  Port,
  PortData,
  SolveRequest,
  StepLimit,
  TimeGrid,
  TimeWindow,
} from './participant.js';
import type { Ownership } from './regroup.js';
import { refusePiece, unspread, type Spread } from './spread.js';
import { StabilityWatch } from './stability.js';
import { StageSolver, type Feeds, type NonlinearSettings, type Reading, type SolvedStage } from './stage-solver.js';
import type { StageTap } from './stage-taps.js';
import type { RememberingLevel, StepInHand } from './step-in-hand.js';
import { factorizingSolver, type SystemSolver } from './system-solver.js';

/** The port at which a model gives out its whole state, for others to read its fields. */
export const STATE_PORT = '#state';

export interface ModelParticipantOptions {
  /** The first state; in a steady problem, the first guess. Default: zero. */
  readonly initial?: Float64Array;
  /** Without one, the model stays in equilibrium with its data at the end of each window. */
  readonly integrator?: TimeIntegrator;
  /** The longest step. Default: the window. */
  readonly step?: number;
  /** Where the run ends, for a solver that chooses its effort by the number of steps. */
  readonly runEnd?: number;
  /** Default: `factorizingSolver`. */
  readonly solver?: () => SystemSolver;
  /** Whether that solver needs all ranks. */
  readonly collective?: boolean | ((model: DiscreteModel, unknowns: number) => boolean);
  /** For a model on a piece of a mesh. `coupleDomains` makes it. */
  readonly spread?: Spread;
  readonly nonlinear?: NonlinearSettings;
  /** Takes the place of both solvers. `coupleDomains` then makes the iterate one of the coupling's unknowns. */
  readonly sweeps?: LocalSweeps;
}

/** A step that was taken, or a steady state. It is plain data, so it can cross to another rank. */
export interface StepRecord extends Instant {
  /** An estimate of the step's local error, where the integrator gives one. */
  readonly error?: Float64Array;
  /** The step's last stage. The initial state has none. */
  readonly stage?: SolvedStage;
  /** What entered through the model's own boundaries, where no one stage tells the step's mean. */
  readonly flows?: Readonly<Record<string, number>>;
  /** The states of the models whose fields this one read. */
  readonly feeds: Readonly<Record<string, Instant>>;
}

/** A level, with all else that the next solve and the last step's fields depend on. A bare level starts afresh. */
export interface SavedModel extends TimeLevel {
  readonly memory?: Readonly<Record<string, unknown>> & { readonly last: StepRecord };
}

function checkPiece({ spread, integrator, sweeps }: ModelParticipantOptions, collective: boolean): void {
  if (integrator?.explicit) refusePiece(`The step limit of "${integrator.name}" is measured on the whole mesh.`);
  if (!spread || !collective || sweeps) refusePiece('One rank solves it alone.');
}

/** A discrete model as a participant. Ports are opened after it is made, by whatever joins it to others. */
export class ModelParticipant implements Participant {
  readonly ports: Record<string, Port> = Object.create(null) as Record<string, Port>;
  readonly complex: boolean;
  readonly floating: boolean;
  readonly collective: boolean;
  readonly divided: boolean;
  /** Whether its mesh is a piece. Its states, steps and solutions are then this rank's alone. */
  readonly inPieces: boolean;
  /** The free coefficients, on all ranks together. */
  readonly unknowns: number;
  readonly errorOrder?: number;
  readonly cost: number;
  readonly diameter: number;
  /** The steps of the window last solved, committed or not. Only the rank that solves has them. */
  steps: readonly StepRecord[];

  /** The state that it was made with. */
  readonly first: Instant & { readonly feeds: Record<string, Instant> };
  readonly reading: Reading = {
    now: () => this.feeds,
    as: (others, work) => {
      const { feeds } = this;
      this.feeds = others;
      try {
        return work();
      } finally {
        this.feeds = feeds;
      }
    },
  };
  private level: RememberingLevel;
  private pending?: TimeLevel;
  private system?: ClosedSystem;
  private readonly stages: StageSolver;
  private readonly spread: Spread;
  private readonly watch?: StabilityWatch;
  private readonly operators = new Map<string, SparseMatrix>();
  private readonly closures = new Map<string, Closure>();
  private readonly taps = new Map<string, StageTap>();
  private readonly ties: Int32Array[] = [];
  private feeds: Feeds = {};
  private feedChanges = 0;
  private sharesState = false;

  constructor(
    readonly name: string,
    readonly model: DiscreteModel,
    private readonly options: ModelParticipantOptions = {},
  ) {
    const { initial, integrator, solver = factorizingSolver, nonlinear = {}, collective = false } = options;
    this.spread = options.spread ?? unspread(model);
    this.unknowns = this.spread.unknowns;
    this.collective = typeof collective === 'function' ? collective(model, this.unknowns) : collective;
    this.divided = this.inPieces = model.mesh.piece !== undefined;
    if (this.inPieces) checkPiece(options, this.collective);
    if (integrator?.explicit?.part === 'all' && model.algebraic?.includes(1)) {
      throw new InputError('integrator-mismatch', {
        key: 'time.integrator',
        message: `"${integrator.name}" is explicit, and "${name}" has unknowns with no time derivative.`,
        hint: 'Use an implicit integrator, or imex.',
      });
    }
    if (
      model.wholeSteps &&
      integrator &&
      (integrator.order > 1 || integrator.explicit || integrator.samples[0].at < 1)
    ) {
      throw new InputError('integrator-mismatch', {
        key: 'time.integrator',
        message: `The discretization of "${name}" takes whole steps, and cannot take the stages of "${integrator.name}".`,
        hint: 'Use backward-euler.',
      });
    }
    const state = initial?.slice() ?? new Float64Array((model.complex ? 2 : 1) * model.size);
    model.hold(0, state);
    this.level = { time: 0, state };
    this.first = { ...this.level, feeds: {} };
    this.steps = [this.first];
    if (options.sweeps) checkSweeps(name, model, options.sweeps);
    this.stages = new StageSolver(model, solver, nonlinear, this.reading, this.spread, options.sweeps);
    if (integrator?.explicit) this.watch = new StabilityWatch(model, integrator, this.first, options.runEnd);
    this.complex = model.complex;
    this.floating = model.floating;
    this.errorOrder = integrator?.errorOrder;
    this.cost = model.size;
    const { min, max } = bounds(model.mesh);
    this.diameter = Math.hypot(...Array.from(max, (end, axis) => end - min[axis]));
  }

  get linear(): boolean {
    return this.model.linear;
  }

  /** The state last committed. */
  get current(): Instant {
    return this.level;
  }

  /** Linear solves so far, and matrices set up for them. */
  get counts(): { readonly solves: number; readonly setUps: number } {
    return this.stages.counts;
  }

  /** Opens a port whose trace is `operator` times the state. Without `port`, it has no space that a contact could use. */
  open(name: string, operator: SparseMatrix, port?: Port): void {
    this.operators.set(name, operator);
    if (port) this.ports[name] = port;
  }

  /** Lets an open port work with the equations of each stage. */
  tap(port: string, tap: StageTap): void {
    this.taps.set(port, tap);
  }

  /** Makes some free coefficients share one unknown, and sums their equations. False if any is tied already. */
  tie(coefficients: Int32Array): boolean {
    const tied = new Set(this.ties.flatMap((tie) => [...tie]));
    if (coefficients.some((coefficient) => tied.has(coefficient))) return false;
    this.ties.push(coefficients);
    this.system = undefined;
    this.stages.forget();
    return true;
  }

  /** Opens `STATE_PORT`. */
  shareState(): void {
    this.sharesState = true;
  }

  /** Takes another model's state at a port, and returns a view of it at the stage being solved. */
  read(port: string, initial: Instant): () => Instant {
    this.first.feeds[port] = initial;
    this.feeds = { ...this.feeds, [port]: initial };
    return () => this.feeds[port];
  }

  /** Shows it another state at such a port. */
  feed(port: string, instant: Instant): void {
    const { state } = this.feeds[port];
    const noise = 1e-13 * state.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    // A steady source that is solved again moves by rounding, which is not worth a new matrix.
    if (instant.state.some((value, i) => !(Math.abs(value - state[i]) <= noise))) this.feedChanges++;
    this.feeds = { ...this.feeds, [port]: instant };
  }

  /** The model beside a facet. It is taken at the first state, which every rank knows, so that all tune alike. */
  frozenModel(cell: number, side: number, shift: number): FrozenModel {
    return this.reading.as(this.first.feeds, () => this.model.frozenModel(this.first, cell, side, shift));
  }

  close(port: string, closure: Closure): void {
    this.closures.set(port, closure);
    this.system = undefined;
    this.stages.forget();
  }

  grid({ start, end, step: safe }: TimeWindow): TimeGrid {
    const { integrator, step = integrator?.explicit && safe } = this.options;
    if (!integrator) return { steps: [start, end], samples: [{ at: 1, weight: 1 }], order: 1 };
    return { steps: stepsIn(start, end, step ?? end - start), samples: integrator.samples, order: integrator.order };
  }

  check(window?: TimeWindow): void {
    if (!window) return;
    const { steps } = this.grid(window);
    this.model.wholeSteps?.check(steps[0], steps[1]);
  }

  stepLimit(): StepLimit | undefined {
    return this.watch?.limit;
  }

  responseKey(window?: TimeWindow): string | undefined {
    if (this.model.operatorDependencies.length > 0) return undefined;
    if (!window) return 'steady';
    // A multistep scheme responds differently until it has its history.
    const history = this.level.earlier?.map(({ time }) => (window.start - time).toPrecision(10));
    return [this.grid(window).steps.length, (window.end - window.start).toPrecision(10), history].join();
  }

  initial(): Record<string, PortData> {
    return this.outputsAt(this.level.state, {});
  }

  solve({ window, incoming, tolerance }: SolveRequest): ByPort<PortData> {
    const { model, level } = this;
    const { integrator } = this.options;
    const system = (this.system ??= this.closedSystem());
    const outgoing: Record<string, PortData[]> = Object.create(null) as Record<string, PortData[]>;
    let sample = 0;
    let last: SolvedStage | undefined;
    let step: StepInHand | undefined;
    const solveStage = (stage: Parameters<StageSolver['solve']>[1], u: Float64Array): void => {
      const data = Object.fromEntries(Object.entries(incoming).map(([port, values]) => [port, values[sample]]));
      this.takeFeeds(data, stage.time);
      if (this.options.sweeps) u.set(data[ITERATE_PORT]);
      const inHand = { stage, guess: u, feeds: this.feedChanges, tolerance };
      for (const [port, tap] of this.taps) if (tap.datum) data[port] = tap.datum(data[port], inHand);
      last = this.stages.solve(system, stage, u, { data, feeds: this.feedChanges, tolerance, step });
      for (const [port, out] of Object.entries(this.outputsAt(last.at.state, last.outputs))) {
        const flux = this.taps.get(port)?.flux?.(last, inHand);
        (outgoing[port] ??= []).push(flux ? { ...out, flux } : out);
      }
      sample++;
    };
    const record = ({ time, state, error }: TimeLevel): StepRecord => ({
      time,
      state,
      ...(error && { error }),
      stage: last,
      feeds: this.feeds,
    });

    if (!window || !integrator) {
      // The last solve is the best guess, and only a guess.
      const guess = { time: window?.end ?? level.time, state: (this.pending ?? level).state.slice() };
      solveStage(guess, guess.state);
      this.steps = [record((this.pending = guess))];
      return outgoing;
    }
    const evolution: Evolution = {
      algebraic: this.spread.together(() => this.algebraicNumbers()),
      solve: solveStage,
      hold: (time, u) => this.spread.writing(u, () => model.hold(time, u)),
    };
    let reached = level;
    this.steps = Array.from(this.grid(window).steps)
      .slice(1)
      .map((end) => {
        step = { from: reached, end, runEnd: this.options.runEnd, order: integrator.order };
        const before = { time: reached.time, state: reached.state };
        reached = { ...integrator.step(evolution, reached, end), before };
        this.watch?.judge(reached, end - before.time);
        return record(reached);
      });
    this.pending = reached;
    return outgoing;
  }

  localError(): LocalError | undefined {
    if (this.errorOrder === undefined) return undefined;
    const algebraic = this.algebraicNumbers();
    const largest = (of: 'state' | 'error'): number =>
      this.steps.reduce(
        (most, step) => step[of]?.reduce((m, x, i) => (algebraic?.[i] ? m : Math.max(m, Math.abs(x))), most) ?? most,
        0,
      );
    let [low, high] = [Infinity, -Infinity];
    for (const { state } of [this.level, ...this.steps]) {
      for (let i = 0; i < state.length; i++) {
        if (algebraic?.[i]) continue;
        low = Math.min(low, state[i]);
        high = Math.max(high, state[i]);
      }
    }
    return { quantity: this.model.fields[0].name, error: largest('error'), size: largest('state'), range: [low, high] };
  }

  commit(): void {
    this.level = this.pending ?? this.level;
  }

  save(): unknown {
    const memory = {
      last: this.steps[this.steps.length - 1],
      feeds: this.feeds,
      feedChanges: this.feedChanges,
      stages: this.stages.save(),
      watch: this.watch?.save(),
      taps: [...this.taps.values()].map((tap) => tap.save?.()),
      model: this.model.wholeSteps?.save?.(),
      ...(this.inPieces && { counts: this.counts, ownership: this.spread.ownership?.() }),
    };
    return { ...this.level, memory } satisfies SavedModel;
  }

  restore(saved: unknown): void {
    const { memory, ...level } = saved as SavedModel;
    [this.level, this.pending] = [level, undefined];
    if (!memory) return this.stages.forget();
    [this.steps, this.feeds, this.feedChanges] = [[memory.last], memory.feeds as Feeds, memory.feedChanges as number];
    this.stages.restore(memory.stages);
    this.watch?.restore(memory.watch);
    [...this.taps.values()].forEach((tap, k) => tap.restore?.((memory.taps as unknown[])[k]));
    this.model.wholeSteps?.restore?.(memory.model);
  }

  /** The levels and the last step move to the new pieces. The solvers start afresh. */
  regroup(pieces: readonly unknown[]): void {
    const saved = (pieces as Required<SavedModel>[]).map(({ memory: { last, counts, ownership }, ...level }) => ({
      data: { level, last, counts },
      ownership: ownership as Ownership,
    }));
    const { level, last, counts } = this.spread.regroup?.(saved) as (typeof saved)[number]['data'];
    this.restore(level);
    this.steps = [last];
    Object.assign(this.stages.counts, counts);
  }

  /** The fields at the end of a step. Their flows are the step's, from the equations of its last stage. */
  solutions({ time, state, stage, feeds, flows }: StepRecord = this.steps[this.steps.length - 1]): readonly Solution[] {
    for (const [port, instant] of Object.entries(feeds)) this.feed(port, instant);
    if (flows) {
      const ports = Object.fromEntries(Object.keys(stage?.outputs ?? {}).map((port) => [port, 0]));
      return this.model.solutions({ time, state }).map((one) => ({ ...one, flows: () => ({ ...flows, ...ports }) }));
    }
    const ofStage = stage && this.model.solutions(stage.at);
    return this.model
      .solutions({ time, state })
      .map((solution, f) => (ofStage ? { ...solution, flows: () => ofStage[f].flows() } : solution));
  }

  /** What its ports make of its model's equations, for a solver that takes them over. */
  equations(): {
    readonly system: ClosedSystem;
    readonly operators: ReadonlyMap<string, SparseMatrix>;
    readonly tapped: boolean;
    readonly integrator?: TimeIntegrator;
  } {
    const { operators, taps, options } = this;
    return {
      system: (this.system ??= this.closedSystem()),
      operators,
      tapped: taps.size > 0,
      integrator: options.integrator,
    };
  }

  /** Frees its factors. */
  dispose(): void {
    this.stages.dispose();
  }

  private closedSystem(): ClosedSystem {
    const closed = [...this.operators].flatMap(([name, operator]) => {
      const closure = this.closures.get(name);
      return closure ? [[name, { operator, closure }] as const] : [];
    });
    return new ClosedSystem(this.model, new Map(closed), this.ties);
  }

  private outputsAt(state: Float64Array, closed: Readonly<Record<string, PortData>>): Record<string, PortData> {
    const outputs = [...this.operators].map(([name, operator]): [string, PortData] => [
      name,
      Object.hasOwn(closed, name)
        ? closed[name]
        : { trace: multiply(this.complex ? toComplex(operator) : operator, state) },
    ]);
    if (this.options.sweeps) outputs.push([ITERATE_PORT, { trace: state }]);
    if (this.sharesState) outputs.push([STATE_PORT, { trace: state }]);
    return Object.fromEntries(outputs);
  }

  private takeFeeds(data: Readonly<Record<string, Float64Array>>, time: number): void {
    for (const port of Object.keys(this.feeds)) this.feed(port, { time, state: data[port] });
  }

  private algebraicNumbers(): Uint8Array | undefined {
    const { algebraic, complex } = this.model;
    return algebraic && complex ? new Uint8Array(2 * algebraic.length).map((_, i) => algebraic[i >> 1]) : algebraic;
  }
}
