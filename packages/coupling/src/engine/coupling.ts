import {
  InputError,
  isSolveError,
  SolveError,
  within,
  type Choice,
  type Communicator,
  type Progress,
  type SolveReport,
} from '@schwarzkit/core';
import type { InterfaceSolver } from '@schwarzkit/iteration';
import { collectively, singleRank } from '@schwarzkit/parallel';
import type { Participant, TimeWindow } from '../participants/participant.js';
import { converge } from './converge.js';
import { ClusterSolver } from './default-solver.js';
import { Exchange, initialOutputs, type Latest, type Past } from './exchange.js';
import { forecast, withSolution, type Differences } from './forecast.js';
import type { Link, LinkReport, OnOwners } from './link.js';
import { assignOwners, schedule, type Cluster } from './schedule.js';
import { commonOf, restoreParticipants, shareOf, type Share } from './shares.js';
import { requireSafeSteps, stepLimits } from './step-limits.js';
import { Sweep, type SweepOrder } from './sweep.js';
import { tightening, TIGHTEST } from './tighten.js';

export interface CouplingOptions {
  /** Makes the solver of each set of participants that iterate. By default it is chosen, and reported. */
  readonly solver?: () => InterfaceSolver;
  /** On the interface residual, relative to the window's interface data. Default: 1e-8. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  /** The participants that a sequential sweep solves first, in this order. Default: as few turns as there can be. */
  readonly order?: readonly string[];
  /** Default: one rank. */
  readonly communicator?: Communicator;
  readonly onProgress?: (progress: Progress) => void;
}

/** A window's iteration. Where several sets of participants iterate, their counts add up and the worst residual stands. */
export interface CouplingReport extends SolveReport {
  /** The mean factor by which an iteration reduced the residual, acceleration included. */
  readonly observedContraction?: number;
  /** The same for each set of participants that iterated. */
  readonly contractions?: readonly { readonly participants: readonly string[]; readonly rate: number }[];
}

/** What every rank remembers alike. */
interface Common {
  readonly latest: Record<string, ReturnType<typeof initialOutputs>>;
  readonly past: Record<string, NonNullable<ReturnType<Past['get']>>>;
  readonly cold: boolean;
  readonly trend: Coupling['trend'];
  readonly prepared: Coupling['prepared'];
  readonly links: readonly unknown[];
  readonly solvers: readonly unknown[];
}

/** Participants solve this much more accurately than the iteration between them. */
const INNER_MARGIN = 1e-3;

/** Participants and their links, solved a window at a time. Every rank makes the same calls. */
export class Coupling {
  readonly communicator: Communicator;
  private readonly clusters: readonly Cluster[];
  private readonly owners: ReadonlyMap<string, number>;
  private readonly solvers = new Map<Cluster, ClusterSolver>();
  private latest: Latest;
  /** Whether nothing has been committed yet. */
  private cold = true;
  private past: Past = new Map();
  /** By cluster: the trend of the last committed windows that had this timing, and the data last solved for. */
  private trend: { timing?: string; differences: readonly Differences[] } = { differences: [] };
  private solutions: (Float64Array | undefined)[] = [];
  private exchange?: Exchange;
  /** The window that the links were tuned on. It serves all others of its timing. */
  private prepared?: { readonly timing: string; readonly window?: TimeWindow };

  constructor(
    readonly participants: readonly Participant[],
    readonly links: readonly Link[],
    private readonly options: CouplingOptions = {},
  ) {
    this.communicator = options.communicator ?? singleRank();
    this.clusters = schedule(participants, links, options.order);
    this.owners = assignOwners(this.clusters, this.communicator.size);
    this.latest = new Map(participants.map((one) => [one.name, initialOutputs(one)]));
  }

  /** The rank that holds a participant's solution. Of a collective one, all do. */
  ownerOf(participant: string): number {
    return this.owners.get(participant) ?? 0;
  }

  /** The sets of participants that solve at the same time, and so can gain from ranks of their own. */
  turns(): (readonly Participant[])[] {
    return this.clusters.flatMap((cluster) =>
      this.solverOf(cluster).current?.sweep === 'parallel' ? [cluster.participants] : cluster.colours,
    );
  }

  /** Throws an InputError for what `solve` would refuse, short of solving anything. */
  check(window?: TimeWindow): void {
    if (window) requireSafeSteps(this.participants, stepLimits(this.participants, this.links), window);
    const exchange = this.begin(window);
    for (const cluster of this.clusters) this.setUp(cluster, exchange);
    for (const one of this.participants) within({ key: `domains.${one.name}` }, () => one.check?.(window));
  }

