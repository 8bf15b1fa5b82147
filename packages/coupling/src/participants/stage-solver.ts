import { SolveError, type DiscreteModel, type Evaluation, type Instant, type SolveReport } from '@schwarzkit/core';
import { solveNonlinear } from '@schwarzkit/iteration';
import type { Stage } from '@schwarzkit/time-integrators';
import type { ClosedSystem } from './closed-system.js';
import { sweepWeights, type LocalSweeps } from './local-sweeps.js';
import type { PortData } from './participant.js';
import type { Spread } from './spread.js';
import { timeStepOf, type StepInHand } from './step-in-hand.js';
import type { SystemSolver } from './system-solver.js';

/** How a model that depends on its own solution is solved. */
export interface NonlinearSettings {
  readonly method?: 'auto' | 'newton' | 'picard';
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly onIteration?: (iteration: number, correction: number) => void;
  /** Told of each solve that converged. */
  readonly onSolved?: (report: SolveReport) => void;
}

/** A solved stage, with all that its flows are computed from. */
export interface SolvedStage {
  /** Its `load` is the ports', less the terms that the stage took as known. */
  readonly at: Evaluation & { readonly load: Float64Array };
  readonly outputs: Readonly<Record<string, PortData>>;
}

/** The states of the other models whose fields a model reads, by port. */
export type Feeds = Readonly<Record<string, Instant>>;

/** Tells the feeds that a model sees, and shows it others for the length of some work. */
export interface Reading {
  now(): Feeds;
  as<T>(feeds: Feeds, work: () => T): T;
}

/** What a matrix was made from. It outlives many steps, so the state at hand would give another. */
interface Recipe {
  readonly at: Evaluation;
  readonly method: 'newton' | 'picard';
  readonly feeds: Feeds;
}

/** A solver that is set up for one matrix. */
interface Prepared {
  readonly solver: SystemSolver;
  shift: number;
  part: Evaluation['part'];
  /** What else the matrix depended on. Undefined while it has none. */
  circumstances?: string;
  recipe?: Recipe;
  /** Of a restored solver that has yet to be given its matrix: what it had saved. */
  asleep?: { readonly memory: unknown };
}

/** Factors are not saved: they are made again from their recipes. */
interface Saved {
  readonly counts: StageSolver['counts'];
  readonly weights: StageSolver['weights'];
  readonly prepared: readonly (Omit<Prepared, 'solver' | 'asleep'> & { readonly memory: unknown })[];
}

/** A scheme's stages have at most this many different matrices. */
const KEPT = 3;
/** Steps that differ by rounding share a matrix. */
const SAME_SHIFT = 1e-11;

/** Solves a steady state, or one stage of a time step, and keeps each matrix for as long as it holds. */
export class StageSolver {
  /** Linear solves, and matrices set up for them. */
  readonly counts = { solves: 0, setUps: 0 };
  private readonly prepared: Prepared[] = [];
  private weights?: { readonly key: string; readonly values: Float64Array };

  constructor(
    private readonly model: DiscreteModel,
    private readonly newSolver: () => SystemSolver,
    private readonly nonlinear: NonlinearSettings,
    private readonly reading: Reading,
    private readonly spread: Spread,
    private readonly sweeps?: LocalSweeps,
  ) {}

  /** To be called when a closure has changed. */
  forget(): void {
    this.weights = undefined;
    for (const entry of this.prepared) entry.circumstances = undefined;
  }

  save(): unknown {
    const prepared = this.prepared.map(({ solver, shift, part, circumstances, recipe, asleep }) => ({
      ...{ shift, part, circumstances, recipe },
      memory: asleep ? asleep.memory : solver.save?.(),
    }));
    return { counts: { ...this.counts }, weights: this.weights, prepared } satisfies Saved;
  }

  restore(saved: unknown): void {
    const { counts, weights, prepared } = saved as Saved;
    this.dispose();
    Object.assign(this.counts, counts);
    this.weights = weights;
    for (const { memory, ...entry } of prepared)
      this.prepared.push({ ...entry, solver: this.newSolver(), asleep: { memory } });
  }

  dispose(): void {
    for (const { solver } of this.prepared.splice(0)) solver.dispose();
  }

