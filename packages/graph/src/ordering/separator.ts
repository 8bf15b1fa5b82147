import { Bisector } from '../multilevel/bisect.js';
import { Coarsener, type Contraction, project } from '../multilevel/coarsen.js';
import { GainQueue } from '../multilevel/gain-queue.js';
import { carve, type Level } from '../multilevel/level.js';
import type { Random } from '../multilevel/random.js';

/** The label of the separator; the two sides are 0 and 1. */
export const SEPARATOR = 2;

const COARSEST = 60;
const GROWTH_TRIALS = 3;
const PASSES = 20;
/** The most that a side may hold of the whole. A small separator saves more fill than an even split. */
const LARGEST_SHARE = 0.65;
/** Runs within which matching is shuffled. */
const RUN = 256;

/** Finds small vertex separators, by multilevel refinement of the separator itself (Hendrickson and Rothberg, 1998). */
export class Separator {
  private readonly coarsener: Coarsener;
  private readonly bisector: Bisector;
  private readonly queue: GainQueue;
  /** The fall in the separator's weight if the vertex left it. */
  private readonly gain: Int32Array;
  /** The separator at the start of a pass, followed by the vertices pulled into it. */
  private readonly members: Int32Array;
  private memberCount = 0;
  private readonly moves: Int32Array;
  private readonly weight = new Int32Array(3);

  constructor(
    capacity: number,
    private readonly random: Random,
  ) {
    this.coarsener = new Coarsener(capacity, random);
    this.bisector = new Bisector(capacity, random);
    this.queue = new GainQueue(capacity);
    [this.gain, this.members, this.moves] = carve(capacity, capacity, capacity);
  }

  /** Labels each vertex 0, 1 or SEPARATOR, with no edge from 0 to 1. */
  separate(level: Level): Int32Array {
    if (level.n < 2000) return this.separateOnce(level);
    // Large separators decide most of the fill, and further trials on a smaller graph are cheap.
    const steps = this.coarsener.coarsen(level, level.n / 16, RUN);
    const middle = steps.at(-1)?.coarse ?? level;
    return this.uncoarsen(
      steps,
      this.bestOf(4, () => this.separateOnce(middle)),
    );
  }

  private separateOnce(level: Level): Int32Array {
    const steps = this.coarsener.coarsen(level, COARSEST, RUN);
    const coarsest = steps.at(-1)?.coarse ?? level;
    return this.uncoarsen(
      steps,
      this.bestOf(GROWTH_TRIALS, () => this.fromEdgeCut(coarsest)),
    );
  }

  private fromEdgeCut(level: Level): Int32Array {
    const { n, start, index, totalWeight } = level;
    const labelOf = this.bisector.grow(level, totalWeight / 2, totalWeight / 10);
    for (let v = 0; v < n; v++) {
      for (let p = start[v]; p < start[v + 1] && labelOf[v] === 0; p++) {
        if (labelOf[index[p]] === 1) labelOf[v] = SEPARATOR;
      }
    }
    return this.refine(level, labelOf);
  }

  private uncoarsen(steps: readonly Contraction[], labelOf: Int32Array): Int32Array {
    return steps.reduceRight((labels, step) => this.refine(step.fine, project(step, labels)), labelOf);
  }

  private bestOf(trials: number, attempt: () => Int32Array): Int32Array {
    let best = attempt();
    let weight = [...this.weight];
    let lowest = this.cost();
    for (let trial = 1; trial < trials; trial++) {
      const labelOf = attempt();
      if (this.cost() >= lowest) continue;
      best = labelOf;
      weight = [...this.weight];
      lowest = this.cost();
    }
    this.weight.set(weight);
    return best;
  }

  /** |S| / √(|A| |B|), up to a factor: the separator's weight, with a mild penalty on uneven sides. */
  private cost(): number {
    const { weight } = this;
    const sides = weight[0] + weight[1] + 1;
    return ((weight[SEPARATOR] + 0.1) * sides) / Math.sqrt((weight[0] + 0.5) * (weight[1] + 0.5));
  }

  /** Pushes the separator towards each side in turn, until neither helps. */
  private refine(level: Level, labelOf: Int32Array): Int32Array {
    const { n, vertexWeights, totalWeight } = level;
    const { weight, members } = this;
    weight.fill(0);
    this.memberCount = 0;
    for (let v = 0; v < n; v++) {
      weight[labelOf[v]] += vertexWeights[v];
      if (labelOf[v] === SEPARATOR) members[this.memberCount++] = v;
    }
    this.queue.scaleTo((4 * totalWeight) / n);
    let to = weight[0] < weight[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < PASSES && failures < 2; pass++, to ^= 1) {
      failures = this.push(level, labelOf, to) ? 0 : failures + 1;
    }
    return labelOf;
  }

  /**
   * Moves separator vertices to side `to`; each pulls its neighbours on the far side into the separator. The pass
   * climbs for a while and returns to the best state that it saw. False if that is where it began.
   */
  private push(level: Level, labelOf: Int32Array, to: number): boolean {
    const { start, index, vertexWeights, totalWeight } = level;
    const { queue, gain, members, moves, weight } = this;
    const far = to ^ 1;
    const limit = LARGEST_SHARE * totalWeight;
    let size = this.memberCount;
    this.random.shuffle(members, size, size);
    for (let k = 0; k < size; k++) {
      const v = members[k];
      let pulled = 0;
      for (let p = start[v], end = start[v + 1]; p < end; p++) {
        if (labelOf[index[p]] === far) pulled += vertexWeights[index[p]];
      }
      queue.set(v, (gain[v] = vertexWeights[v] - pulled));
    }

    const patience = Math.min(3 * size, 300);
    let lowest = this.cost();
    let count = 0;
    let keptMoves = 0;
    let keptSize = size;
    for (let v = queue.pop(); v >= 0 && count - keptMoves < patience; v = queue.pop()) {
      if (weight[to] + vertexWeights[v] > limit) break;
      this.relabel(labelOf, v, to, vertexWeights[v]);
      moves[count++] = v;
      for (let p = start[v], end = start[v + 1]; p < end; p++) {
        const u = index[p];
        if (labelOf[u] !== far) continue;
        const own = vertexWeights[u];
        this.relabel(labelOf, u, SEPARATOR, own);
        members[size++] = u;
        let pulled = 0;
        for (let q = start[u], stop = start[u + 1]; q < stop; q++) {
          const w = index[q];
          if (labelOf[w] === far) pulled += vertexWeights[w];
          else if (labelOf[w] === SEPARATOR) queue.set(w, (gain[w] += own));
        }
        queue.set(u, (gain[u] = own - pulled));
      }
      const cost = this.cost();
      if (cost < lowest) {
        lowest = cost;
        keptMoves = count;
        keptSize = size;
      } else if (cost > 1.3 * lowest && count - keptMoves > 5) break;
    }
    queue.clear();
    for (let k = keptMoves; k < count; k++) this.relabel(labelOf, moves[k], SEPARATOR, vertexWeights[moves[k]]);
    for (let k = keptSize; k < size; k++) this.relabel(labelOf, members[k], far, vertexWeights[members[k]]);
    size = 0;
    for (let k = 0; k < keptSize; k++) if (labelOf[members[k]] === SEPARATOR) members[size++] = members[k];
    this.memberCount = size;
    return keptMoves > 0;
  }

  private relabel(labelOf: Int32Array, v: number, label: number, vertexWeight: number): void {
    this.weight[labelOf[v]] -= vertexWeight;
    this.weight[label] += vertexWeight;
    labelOf[v] = label;
  }
}
