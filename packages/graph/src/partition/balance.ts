import type { Adjacency } from '@schwarzkit/core';
import { GainQueue } from '../multilevel/gain-queue.js';
import { carve } from '../multilevel/level.js';
import { partMembers } from '../structure/parts.js';
import type { Division } from './division.js';

const NONE = -1;
const ROUNDS = 30;
/** Rounds that may fail to lower the excess; each still reshapes the parts for the next. */
const STALLS = 3;

/**
 * Brings parts down to the limit, as far as it can, by passing vertices along chains of neighbouring parts.
 * Unless `keepConnected`, what is left over goes to any part with room, which always succeeds with equal weights.
 */
export function balance(division: Division, keepConnected: boolean): void {
  let excess = division.excess();
  if (excess === 0) return;
  const balancer = new Balancer(division, keepConnected);
  for (let round = 0, stalls = 0; round < ROUNDS && stalls < STALLS && excess > 0; round++) {
    balancer.passAlongChains();
    const before = excess;
    excess = division.excess();
    if (excess > 0.95 * before) stalls++;
  }
  if (excess > 0 && !keepConnected) balancer.scatter();
}

class Balancer {
  private readonly queue: GainQueue;
  /** The vertices of each part, as doubly linked lists. */
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** Steps left in this round: where no balance exists, the search for it must still end in linear time. */
  private budget = 0;

  constructor(
    private readonly division: Division,
    private readonly keepConnected: boolean,
  ) {
    const { level, parts } = division;
    this.queue = new GainQueue(level.n);
    this.queue.scaleTo(level.typicalGain());
    [this.head, this.next, this.previous] = carve(parts, level.n, level.n);
    this.head.fill(NONE);
    for (let v = 0; v < level.n; v++) this.enlist(v);
  }

  /** Relieves each heavy part through the shortest chain to a part with room. */
  passAlongChains(): void {
    const { level, parts, load, limit, population } = this.division;
    const { start, index } = this.partGraph();
    const [frontier, parent, via, seenIn, blocked] = carve(parts, parts, parts, parts, start[parts]);
    this.budget = 10 * (level.n + level.start[level.n]) + 1e5;
    let search = 0;

    const nearestWithRoom = (source: number): number => {
      frontier[0] = source;
      seenIn[source] = ++search;
      for (let k = 0, count = 1; k < count; k++) {
        const part = frontier[k];
        let best = NONE;
        this.budget -= start[part + 1] - start[part];
        for (let p = start[part]; p < start[part + 1]; p++) {
          const other = index[p];
          if (blocked[p] || seenIn[other] === search) continue;
          seenIn[other] = search;
          parent[other] = part;
          via[other] = p;
          frontier[count++] = other;
          if (load[other] + 1 <= limit && (best === NONE || load[other] < load[best])) best = other;
        }
        if (best !== NONE) return best;
      }
      return NONE;
    };

    for (let source = 0; source < parts; source++) {
      while (load[source] > limit && population[source] > 1 && this.budget > 0) {
        const sink = nearestWithRoom(source);
        if (sink === NONE) break;
        // From the far end first, so that every part has room before it receives.
        for (let to = sink; to !== source; to = parent[to]) {
          const from = parent[to];
          const wanted = load[source] - limit + (from === source ? 0 : load[from] - limit);
          if (wanted <= 0 || this.transfer(from, to, wanted)) continue;
          blocked[via[to]] = 1;
          break;
        }
      }
    }
  }

  /** Moves vertices from heavy parts to light ones, neighbours or not, least attached first. */
  scatter(): void {
    const { level, parts, partOf, load, limit, population, internal } = this.division;
    const { start, index, vertexWeights } = level;
    const { queue } = this;
    const lightest = Int32Array.from(load.keys()).sort((a, b) => load[a] - load[b]);
    const mean = level.totalWeight / parts;
    for (let from = 0, k = 0; from < parts; from++) {
      if (load[from] <= limit) continue;
      for (let v = this.head[from]; v !== NONE; v = this.next[v]) queue.set(v, -internal[v]);
      for (let v = queue.pop(); v >= 0 && load[from] > limit && population[from] > 1; v = queue.pop()) {
        while (k < parts - 1 && load[lightest[k]] >= mean) k++;
        const after = load[lightest[k]] + vertexWeights[v];
        if (vertexWeights[v] === 0 || after >= load[from]) continue;
        this.move(v, lightest[k]);
        for (let p = start[v]; p < start[v + 1]; p++) {
          if (partOf[index[p]] === from) queue.set(index[p], -internal[index[p]]);
        }
      }
      queue.clear();
    }
  }

  /** Moves about `wanted` weight across one interface, cheapest vertices first. False if it could move none. */
  private transfer(from: number, to: number, wanted: number): boolean {
    const { division, queue } = this;
    const { level, partOf, load, limit, population, external } = division;
    const { start, index, vertexWeights } = level;
    this.budget -= population[from];
    for (let v = this.head[from]; v !== NONE; v = this.next[v]) if (external[v] > 0) this.offer(v, to);
    let moved = 0;
    while (queue.size > 0 && moved < wanted && population[from] > 1 && load[to] < limit && this.budget > 0) {
      const v = queue.pop();
      if (load[to] + vertexWeights[v] > limit) continue;
      if (this.keepConnected && division.holdsPartTogether(v)) continue;
      this.move(v, to);
      moved += vertexWeights[v];
      for (let p = start[v]; p < start[v + 1]; p++) if (partOf[index[p]] === from) this.offer(index[p], to);
    }
    queue.clear();
    return moved > 0;
  }

  /** Queues v if it touches the part `to`. */
  private offer(v: number, to: number): void {
    const { level, partOf, internal } = this.division;
    const { start, index, edgeWeights } = level;
    let link = 0;
    for (let p = start[v], end = start[v + 1]; p < end; p++) if (partOf[index[p]] === to) link += edgeWeights[p];
    this.budget -= start[v + 1] - start[v];
    if (link > 0) this.queue.set(v, link - internal[v]);
  }

  /** Which parts touch which. */
  private partGraph(): Adjacency {
    const { level, parts, partOf, external } = this.division;
    const members = partMembers(partOf, parts);
    const [start, seenBy] = carve(parts + 1, parts);
    const index: number[] = [];
    for (let part = 0; part < parts; part++) {
      seenBy[part] = part + 1;
      for (let k = members.start[part]; k < members.start[part + 1]; k++) {
        const v = members.index[k];
        if (external[v] === 0) continue;
        for (let p = level.start[v]; p < level.start[v + 1]; p++) {
          const other = partOf[level.index[p]];
          if (seenBy[other] !== part + 1) index.push(other);
          seenBy[other] = part + 1;
        }
      }
      start[part + 1] = index.length;
    }
    return { start, index: Int32Array.from(index) };
  }

  private move(v: number, to: number): void {
    const { head, next, previous, division } = this;
    if (next[v] !== NONE) previous[next[v]] = previous[v];
    if (previous[v] !== NONE) next[previous[v]] = next[v];
    else head[division.partOf[v]] = next[v];
    division.move(v, to);
    this.enlist(v);
  }

  private enlist(v: number): void {
    const { head, next, previous } = this;
    const part = this.division.partOf[v];
    next[v] = head[part];
    previous[v] = NONE;
    if (head[part] !== NONE) previous[head[part]] = v;
    head[part] = v;
  }
}
