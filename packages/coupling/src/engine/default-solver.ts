import {
  interfaceGmres,
  iqnIls,
  probeAndFactorize,
  relaxedIteration,
  type InterfaceSolver,
} from '@schwarzkit/iteration';
import type { Exchange } from './exchange.js';
import type { Link } from './link.js';
import { isAffine, type Cluster } from './schedule.js';

/** Probing takes about a sweep for each number that one participant receives. Up to this many, it pays at once. */
const FEW_PROBES = 8;

/** The solvers that may be chosen, by their own names. */
const DEFAULTS = {
  gmres: interfaceGmres,
  'iqn-ils': iqnIls,
  direct: probeAndFactorize,
  'gauss-seidel': relaxedIteration,
};

/** A default solver, what of its problem calls for it, and whether it was chosen for windows. */
interface Chosen {
  readonly name: keyof typeof DEFAULTS;
  readonly why: string;
  readonly timed: boolean;
}

function mostReceived({ participants }: Cluster, links: readonly Link[], exchange: Exchange): number {
  const received = new Map(participants.map(({ name }) => [name, 0]));
  for (const channel of links.flatMap(({ channels }) => channels)) {
    const before = received.get(channel.to);
    if (before === undefined) continue;
    const data = exchange.datum(channel);
    received.set(channel.to, before + data.length * data[0].length);
  }
  return Math.max(...participants.map(({ name, complex }) => (received.get(name) ?? 0) / (complex ? 2 : 1)));
}

/** The solver for a cluster, and why. Over many windows, one that remembers beats one that starts afresh. */
function defaultSolver(cluster: Cluster, links: readonly Link[], exchange: Exchange): Omit<Chosen, 'timed'> {
  if (!exchange.window) {
    const affine = isAffine(cluster, links);
    return affine ? { name: 'gmres', why: 'is linear' } : { name: 'iqn-ils', why: 'is not known to be linear' };
  }
  const names = cluster.participants.map(({ name }) => name);
  if (links.some(({ carriesFronts, channels }) => carriesFronts && channels.some(({ to }) => names.includes(to)))) {
    return { name: 'gauss-seidel', why: 'carries fronts, which plain sweeps follow best' };
  }
  return mostReceived(cluster, links, exchange) <= FEW_PROBES
    ? { name: 'direct', why: 'has few enough interface data to probe' }
    : { name: 'iqn-ils', why: 'returns in every window, so what one teaches serves the next' };
}

/** The interface solver of one cluster: the one given, or else a default that is chosen when it is first needed. */
export class ClusterSolver {
  chosen?: Chosen;
  private solver?: InterfaceSolver;

  constructor(
    private readonly cluster: Cluster,
    private readonly given?: () => InterfaceSolver,
  ) {}

  /** Undefined while a default is yet to be chosen. */
  get current(): InterfaceSolver | undefined {
    return (this.solver ??= this.given?.() ?? (this.chosen && DEFAULTS[this.chosen.name]()));
  }

  /** The solver for a window, or for the steady state. */
  for(links: readonly Link[], exchange: Exchange): InterfaceSolver {
    const timed = exchange.window !== undefined;
    if (this.chosen?.timed !== timed) this.choose(() => ({ ...defaultSolver(this.cluster, links, exchange), timed }));
    return this.current as InterfaceSolver;
  }

  save(): unknown {
    return { chosen: this.chosen, memory: this.solver?.save?.() };
  }

  restore(saved: unknown): void {
    const { chosen, memory } = saved as { chosen?: Chosen; memory?: unknown };
    this.choose(() => chosen);
    if (memory !== undefined) this.current?.restore?.(memory);
  }

  private choose(choice: () => Chosen | undefined): void {
    if (!this.given) [this.chosen, this.solver] = [choice(), undefined];
  }
}
