import { InputError, suggest } from '@schwarzkit/core';
import type { Participant } from '../participants/participant.js';
import type { Channel, Link } from './link.js';

/** Participants that are solved together, after all those that they only listen to. */
export interface Cluster {
  readonly participants: readonly Participant[];
  /** Sets of participants that exchange nothing, so each set can be solved at once. */
  readonly colours: readonly (readonly Participant[])[];
}

/** Refuses repeated names, links to nobody, and ports that get two data. */
function checkGraph(participants: readonly Participant[], links: readonly Link[]): void {
  const names = participants.map(({ name }) => name);
  const refuse = (message: string, hint?: string): never => {
    throw new InputError('coupling-graph', { message, hint });
  };
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) refuse(`Two participants are named "${repeated}".`, 'Rename one.');
  const fed = new Set<string>();
  for (const link of links) {
    for (const { to, port, sources } of link.channels) {
      const unknown = [to, ...sources.map(({ from }) => from)].find((name) => !names.includes(name));
      if (unknown !== undefined)
        refuse(`"${link.name}" joins "${unknown}", which is unknown.`, suggest(unknown, names));
      const key = JSON.stringify([to, port]);
      if (fed.has(key)) refuse(`The port "${port}" of "${to}" is in two links.`, 'Give each link a port of its own.');
      fed.add(key);
    }
  }
}

/** The participants that are named, in that order, and then the others. */
function inOrder(participants: readonly Participant[], order: readonly string[]): Participant[] {
  const byName = new Map(participants.map((one) => [one.name, one]));
  const named = order.map((name, i) => {
    const found = byName.get(name);
    if (found && order.indexOf(name) === i) return found;
    const fault = found
      ? { message: `"${name}" is named twice.`, hint: 'A sweep solves each domain once.' }
      : { message: `There is no domain "${name}".`, hint: suggest(name, byName.keys()) };
    throw new InputError('coupling-graph', { key: 'coupling.order', ...fault });
  });
  return [...new Set([...named, ...participants])];
}

/** All that can be reached from a vertex, itself included. */
function reachable(edges: readonly (readonly number[])[], from: number): Set<number> {
  const reached = new Set([from]);
  for (const vertex of reached) for (const next of edges[vertex]) reached.add(next);
  return reached;
}

/**
 * The clusters in the order of solving. Those that depend on each other form one; so do those that depend on nothing
 * unsolved and need no iteration. Within a cluster, earlier participants get earlier colours; with an `order`, each
 * comes after every neighbour that stands before it there, even if that takes more colours.
 */
export function schedule(given: readonly Participant[], links: readonly Link[], order?: readonly string[]): Cluster[] {
  checkGraph(given, links);
  const participants = order ? inOrder(given, order) : given;
  const place = new Map(participants.map(({ name }, i) => [name, i]));
  const reads = participants.map((): number[] => []);
  for (const { to, sources, lagged } of links.flatMap(({ channels }) => channels)) {
    if (!lagged) reads[place.get(to) as number].push(...sources.map(({ from }) => place.get(from) as number));
  }
  const needs = reads.map((_, i) => reachable(reads, i));

  function clusterOf(members: readonly number[]): Cluster {
    const colours: number[][] = [];
    for (const i of members) {
      const apart = (colour: number[]): boolean => colour.every((j) => !reads[i].includes(j) && !reads[j].includes(i));
      const colour = colours.find((one, c) => (order ? colours.slice(c).every(apart) : apart(one)));
      if (colour) colour.push(i);
      else colours.push([i]);
    }
    const named = (list: readonly number[]): Participant[] => list.map((i) => participants[i]);
    return { participants: named(members), colours: colours.map(named) };
  }

  const clusters: Cluster[] = [];
  const left = new Set(participants.keys());
  while (left.size > 0) {
    const ready = [...left].filter((i) => [...needs[i]].every((j) => !left.has(j) || needs[j].has(i)));
    const alone = ready.filter((i) => reads[i].every((j) => !left.has(j)));
    const members = alone.length > 0 ? alone : ready.filter((i) => needs[ready[0]].has(i));
    clusters.push(clusterOf(members));
    for (const i of members) left.delete(i);
  }
  return clusters;
}

/** The rank of each participant that one rank solves. Each colour is balanced, largest first. */
export function assignOwners(clusters: readonly Cluster[], ranks: number): Map<string, number> {
  const owners = new Map<string, number>();
  const total = new Float64Array(ranks);
  for (const colour of clusters.flatMap(({ colours }) => colours)) {
    const load = new Float64Array(ranks);
    const owned = colour.filter(({ collective }) => !collective).sort((a, b) => (b.cost ?? 1) - (a.cost ?? 1));
    for (const { name, cost = 1 } of owned) {
      const rank = load.reduce((best, _, r) => ((load[r] - load[best] || total[r] - total[best]) < 0 ? r : best), 0);
      owners.set(name, rank);
      load[rank] += cost;
      total[rank] += cost;
    }
  }
  return owners;
}

/** Whether a sweep over a cluster is affine. What comes from outside it is fixed, however it is used. */
export function isAffine({ participants }: Cluster, links: readonly Link[]): boolean {
  const names = new Set(participants.map(({ name }) => name));
  const inside = ({ to, sources }: Channel): boolean => names.has(to) && sources.some(({ from }) => names.has(from));
  return (
    participants.every(({ linear }) => linear) &&
    links.every(({ affine = true, channels }) => affine || !channels.some(inside))
  );
}
