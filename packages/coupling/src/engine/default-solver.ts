import { interfaceGmres, iqnIls, probeAndFactorize, type InterfaceSolver } from '@schwarzkit/iteration';
import type { Exchange } from './exchange.js';
import type { Link } from './link.js';
import { isAffine, type Cluster } from './schedule.js';

/** Probing takes about a sweep for each number that one participant receives. Up to this many, it pays at once. */
const FEW_PROBES = 8;

/** The solvers that may be chosen, by their own names. */
export const DEFAULT_SOLVERS: Readonly<Record<string, () => InterfaceSolver>> = {
  gmres: interfaceGmres,
  'iqn-ils': iqnIls,
  direct: probeAndFactorize,
};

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
export function defaultSolver(
  cluster: Cluster,
  links: readonly Link[],
  exchange: Exchange,
): { name: keyof typeof DEFAULT_SOLVERS; why: string } {
  if (!exchange.window) {
    const affine = isAffine(cluster, links);
    return affine ? { name: 'gmres', why: 'is linear' } : { name: 'iqn-ils', why: 'is not known to be linear' };
  }
  return mostReceived(cluster, links, exchange) <= FEW_PROBES
    ? { name: 'direct', why: 'has few enough interface data to probe' }
    : { name: 'iqn-ils', why: 'returns in every window, so what one teaches serves the next' };
}
