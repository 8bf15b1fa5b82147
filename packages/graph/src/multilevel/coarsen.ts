import type { Graph } from '../structure/graph.js';
import { carve, enumerate, Level } from './level.js';
import type { Random } from './random.js';

const UNMATCHED = -1;

/** One step of coarsening: vertex v of `fine` became vertex `coarseOf[v]` of `coarse`. */
export interface Contraction {
  readonly fine: Level;
  readonly coarse: Level;
  readonly coarseOf: Int32Array;
}

/** Carries labels from the coarse graph to the fine one. */
export function project({ coarseOf }: Contraction, coarseLabels: Int32Array): Int32Array {
  const labels = new Int32Array(coarseOf.length);
  for (let v = 0; v < labels.length; v++) labels[v] = coarseLabels[coarseOf[v]];
  return labels;
}

/** Shrinks graphs by heavy-edge matching (Karypis and Kumar, SIAM J. Sci. Comput. 20, 1998). */
export class Coarsener {
  private readonly mate: Int32Array;
  private readonly scratch: Int32Array;

  constructor(
    capacity: number,
    private readonly random: Random,
  ) {
    [this.mate, this.scratch] = carve(capacity, capacity);
  }

  /**
   * Contracts until about `target` vertices remain, or no more pairs can be found; finest step first.
   * Vertices choose their mates in an order that is shuffled within runs of `run`.
   */
  coarsen(level: Level, target: number, run: number): Contraction[] {
    const heaviest = Math.min(Math.ceil((1.5 * level.totalWeight) / target), 2 ** 31 - 1);
    const steps: Contraction[] = [];
    for (let fine = level; fine.n > target;) {
      let pairs = this.matchNeighbours(fine, heaviest, run);
      if (pairs < 0.2 * fine.n && fine.n > 2 * target) pairs += this.matchSiblings(fine, heaviest);
      if (pairs < 0.06 * fine.n) break;
      const step = this.contract(fine, fine.n - pairs);
      steps.push(step);
      fine = step.coarse;
    }
    return steps;
  }

  private matchNeighbours(level: Level, heaviest: number, run: number): number {
    const { mate, scratch: order } = this;
    mate.fill(UNMATCHED, 0, level.n);
    enumerate(order, level.n);
    if (run > 1) this.random.shuffle(order, level.n, run);
    return matchInOrder(level, order, heaviest, mate);
  }

  /** Pairs leftovers that share their first neighbour, or have none. Stars would not shrink otherwise. */
  private matchSiblings({ n, start, index, vertexWeights }: Level, heaviest: number): number {
    const { mate } = this;
    const waitingAt = new Int32Array(n + 1).fill(UNMATCHED);
    let pairs = 0;
    for (let v = 0; v < n; v++) {
      if (mate[v] !== UNMATCHED || 2 * vertexWeights[v] > heaviest) continue;
      const hub = start[v] < start[v + 1] ? index[start[v]] : n;
      const u = waitingAt[hub];
      waitingAt[hub] = u === UNMATCHED ? v : UNMATCHED;
      if (u === UNMATCHED) continue;
      mate[v] = u;
      mate[u] = v;
      pairs++;
    }
    return pairs;
  }

  private contract(fine: Level, size: number): Contraction {
    const { mate, scratch: slot } = this;
    const room = fine.start[fine.n];
    const [coarseOf, start, vertexWeights, index, edgeWeights] = carve(fine.n, size + 1, size, room, room);
    numberPairs(mate, coarseOf);
    mergePairs(fine, mate, coarseOf, slot.fill(-1, 0, size), { start, index, vertexWeights, edgeWeights });
    return { fine, coarse: new Level(start, index, vertexWeights, edgeWeights), coarseOf };
  }
}

// Each long loop has a function to itself. V8 compiles a loop while it first runs, knowing nothing yet of the code
// after it, and would then drop back to the interpreter there on each of the many later calls with small graphs.

/** Each vertex takes the free neighbour u of greatest ω²/c(u): heavy edges, but light and so compact clusters. */
function matchInOrder(level: Level, order: Int32Array, heaviest: number, mate: Int32Array): number {
  const { n, start, index, vertexWeights, edgeWeights } = level;
  let pairs = 0;
  for (let k = 0; k < n; k++) {
    const v = order[k];
    if (mate[v] !== UNMATCHED) continue;
    const room = heaviest - vertexWeights[v];
    let best = UNMATCHED;
    let bestRating = 0;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      if (mate[u] !== UNMATCHED || vertexWeights[u] > room) continue;
      const rating = (edgeWeights[p] * edgeWeights[p]) / (vertexWeights[u] + 0.5);
      if (rating <= bestRating) continue;
      best = u;
      bestRating = rating;
    }
    if (best === UNMATCHED) continue;
    mate[v] = best;
    mate[best] = v;
    pairs++;
  }
  return pairs;
}

function numberPairs(mate: Int32Array, coarseOf: Int32Array): void {
  for (let v = 0, c = 0; v < coarseOf.length; v++) coarseOf[v] = mate[v] >= 0 && mate[v] < v ? coarseOf[mate[v]] : c++;
}

/** Fills the coarse graph. `slot` says where each coarse neighbour was last listed; slots only grow, so none is cleared. */
function mergePairs(
  fine: Level,
  mate: Int32Array,
  coarseOf: Int32Array,
  slot: Int32Array,
  coarse: Required<Graph>,
): void {
  const { n, start, index, vertexWeights, edgeWeights } = fine;
  const { start: newStart, index: newIndex, vertexWeights: newWeights, edgeWeights: newEdgeWeights } = coarse;
  for (let v = 0, c = 0, count = 0; v < n; v++) {
    if (coarseOf[v] !== c) continue;
    const begin = count;
    for (let member = v; member !== UNMATCHED; member = member === v ? mate[v] : UNMATCHED) {
      newWeights[c] += vertexWeights[member];
      for (let p = start[member], end = start[member + 1]; p < end; p++) {
        const d = coarseOf[index[p]];
        if (d === c) continue;
        if (slot[d] >= begin) {
          newEdgeWeights[slot[d]] += edgeWeights[p];
        } else {
          slot[d] = count;
          newIndex[count] = d;
          newEdgeWeights[count++] = edgeWeights[p];
        }
      }
    }
    newStart[++c] = count;
  }
}
