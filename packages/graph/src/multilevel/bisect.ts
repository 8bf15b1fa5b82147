import { Coarsener, project } from './coarsen.js';
import { GainQueue } from './gain-queue.js';
import { carve, type Level } from './level.js';
import type { Random } from './random.js';

const COARSEST = 60;
const GROWTH_TRIALS = 4;
const PASSES = 6;

/** Cuts graphs in two, with the refinement of Fiduccia and Mattheyses (1982) on every level. */
export class Bisector {
  private readonly coarsener: Coarsener;
  private readonly queues: readonly [GainQueue, GainQueue];
  /** The weight of the edges from each vertex to the other side. */
  private readonly external: Int32Array;
  /** The fall in the cut if the vertex changed sides. */
  private readonly gain: Int32Array;
  private readonly locked: Int32Array;
  private readonly moves: Int32Array;
  private cut = 0;
  /** The weight of side 0, less its target. */
  private surplus = 0;

  constructor(
    capacity: number,
    private readonly random: Random,
  ) {
    this.coarsener = new Coarsener(capacity, random);
    this.queues = [new GainQueue(capacity), new GainQueue(capacity)];
    [this.external, this.gain, this.locked, this.moves] = carve(capacity, capacity, capacity, capacity);
  }

  /** The side, 0 or 1, of each vertex: the best of `trials`. Side 0 should weigh `target` ± `slack`. */
  bisect(level: Level, target: number, slack: number, trials: number): Int32Array {
    return this.bestOf(trials, slack, () => {
      const steps = this.coarsener.coarsen(level, COARSEST, level.n);
      const coarsest = steps.at(-1)?.coarse ?? level;
      const slackOn = (graph: Level): number => (graph === level ? slack : Math.max(slack, graph.heaviest));
      let sideOf = this.bestOf(GROWTH_TRIALS, slackOn(coarsest), () => this.grow(coarsest, target, slackOn(coarsest)));
      for (const step of steps.reverse()) {
        sideOf = project(step, sideOf);
        this.measure(step.fine, sideOf, target);
        this.refine(step.fine, sideOf, slackOn(step.fine));
      }
      return sideOf;
    });
  }

  /** Grows side 0 greedily from a random vertex, then refines. For graphs that are already small. */
  grow(level: Level, target: number, slack: number): Int32Array {
    const { n, vertexWeights } = level;
    const sideOf = new Int32Array(n).fill(1);
    const frontier = this.queues[1];
    this.measure(level, sideOf, target);
    for (let restart = this.random.below(n); this.surplus < 0;) {
      while (sideOf[restart] === 0) restart = (restart + 1) % n;
      const v = frontier.size > 0 ? frontier.pop() : restart;
      if (vertexWeights[v] > -2 * this.surplus) break;
      this.locked[v] = 1;
      this.flip(level, sideOf, v, true);
    }
    frontier.clear();
    this.locked.fill(0, 0, n);
    this.refine(level, sideOf, slack);
    return sideOf;
  }

  private bestOf(trials: number, slack: number, attempt: () => Int32Array): Int32Array {
    let best = attempt();
    let { cut, surplus } = this;
    for (let trial = 1; trial < trials; trial++) {
      const sideOf = attempt();
      if (!this.improvesOn(cut, surplus, slack)) continue;
      best = sideOf;
      ({ cut, surplus } = this);
    }
    this.cut = cut;
    this.surplus = surplus;
    return best;
  }

  /** Within the slack the cut decides; outside it, or in a tie, the balance. */
  private improvesOn(cut: number, surplus: number, slack: number): boolean {
    const now = Math.abs(this.surplus);
    const then = Math.abs(surplus);
    const byCut = this.cut !== cut && (now === then || Math.max(now, then) <= slack);
    return byCut ? this.cut < cut : now < then;
  }

  private measure(level: Level, sideOf: Int32Array, target: number): void {
    const { n, start, index, vertexWeights, edgeWeights } = level;
    const { external, gain } = this;
    let twiceCut = 0;
    let weight = 0;
    for (let v = 0; v < n; v++) {
      const side = sideOf[v];
      let all = 0;
      let across = 0;
      for (let p = start[v], end = start[v + 1]; p < end; p++) {
        all += edgeWeights[p];
        across += edgeWeights[p] * (side ^ sideOf[index[p]]);
      }
      external[v] = across;
      gain[v] = 2 * across - all;
      twiceCut += across;
      if (side === 0) weight += vertexWeights[v];
    }
    this.cut = twiceCut >> 1;
    this.surplus = weight - target;
    const typical = level.typicalGain();
    for (const queue of this.queues) queue.scaleTo(typical);
  }

  /** Each pass moves vertices once, uphill too, and then returns to the best state that it saw. */
  private refine(level: Level, sideOf: Int32Array, slack: number): void {
    const { n, start } = level;
    const { queues, external, gain, locked, moves } = this;
    const patience = Math.min(Math.max(n >> 4, 12), 150);
    for (let pass = 0; pass < PASSES; pass++) {
      // A side that is too heavy may have no boundary to give up, if the graph is disconnected.
      const everyVertex = pass > 0 && Math.abs(this.surplus) > slack;
      for (let v = 0; v < n; v++) {
        if (everyVertex || external[v] > 0 || start[v] === start[v + 1]) queues[sideOf[v]].set(v, gain[v]);
      }
      let { cut, surplus } = this;
      let count = 0;
      let kept = 0;
      while (count - kept < patience) {
        const v = this.nextMove(level, slack);
        if (v < 0) break;
        locked[v] = 1;
        moves[count++] = v;
        this.flip(level, sideOf, v, true);
        if (!this.improvesOn(cut, surplus, slack)) continue;
        ({ cut, surplus } = this);
        kept = count;
      }
      for (const queue of queues) queue.clear();
      for (let k = count - 1; k >= 0; k--) {
        locked[moves[k]] = 0;
        if (k >= kept) this.flip(level, sideOf, moves[k], false);
      }
      if (kept === 0 && (everyVertex || Math.abs(this.surplus) <= slack)) break;
    }
  }

  /** The best vertex of the heavier side, unless the lighter has a better one that it can spare. */
  private nextMove({ vertexWeights }: Level, slack: number): number {
    const heavy = this.queues[this.surplus > 0 ? 0 : 1];
    const light = this.queues[this.surplus > 0 ? 1 : 0];
    const v = heavy.peek();
    const u = light.peek();
    const spare = u >= 0 && Math.abs(this.surplus) + vertexWeights[u] <= slack;
    return spare && (v < 0 || this.gain[u] > this.gain[v]) ? light.pop() : heavy.pop();
  }

  private flip(level: Level, sideOf: Int32Array, v: number, requeue: boolean): void {
    const { start, index, vertexWeights, edgeWeights } = level;
    const { external, gain, locked, queues } = this;
    const side = (sideOf[v] ^= 1);
    this.surplus += side === 0 ? vertexWeights[v] : -vertexWeights[v];
    this.cut -= gain[v];
    external[v] -= gain[v];
    gain[v] = 0 - gain[v];
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      const change = sideOf[u] === side ? -edgeWeights[p] : edgeWeights[p];
      external[u] += change;
      gain[u] += 2 * change;
      if (!requeue || locked[u]) continue;
      if (external[u] > 0) queues[sideOf[u]].set(u, gain[u]);
      else queues[sideOf[u]].remove(u);
    }
  }
}
