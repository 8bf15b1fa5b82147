import type { Choice, DiscreteModel, Registry, SolveReport } from '@schwarzkit/core';
import { factorizingSolver, type ModelParticipantOptions, type SystemSolver } from '@schwarzkit/coupling';
import type { Case, Domain } from '../case/case.js';
import { isDomainKey, renaming } from '../run/places.js';
import type { SolveSummary } from '../run/summary.js';
import { methodFor } from '../solver/resolve.js';
import { reusedSolver } from '../solver/reused-solver.js';
import { DEFAULT_TOLERANCE } from '../solver/round-off.js';
import { nameOf } from '../solver/settings.js';
import type { SystemSolution } from '../solver/solve-system.js';
import { separatorOn } from '../solver/subject.js';
import type { Surroundings } from './assemble.js';
import { toleranceOf } from './verdict.js';

/** The sweeps that a window of a coupled problem typically takes. */
const SWEEPS = 12;
/** An iterative solve takes as long, for each unknown, as this many operations of a factorization. */
const ITERATING = 1e4;
/** Up to this many unknowns a domain is factorized in any case, and beyond the other its factors crowd one rank. */
const [SMALL, LARGE] = [10_000, 400_000];
/** The widest separator whose factors are affordable. */
const WIDEST = 4000;

/** About how many times a domain is solved in a run. */
export function expectedSolves({ interfaces, time }: Case, name: string): number {
  const step = time && (time.stepping.get(name)?.step ?? (time.tolerance ? time.end / 100 : time.window));
  const sweeps = interfaces.some(({ between }) => between.includes(name)) ? SWEEPS : 1;
  return sweeps * Math.ceil(time && step ? time.end / step : 1);
}

/** Many solves' reports as one: the counts add up, and the worst residual stands, or the last where none was tested. */
function tally(sum: SolveReport | undefined, next: SolveReport): SolveReport {
  if (!sum) return next;
  const residual = next.reason === 'stopped' ? next.residual : Math.max(sum.residual, next.residual);
  return { ...next, iterations: sum.iterations + next.iterations, residual };
}

/** How one domain of a coupled, transient or nonlinear case solves its systems, and the account of it. */
export class DomainSolver {
  /** The subdomain of each cell. */
  partOf?: Int32Array;
  private subdomains = 1;
  private collective = false;
  /** Why the domain is factorized, where the settings leave the choice here. */
  private factorized?: Choice;
  private linear?: SolveReport;
  private nonlinear?: SolveReport;
  private readonly seconds = { assemble: 0, setup: 0, solve: 0 };

  constructor(
    private readonly given: Case,
    private readonly domain: Domain,
    private readonly registry: Registry,
    private readonly surroundings: Surroundings,
  ) {}

  get participantOptions(): Pick<ModelParticipantOptions, 'solver' | 'collective' | 'nonlinear' | 'runEnd' | 'sweeps'> {
    const { name: domain } = this.domain;
    return {
      solver: () => this.timed(this.newSolver()),
      sweeps: this.sweeps,
      runEnd: this.given.time?.end,
      collective: (model, unknowns) => this.decide(model, unknowns),
      nonlinear: {
        ...this.given.nonlinear,
        onIteration: (iteration, residual) => {
          if (!this.given.time) this.surroundings.onProgress?.({ stage: 'nonlinear', domain, iteration, residual });
        },
        onSolved: (report) => (this.nonlinear = tally(this.nonlinear, report)),
      },
    };
  }

  get sweeps(): ModelParticipantOptions['sweeps'] {
    const method = methodFor(this.registry, this.domain.solver.settings.method);
    return 'attempts' in method ? undefined : method.sweeps;
  }

  /** All its solves so far. A nonlinear domain's iterations and residual are those of its nonlinear iteration. */
  summary(unknowns: number, counts: { solves: number; setUps: number }): SolveSummary {
    const { linear, nonlinear, factorized, subdomains, seconds } = this;
    const { iterations = 0, residual = 0, history = [] } = nonlinear ?? linear ?? {};
    const method =
      [nonlinear?.method, factorized ? 'direct' : (linear?.method ?? this.sweeps?.smoother)]
        .filter(Boolean)
        .join(' + ') || 'none';
    const choices = factorized ? [factorized] : (linear?.choices ?? []);
    const linearSolves = { count: counts.solves, matrices: counts.setUps, iterations: linear?.iterations ?? 0 };
    const short = residual > (toleranceOf(this.given, this.domain, nonlinear !== undefined) ?? DEFAULT_TOLERANCE);
    // Any other failure was thrown.
    const reason = linear?.reason === 'stopped' ? 'stopped' : short ? 'round-off' : 'tolerance';
    const outcome = { converged: reason === 'tolerance', reason, method, iterations, residual, history } as const;
    return { ...outcome, unknowns, subdomains, choices, seconds, linearSolves };
  }