  /**
   * Solves a window, or the steady state, from what was last committed. On failure it throws a SolveError, and the
   * participants hold the best iterate.
   */
  solve(window?: TimeWindow): CouplingReport {
    const { tolerance = 1e-8, maxIterations, onProgress } = this.options;
    const onIteration = (iteration: number, residual: number): void =>
      onProgress?.({ stage: 'coupling', iteration, residual });
    const exchange = this.refreshed(window);
    const reports: { cluster: Cluster; report: SolveReport }[] = [];
    this.solutions = [];
    for (const [c, cluster] of this.clusters.entries()) {
      const { sweep, solver, choices } = this.setUp(cluster, exchange);
      try {
        if (!solver) sweep.apply(sweep.start, sweep.start);
        else {
          // A fixed number of sweeps is a scheme of its own, whose stability rests on its first guess.
          if (!solver.fixedCount) sweep.start = forecast(this.differencesOf(c)) ?? sweep.start;
          const report = tightening(cluster, exchange, sweep, () =>
            converge(sweep, solver, { tolerance, maxIterations, onIteration }, this.cold),
          );
          if (window && !solver.fixedCount) this.solutions[c] = sweep.visited;
          reports.push({ cluster, report: { ...report, choices: [...choices, ...report.choices] } });
        }
      } catch (error) {
        throw located(error, cluster, window, sweep);
      }
    }
    for (const link of this.links) link.vet?.(window, this.onOwners);
    return combined(reports);
  }

  /** Accepts the window last solved. */
  commit(): void {
    for (const participant of this.owned()) participant.commit?.();
    this.latest = this.exchange?.latest() ?? this.latest;
    this.cold = false;
    this.past = this.exchange?.nextPast() ?? this.past;
    const differences = Array.from(this.solutions, (x, c) => (x ? withSolution(this.differencesOf(c), x) : []));
    this.trend = { timing: this.prepared?.timing, differences };
    this.solutions = [];
  }

  /** What each link has to say of the window last solved. */
  linkReports(): Record<string, LinkReport> {
    const exchange = this.exchange ?? this.begin(undefined);
    const meanAt = exchange.meanAt.bind(exchange);
    return Object.fromEntries(this.links.flatMap((link) => (link.report ? [[link.name, link.report(meanAt)]] : [])));
  }

  /** One sweep over all participants as a map, to study or to iterate by hand. Applying it solves them. */
  sweep(order: SweepOrder = 'sequential', window?: TimeWindow): Sweep {
    const colours = this.clusters.flatMap((cluster) => cluster.colours);
    return new Sweep({ participants: this.participants, colours }, this.links, this.refreshed(window), order);
  }

  /**
   * Collective. This rank's share of all that was committed, as plain data. Call it between a commit and the next solve,
   * which may overwrite its arrays.
   */
  save(): unknown {
    return shareOf<Common>(this, () => ({
      latest: Object.fromEntries(this.latest),
      past: Object.fromEntries(this.past),
      cold: this.cold,
      trend: this.trend,
      prepared: this.prepared,
      links: this.links.map((link) => link.save?.()),
      solvers: this.clusters.map((cluster) => this.solverOf(cluster).save()),
    }));
  }

  /**
   * Collective. Each rank passes its own share, and later solves give the bits that they would have given. The shares of
   * another number of ranks may be dealt out in any way that gives rank 0 the first.
   */
  restore(...saved: unknown[]): void {
    const shares = saved as Share<Common>[];
    const { ranks, latest, past, cold, trend, prepared, links, solvers } = commonOf(this, shares);
    this.latest = new Map(Object.entries(latest));
    this.past = new Map(Object.entries(past));
    [this.cold, this.trend, this.prepared] = [cold, trend, undefined];
    if (prepared) this.begin(prepared.window);
    this.exchange = undefined;
    // A link that closes a port makes the participant forget its matrices, so the links come first.
    this.links.forEach((link, l) => link.restore?.(links[l]));
    restoreParticipants(this, shares, ranks);
    this.clusters.forEach((cluster, c) => this.solverOf(cluster).restore(solvers[c]));
  }

  /** Frees what the links and the participants hold. Their solutions remain. */
  dispose(): void {
    for (const part of [...this.links, ...this.participants]) part.dispose?.();
  }

  /** The participants that this rank solves, alone or with all others. */
  owned(): Participant[] {
    return this.participants.filter((one) => one.collective || this.ownerOf(one.name) === this.communicator.rank);
  }

