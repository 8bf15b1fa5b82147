import type { Adjacency } from '@schwarzkit/core';
import { singular } from './entries.js';

/** A binary heap of columns by distance, in which a column's distance may fall. */
class ColumnQueue {
  length = 0;
  private readonly items: Int32Array;
  private readonly slot: Int32Array;

  constructor(private readonly distance: Float64Array) {
    this.items = new Int32Array(distance.length);
    this.slot = new Int32Array(distance.length);
  }

  get nearest(): number {
    return this.items[0];
  }

  /** Call after setting the column's distance. */
  offer(column: number, isNew: boolean): void {
    const { items, slot, distance } = this;
    let at = isNew ? this.length++ : slot[column];
    for (; at > 0 && distance[items[(at - 1) >> 1]] > distance[column]; at = (at - 1) >> 1) {
      slot[(items[at] = items[(at - 1) >> 1])] = at;
    }
    slot[(items[at] = column)] = at;
  }

  pop(): void {
    const { items, slot, distance } = this;
    const column = items[--this.length];
    let at = 0;
    for (let child = 1; child < this.length; at = child, child = 2 * at + 1) {
      if (child + 1 < this.length && distance[items[child + 1]] < distance[items[child]]) child++;
      if (distance[items[child]] >= distance[column]) break;
      slot[(items[at] = items[child])] = at;
    }
    slot[(items[at] = column)] = at;
  }
}

/** A transversal, with base-2 logarithms of scales that make its entries about 1 and no other larger. */
export interface Matching {
  readonly rowOf: Int32Array;
  readonly rowExponent: Float64Array;
  readonly columnExponent: Float64Array;
}

/** Costs are multiples of 1 / this, so that sums are exact and near ties end a search at once. */
const RESOLUTION = 8;

/**
 * The transversal of largest product (Duff and Koster, 2001): an assignment problem with costs cᵢⱼ = −log₂|aᵢⱼ|, solved
 * by shortest augmenting paths. Its dual variables, with uᵢ + vⱼ ≤ cᵢⱼ and equality on the transversal, are the scales.
 * Throws if there is no transversal.
 */
export function heaviestMatching({ start, index }: Adjacency, sizes: Float64Array): Matching {
  const n = start.length - 1;
  const cost = new Float64Array(sizes.length);
  const u = new Float64Array(n).fill(Infinity);
  const v = new Float64Array(n).fill(Infinity);
  const rowOf = new Int32Array(n).fill(-1);
  const columnOf = new Int32Array(n).fill(-1);
  for (let e = 0; e < index.length; e++) {
    cost[e] = Math.round(-RESOLUTION * Math.log2(sizes[e])) / RESOLUTION;
    v[index[e]] = Math.min(v[index[e]], cost[e]);
  }
  for (let i = 0; i < n; i++) {
    for (let e = start[i]; e < start[i + 1]; e++) u[i] = Math.min(u[i], cost[e] - v[index[e]]);
    for (let e = start[i]; e < start[i + 1]; e++) {
      if (index[e] === i && cost[e] - v[i] === u[i]) rowOf[i] = columnOf[i] = i;
    }
  }

  const distance = new Float64Array(n).fill(Infinity);
  const reachedFrom = new Int32Array(n);
  const reached = new Int32Array(n);
  const queue = new ColumnQueue(distance);
  for (let root = 0; root < n; root++) {
    if (columnOf[root] !== -1) continue;
    let count = 0;
    let shortest = Infinity;
    let end = -1;
    queue.length = 0;
    for (let i = root, base = 0; ;) {
      for (let e = start[i]; e < start[i + 1]; e++) {
        const j = index[e];
        const length = base + cost[e] - u[i] - v[j];
        if (length >= shortest || length >= distance[j]) continue;
        reachedFrom[j] = i;
        if (rowOf[j] === -1) {
          shortest = length;
          end = j;
          continue;
        }
        const isNew = distance[j] === Infinity;
        if (isNew) reached[count++] = j;
        distance[j] = length;
        queue.offer(j, isNew);
      }
      if (queue.length === 0 || distance[queue.nearest] >= shortest) break;
      base = distance[queue.nearest];
      i = rowOf[queue.nearest];
      queue.pop();
    }
    if (end === -1) {
      throw singular(
        'structurally singular',
        `row ${root} is one of ${count + 1} rows with entries in only ${count} of the columns`,
      );
    }

    u[root] += shortest;
    for (let k = 0; k < count; k++) {
      const j = reached[k];
      const slack = Math.max(0, shortest - distance[j]);
      v[j] -= slack;
      u[rowOf[j]] += slack;
      distance[j] = Infinity;
    }
    for (let j = end; j !== -1;) {
      const i = (rowOf[j] = reachedFrom[j]);
      const freed = columnOf[i];
      columnOf[i] = j;
      j = freed;
    }
  }
  return { rowOf, rowExponent: u, columnExponent: v };
}