  save(): unknown {
    const { linear, nonlinear, subdomains, partOf } = this;
    return { linear, nonlinear, subdomains, partOf };
  }

  restore(saved: unknown): void {
    const account = saved as { linear?: SolveReport; nonlinear?: SolveReport; subdomains: number; partOf?: Int32Array };
    ({ linear: this.linear, nonlinear: this.nonlinear, subdomains: this.subdomains } = account);
    // The account is rank 0's, and a piece knows its own parts.
    this.partOf = account.partOf && (this.domain.mesh.piece?.parts ?? account.partOf);
  }

  /**
   * Whether all ranks solve the domain together. The method does not depend on how many there are, so neither do the
   * answers. Pieces share even a factorization, unless other domains could have theirs on other ranks meanwhile.
   */
  private decide(model: DiscreteModel, unknowns: number): boolean {
    const { method: setting = 'auto', tolerance: _, maxIterations: __, ...steering } = this.domain.solver.settings;
    const method = methodFor(this.registry, setting);
    const shared =
      !!model.mesh.piece && !this.given.interfaces.some(({ between }) => between.includes(this.domain.name));
    if (!('attempts' in method)) return (this.collective = shared || method.uses.includes('maxIterations'));
    const open = nameOf(setting) === 'auto' && Object.values(steering).every((value) => value === 'auto');
    const why = open ? this.reasonToFactorize(model, unknowns) : undefined;
    if (why) this.factorized = { what: 'method', value: 'direct', why };
    return (this.collective = shared || !why);
  }

  private reasonToFactorize(model: DiscreteModel, size: number): string | undefined {
    if (size <= SMALL) return `${size} unknowns are few enough to factorize`;
    const separator = separatorOn(model.mesh, size, Math.max(1, model.traceDegree), this.surroundings.communicator);
    if (separator > WIDEST) return undefined;
    if (model.complex || model.fields.length > 1)
      return 'the system is not positive definite, and its factors are affordable';
    const lasting = model.linear && model.operatorDependencies.length === 0;
    const solves = lasting ? expectedSolves(this.given, this.domain.name) : 1;
    const repaid = size <= (solves > 10 * SWEEPS ? 3 : 1) * LARGE && 10 * separator ** 3 <= ITERATING * size * solves;
    if (!repaid) return undefined;
    return solves > 1
      ? `about ${solves} solves repay one factorization`
      : 'its factors cost less than an iterative solve';
  }

  private newSolver(): SystemSolver {
    const { name, solver } = this.domain;
    const { communicator, onProgress } = this.surroundings;
    const onSolved = (report: SolveReport, layout?: Pick<SystemSolution, 'subdomains' | 'partOf'>): void => {
      this.linear = tally(this.linear, report);
      if (layout) [this.subdomains, this.partOf] = [layout.subdomains, layout.partOf];
    };
    if (this.factorized && !this.collective) return factorizingSolver(onSolved);
    if (this.factorized) {
      return reusedSolver(
        { method: 'direct' },
        { registry: this.registry, communicator, tolerance: (asked) => asked, onSolved },
      );
    }
    const wished = solver.settings.tolerance ?? DEFAULT_TOLERANCE;
    const alone = this.given.domains.length === 1;
    return reusedSolver(solver.settings, {
      registry: this.registry,
      communicator: this.collective ? communicator : undefined,
      tolerance: (asked) => (alone ? wished : Math.min(wished, asked)),
      onWarning: (warning) => onProgress?.({ stage: 'setup', domain: name, warning: `Domain "${name}": ${warning}` }),
      onSolved,
    });
  }

  private timed(solver: SystemSolver): SystemSolver {
    const timing = <T>(stage: 'setup' | 'solve', work: () => T): T => {
      const began = performance.now();
      try {
        return renaming((key) => (isDomainKey(key) ? key : `solver.${key}`), work);
      } finally {
        this.seconds[stage] += (performance.now() - began) / 1000;
      }
    };
    return {
      prepare: (system) => timing('setup', () => solver.prepare(system)),
      solve: (...given) => timing('solve', () => solver.solve(...given)),
      save: () => solver.save?.(),
      restore: (saved) => timing('setup', () => solver.restore?.(saved)),
      dispose: () => solver.dispose(),
    };
  }
}
