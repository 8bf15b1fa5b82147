// Source: Ruge and Stüben, "Algebraic multigrid", 1987, the first pass of their coarsening.
import type { Adjacency } from '@schwarzkit/core';
import type { Strength } from './strength.js';

const UNDECIDED = 0;
const COARSE = 1;
const FINE = 2;

/** Unknowns by their measure, a small whole number. Equals leave in the order of arrival, which keeps a grid regular. */
class Buckets {
  /** Rings, linked both ways. The head of that for measure m is node `size + m`. */
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private top = 0;

  constructor(
    private readonly measure: Int32Array,
    largest: number,
  ) {
    this.next = new Int32Array(measure.length + largest + 1);
    this.previous = new Int32Array(this.next.length);
    for (let head = measure.length; head < this.next.length; head++) this.next[head] = this.previous[head] = head;
  }

  add(i: number): void {
    const { next, previous, measure } = this;
    const head = measure.length + measure[i];
    previous[i] = previous[head];
    next[i] = head;
    next[previous[head]] = i;
    previous[head] = i;
    if (measure[i] > this.top) this.top = measure[i];
  }

  remove(i: number): void {
    const { next, previous } = this;
    next[previous[i]] = next[i];
    previous[next[i]] = previous[i];
  }

  change(i: number, by: number): void {
    this.remove(i);
    this.measure[i] += by;
    this.add(i);
  }

  /** One of the greatest measure, or −1 if none is left. */
  best(): number {
    const { length } = this.measure;
    for (; this.top >= 0; this.top--) if (this.next[length + this.top] < length) return this.next[length + this.top];
    return -1;
  }
}

function countDependents({ matrix: { rows, start, index, values }, scale }: Strength, counts: Int32Array): void {
  for (let i = 0; i < rows; i++) {
    for (let k = start[i], end = start[i + 1]; k < end; k++) if (values[k] * scale[i] >= 1) counts[index[k]]++;
  }
}

/** Writes where each list ends, and returns the longest's length. */
function accumulate(counts: Int32Array, ends: Int32Array): number {
  let longest = 0;
  for (let i = 0, end = 0; i < counts.length; i++) {
    ends[i] = ends[i + 1] = end += counts[i];
    if (counts[i] > longest) longest = counts[i];
  }
  return longest;
}

/** Fills the lists from their ends, which leaves their starts behind. */
function listDependents({ matrix: { rows, start, index, values }, scale }: Strength, dependents: Adjacency): void {
  const { start: cursor, index: list } = dependents;
  for (let i = rows - 1; i >= 0; i--) {
    for (let k = start[i], end = start[i + 1]; k < end; k++)
      if (values[k] * scale[i] >= 1) list[--cursor[index[k]]] = i;
  }
}

function enqueue({ scale }: Strength, buckets: Buckets, state: Uint8Array): void {
  for (let i = 0; i < state.length; i++) {
    if (scale[i] === 0) state[i] = FINE;
    else buckets.add(i);
  }
}

function decide({ matrix, scale }: Strength, dependents: Adjacency, buckets: Buckets, state: Uint8Array): void {
  const { start, index, values } = matrix;
  function settle(i: number, as: number, change: number): void {
    state[i] = as;
    buckets.remove(i);
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      if (state[index[k]] === UNDECIDED && values[k] * scale[i] >= 1) buckets.change(index[k], change);
    }
  }
  for (let i = buckets.best(); i >= 0; i = buckets.best()) {
    state[i] = COARSE;
    for (let k = dependents.start[i], end = dependents.start[i + 1]; k < end; k++) {
      if (state[dependents.index[k]] === UNDECIDED) settle(dependents.index[k], FINE, 1);
    }
    settle(i, COARSE, -1);
  }
}

function numberCoarse(state: Uint8Array, coarseOf: Int32Array): number {
  let count = 0;
  for (let i = 0; i < state.length; i++) coarseOf[i] = state[i] === COARSE ? count++ : -1;
  return count;
}

/**
 * Chooses coarse unknowns so that each other one depends strongly on one of them, or on nothing at all. The next is
 * always that on which most depend, counting fine ones twice. `coarseOf` has their numbers, and −1 for the rest.
 */
export function splitting(strength: Strength): { count: number; coarseOf: Int32Array } {
  const { rows } = strength.matrix;
  const measure = new Int32Array(rows);
  const start = new Int32Array(rows + 1);
  countDependents(strength, measure);
  const buckets = new Buckets(measure, 2 * accumulate(measure, start));
  const dependents = { start, index: new Int32Array(start[rows]) };
  listDependents(strength, dependents);
  const state = new Uint8Array(rows);
  enqueue(strength, buckets, state);
  decide(strength, dependents, buckets, state);
  // The measures are spent, so their memory takes the numbers.
  return { count: numberCoarse(state, measure), coarseOf: measure };
}
