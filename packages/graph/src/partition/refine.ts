import { GainQueue } from '../multilevel/gain-queue.js';
import { carve } from '../multilevel/level.js';
import type { Random } from '../multilevel/random.js';
import type { Division } from './division.js';

const ROUNDS = 6;
/** Moves without a new best cut, after which a search turns back. */
const PATIENCE = 40;
/** A round may scan each edge this often, so that hubs cannot make it quadratic. */
const SCANS = 20;

/**
 * Lowers the cut by many small Fiduccia-Mattheyses searches among all parts (after Sanders and Schulz, ESA 2011).
 * Each starts at one boundary vertex, spreads to the neighbours of those it moves, climbs for a while, and returns to
 * the best state that it saw. No move empties a part or takes one past its bounds.
 */
export class Refiner {
  private readonly queue: GainQueue;
  private readonly seeds: Int32Array;
  private readonly moves: Int32Array;
  private readonly origins: Int32Array;
  /** The last round in which each vertex moved, if only on trial. */
  private readonly movedIn: Int32Array;
  /** The last round in which a lasting move was made at or beside each vertex. */
  private readonly stirredIn: Int32Array;
  /** The weight of the edges from one vertex to each part; zero between uses. */
  private readonly link: Int32Array;
  private readonly linked: Int32Array;
  /** The weight of the edges to the part that `bestTarget` last chose. */
  private targetLink = 0;
  private round = 0;
  private budget = 0;

  constructor(
    capacity: number,
    parts: number,
    private readonly random: Random,
  ) {
    this.queue = new GainQueue(capacity);
    [this.seeds, this.moves, this.origins] = carve(capacity, capacity, capacity);
    [this.movedIn, this.stirredIn, this.link, this.linked] = carve(capacity, capacity, parts, parts);
  }

  /** Searches from the whole boundary. */
  refine(division: Division): void {
    this.stirredIn.fill(this.round, 0, division.level.n);
    this.runRounds(division, false);
  }

  /** Searches only where the parts differ from `earlier`, and disconnects none of them. */
  smooth(division: Division, earlier: Int32Array): void {
    this.round++;
    for (let v = 0; v < earlier.length; v++) if (earlier[v] !== division.partOf[v]) this.stir(division, v);
    this.runRounds(division, true);
  }

  private runRounds(division: Division, keepConnected: boolean): void {
    const { level, external, internal } = division;
    const { n, start } = level;
    const { seeds, movedIn, stirredIn } = this;
    const typicalGain = level.typicalGain();
    const deepest = typicalGain / 2;
    this.queue.scaleTo(typicalGain);
    for (let pass = 0; pass < ROUNDS; pass++) {
      const previous = this.round++;
      let count = 0;
      let cut = 0;
      for (let v = 0; v < n; v++) {
        if (external[v] === 0) continue;
        cut += external[v] / 2;
        if (stirredIn[v] === previous && 3 * external[v] >= internal[v]) seeds[count++] = v;
      }
      this.random.shuffle(seeds, count, 4096);
      this.budget = Math.min(SCANS * start[n], 2 ** 30);
      let gain = 0;
      for (let k = 0; k < count && this.budget > 0; k++) {
        if (movedIn[seeds[k]] !== this.round) gain += this.search(division, seeds[k], deepest, keepConnected);
      }
      if (gain <= 0.004 * cut) break;
    }
  }

  /** Returns the fall in the cut. The search gives up once it is `deepest` worse than its best. */
  private search(division: Division, seed: number, deepest: number, keepConnected: boolean): number {
    const { level, partOf, load, population, external, internal } = division;
    const { start, index, vertexWeights } = level;
    const { queue, moves, origins, movedIn, round } = this;
    let count = 0;
    let kept = 0;
    let gain = 0;
    let bestGain = 0;
    // The fall in Σ load², which breaks ties: even loads leave room for later moves.
    let evenness = 0;
    let bestEvenness = 0;
    for (let v = seed; v >= 0 && count - kept < PATIENCE && this.budget > 0; v = queue.pop()) {
      const from = partOf[v];
      if (population[from] === 1 || load[from] - vertexWeights[v] < division.floor) continue;
      const to = this.bestTarget(division, v);
      if (to < 0) continue;
      const step = this.targetLink - internal[v];
      // The queue holds a bound, which is exact only where two parts meet.
      if (queue.beats(step)) {
        queue.set(v, step);
        continue;
      }
      if (gain + step < bestGain - deepest) break;
      if (keepConnected && division.holdsPartTogether(v)) continue;

      gain += step;
      evenness += vertexWeights[v] * (load[from] - load[to] - vertexWeights[v]);
      division.move(v, to);
      movedIn[v] = round;
      moves[count] = v;
      origins[count++] = from;
      if (gain > bestGain || (gain === bestGain && evenness > bestEvenness)) {
        bestGain = gain;
        bestEvenness = evenness;
        kept = count;
      }
      for (let p = start[v], end = start[v + 1]; p < end; p++) {
        const u = index[p];
        if (movedIn[u] === round) continue;
        if (external[u] === 0) queue.remove(u);
        else if (partOf[u] !== to || queue.has(u)) queue.set(u, external[u] - internal[u]);
      }
    }
    queue.clear();
    while (count-- > kept) division.move(moves[count], origins[count]);
    for (let k = 0; k < kept; k++) this.stir(division, moves[k]);
    return bestGain;
  }

  /** Of the parts with room for v, the one most strongly linked to it, and then the lightest; or −1. */
  private bestTarget({ level, partOf, load, limit }: Division, v: number): number {
    const { start, index, edgeWeights } = level;
    const { link, linked } = this;
    const from = partOf[v];
    let count = 0;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const part = partOf[index[p]];
      if (part === from) continue;
      if (link[part] === 0) linked[count++] = part;
      link[part] += edgeWeights[p];
    }
    this.budget -= start[v + 1] - start[v];
    let best = -1;
    let strongest = 0;
    for (let k = 0; k < count; k++) {
      const part = linked[k];
      const strength = link[part];
      link[part] = 0;
      if (load[part] + level.vertexWeights[v] > limit) continue;
      if (strength < strongest || (strength === strongest && load[part] >= load[best])) continue;
      best = part;
      strongest = strength;
    }
    this.targetLink = strongest;
    return best;
  }

  private stir({ level: { start, index } }: Division, v: number): void {
    const { stirredIn, round } = this;
    stirredIn[v] = round;
    for (let p = start[v], end = start[v + 1]; p < end; p++) stirredIn[index[p]] = round;
  }
}