  /** Overwrites the guess `u`. `feeds` changes whenever a field that the model reads does. */
  solve(
    system: ClosedSystem,
    stage: Stage | { readonly time: number },
    u: Float64Array,
    request: {
      readonly data: Readonly<Record<string, Float64Array>>;
      feeds: number;
      tolerance: number;
      step?: StepInHand;
    },
  ): SolvedStage {
    const { model, spread } = this;
    const { data, feeds, tolerance } = request;
    const timed = 'tau' in stage ? stage : undefined;
    const at = (state: Float64Array): Evaluation => ({
      time: stage.time,
      state,
      ...(timed && { part: timed.implicit, blend: timed.blend, rate: slope(state, timed) }),
      ...(timed && model.wholeSteps && { from: { time: stage.time - timed.tau, state: timed.base } }),
    });
    const known = timed?.known.length ? spread.together(() => this.knownTerms(timed)) : undefined;
    const ownResidual = (state: Float64Array): Float64Array => {
      const out = new Float64Array(u.length);
      spread.writing(out, () => {
        model.residual(at(state), out);
        if (known) addTo(out, known, 1);
      });
      return out;
    };
    const residualAt = (state: Float64Array): Float64Array => {
      const out = ownResidual(state);
      system.subtractLoads(data, state, out);
      return out;
    };
    const circumstances = model.operatorDependencies.map((name) => (name === 't' ? stage.time : feeds)).join();
    const correction = (
      state: Float64Array,
      r: Float64Array,
      method: 'newton' | 'picard',
      fresh: boolean,
    ): Float64Array => {
      const entry = this.entryFor(timed ? 1 / timed.tau : 0, timed?.implicit);
      const stale = entry.circumstances === undefined || (model.linear && entry.circumstances !== circumstances);
      if (fresh || stale) {
        entry.circumstances = undefined;
        this.prepare(entry, system, { at: at(state.slice()), method, feeds: this.reading.now() });
        entry.circumstances = circumstances;
        this.counts.setUps++;
      } else if (entry.asleep) this.wake(entry, system);
      const rhs = spread.together(() => negated(system.restrict(r)));
      this.counts.solves++;
      const step = model.linear && timed && request.step ? timeStepOf(request.step, timed, state, system) : undefined;
      return system.extend(entry.solver.solve(rhs, tolerance, step));
    };

    spread.writing(u, () => holdAt(model, stage, u));
    system.prescribe(data, u);
    if (this.sweeps) {
      const shift = timed ? 1 / timed.tau : 0;
      const key = [shift.toPrecision(10), timed?.implicit, circumstances].join();
      if (!model.linear || this.weights?.key !== key)
        this.weights = { key, values: sweepWeights(model, system, at(u), shift, this.sweeps) };
      const { values } = this.weights;
      for (let left = this.sweeps.count ?? 1; left > 0; left--, this.counts.solves++)
        addTo(u, system.extend(negated(system.restrict(residualAt(u))).map((r, k) => values[k] * r)), 1);
    } else if (model.linear) addTo(u, correction(u, residualAt(u), 'newton', false), 1);
    else {
      const residual = (state: Float64Array, out: Float64Array): void => out.set(system.condense(residualAt(state)));
      const settings = { ...this.nonlinear, tolerance: this.nonlinear.tolerance ?? Math.min(tolerance, 1e-10) };
      const report = solveNonlinear({ residual, correction, metric: spread.metric }, u, settings);
      settings.onSolved?.(report);
    }
    const state = u.slice();
    const residual = system.prescribes ? residualAt(state) : undefined;
    const [outputs, load] = system.outputs(data, state, residual, () => ownResidual(state), !!this.sweeps);
    if (known) addTo(load, known, -1);
    return { at: { ...at(state), load }, outputs };
  }

  private prepare(entry: Prepared, system: ClosedSystem, recipe: Recipe): void {
    [entry.recipe, entry.asleep] = [recipe, undefined];
    const matrix = this.spread.together(() =>
      system.matrixOf(this.model.linearize(recipe.at, entry.shift, recipe.method)),
    );
    entry.solver.prepare(matrix);
  }

  private wake(entry: Prepared, system: ClosedSystem): void {
    const [recipe, memory] = [entry.recipe as Recipe, entry.asleep?.memory];
    this.reading.as(recipe.feeds, () => {
      this.prepare(entry, system, recipe);
      entry.solver.restore?.(memory);
    });
  }

  private knownTerms({ known, base }: Stage): Float64Array {
    const sum = new Float64Array(base.length);
    const term = new Float64Array(base.length);
    for (const { weight, ...at } of known) {
      this.model.residual(at, term);
      addTo(sum, term, weight);
    }
    return sum;
  }

  private entryFor(shift: number, part: Evaluation['part']): Prepared {
    const { prepared } = this;
    const found = prepared.findIndex((one) => one.part === part && Math.abs(one.shift - shift) <= SAME_SHIFT * shift);
    // Only explicit stages take turns with their matrices. Any other new one outdates the old.
    const room = part === 'none' && prepared.length < KEPT;
    const entry = (found >= 0 ? prepared.splice(found, 1)[0] : room ? undefined : prepared.shift()) ?? {
      solver: this.newSolver(),
      shift,
      part,
    };
    if (found < 0) Object.assign(entry, { shift, part, circumstances: undefined });
    prepared.push(entry);
    return entry;
  }
}

/** Overwrites the held coefficients with their values in a stage. */
export function holdAt(model: DiscreteModel, stage: Pick<Stage, 'time' | 'blend'>, u: Float64Array): void {
  if (model.free.length === model.size) return;
  if (!stage.blend) return model.hold(stage.time, u);
  // Summing differences leaves the free numbers exactly as they were.
  const before = u.slice();
  for (const { time, weight } of stage.blend) {
    const held = before.slice();
    model.hold(time, held);
    for (let i = 0; i < u.length; i++) u[i] += weight * (held[i] - before[i]);
  }
}

function slope(state: Float64Array, { base, tau }: Stage): Float64Array {
  const rate = new Float64Array(state.length);
  for (let i = 0; i < rate.length; i++) rate[i] = (state[i] - base[i]) / tau;
  return rate;
}

function addTo(sum: Float64Array, term: Float64Array, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * term[i];
}

/** Turns a residual into a right-hand side, in place. */
function negated(r: Float64Array): Float64Array {
  for (let i = 0; i < r.length; i++) {
    if (!Number.isFinite((r[i] = -r[i]))) throw new SolveError('not-finite', 'The solution has blown up.');
  }
  return r;
}