  private begin(window: TimeWindow | undefined): Exchange {
    const { communicator, owners } = this;
    const tolerance = Math.max(INNER_MARGIN * (this.options.tolerance ?? 1e-8), TIGHTEST);
    const exchange = new Exchange(this.participants, window, this.latest, this.past, {
      communicator,
      owners,
      tolerance,
    });
    const counts = [...exchange.grids.values()].map((grid) => grid?.steps.length);
    const timing = window ? [(window.end - window.start).toPrecision(10), ...counts].join() : 'steady';
    if (timing !== this.prepared?.timing) {
      for (const link of this.links) link.prepare?.((name) => exchange.grids.get(name));
      this.prepared = { timing, window };
    }
    return (this.exchange = exchange);
  }

  /** Collective. */
  private refreshed(window: TimeWindow | undefined): Exchange {
    const exchange = this.begin(window);
    for (const link of this.links) link.refresh?.(window, this.onOwners);
    return exchange;
  }

  private readonly onOwners: OnOwners = (names, work) => {
    const { communicator } = this;
    const own = collectively(communicator, () =>
      names.flatMap((name, k) => (this.ownerOf(name) === communicator.rank ? [{ k, result: work(k) }] : [])),
    );
    const all = communicator.size === 1 ? own : communicator.allGather(own).flat();
    return all.sort((a, b) => a.k - b.k).map(({ result }) => result);
  };

  private differencesOf(cluster: number): Differences {
    return (this.trend.timing === this.prepared?.timing && this.trend.differences[cluster]) || [];
  }

  private solverOf(cluster: Cluster): ClusterSolver {
    const solver = this.solvers.get(cluster) ?? new ClusterSolver(cluster, this.options.solver);
    this.solvers.set(cluster, solver);
    return solver;
  }

  private setUp(cluster: Cluster, exchange: Exchange): { sweep: Sweep; solver?: InterfaceSolver; choices: Choice[] } {
    const solver = this.solverOf(cluster).for(this.links, exchange);
    const sweep = new Sweep(cluster, this.links, exchange, solver.sweep ?? 'sequential');
    if (sweep.size === 0) return { sweep, choices: [] };
    const names = namesOf(cluster);
    const isFixed = ({ fixesLevel, channels }: Link): boolean =>
      fixesLevel === true && cluster.participants.some(({ name }) => name === channels[0].to);
    if (!exchange.window && cluster.participants.every(({ floating }) => floating) && !this.links.some(isFixed)) {
      throw new InputError('level-not-fixed', {
        message: `Nothing fixes the level in ${names}: with only fluxes given, the steady problem is singular.`,
        hint: 'Hold a value on a boundary of one of them, or add a Robin (convection) condition or a reaction.',
      });
    }
    if (solver.needsAffine && !sweep.affine) {
      throw new InputError('not-linear', {
        key: 'coupling.method',
        message: `"${solver.name}" needs a linear problem, and that of ${names} is not.`,
        hint: 'Use iqn-ils, or leave the method at auto.',
      });
    }
    const why = `the problem of ${names} ${this.solverOf(cluster).chosen?.why}`;
    return {
      sweep,
      solver,
      choices: this.options.solver ? [] : [{ what: 'coupling.method', value: solver.name, why }],
    };
  }
}

function namesOf({ participants }: Cluster): string {
  const names = participants.map(({ name }) => `"${name}"`);
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** Adds where and when to a failed solve. A participant's own failure already has its name. */
function located(error: unknown, cluster: Cluster, window: TimeWindow | undefined, sweep: Sweep): unknown {
  if (!isSolveError(error) || error.code === 'cancelled') return error;
  const when = window ? `From t = ${+window.start.toPrecision(8)} to ${+window.end.toPrecision(8)}: ` : '';
  const where = error.message.startsWith('Domain "')
    ? ''
    : `Coupling ${namesOf(cluster)}, worst on "${sweep.restless()}": `;
  return new SolveError(error.code, when + where + error.message, { report: error.report, cause: error });
}

const meanRate = ({ residual, history, iterations }: SolveReport): number =>
  (residual / history[0]) ** (1 / iterations);

function combined(solved: readonly { cluster: Cluster; report: SolveReport }[]): CouplingReport {
  const reports = solved.map(({ report }) => report);
  const none: SolveReport = {
    method: 'none',
    converged: true,
    reason: 'tolerance',
    iterations: 0,
    residual: 0,
    history: [],
    choices: [],
  };
  const worst = reports.reduce((a, b) => (b.residual >= a.residual ? b : a), none);
  const contractions = solved
    .filter(({ report }) => report.iterations > 0)
    .map(({ cluster, report }) => ({
      participants: cluster.participants.map(({ name }) => name),
      rate: meanRate(report),
    }));
  return {
    ...worst,
    iterations: reports.reduce((sum, { iterations }) => sum + iterations, 0),
    choices: reports.flatMap(({ choices }) => choices),
    ...(worst.iterations > 0 && { observedContraction: meanRate(worst) }),
    ...(contractions.length > 0 && { contractions }),
  };
}
