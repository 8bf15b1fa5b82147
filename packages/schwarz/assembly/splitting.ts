// The first pass of Ruge and Stüben's coarsening. `scale` is that of strength.ts.
//
// A node is four integers: the next and previous in its ring, its measure, and its state. Undecided nodes of one measure
// form a ring, whose head is node `rows + measure`. Equals leave in the order of arrival, which keeps a grid regular.
import { indexAt, indexOf, rowsOf, setIndex, startOf, valueAt, valuesOf } from '@schwarzkit/config/assembly/arrays';

const NEXT = 0;
const PREVIOUS = 4;
const MEASURE = 8;
const STATE = 12;
const COARSE = 1;
const FINE = 2;

/** The head of the highest ring that may hold a node. */
let top: usize = 0;

function enter(node: usize, heads: usize): void {
  const head = heads + (load<u32>(node, MEASURE) << 4);
  const last = load<u32>(head, PREVIOUS);
  store<u32>(node, last, PREVIOUS);
  store<u32>(node, head, NEXT);
  store<u32>(last, node, NEXT);
  store<u32>(head, node, PREVIOUS);
  top = max(top, head);
}

function leave(node: usize): void {
  const next = load<u32>(node, NEXT);
  const previous = load<u32>(node, PREVIOUS);
  store<u32>(previous, next, NEXT);
  store<u32>(next, previous, PREVIOUS);
}

/** Counts, two places up, how many unknowns depend on each. */
export function countDependents(matrix: usize, scale: usize, cursor: usize, from: usize, to: usize): void {
  const start = startOf(matrix);
  const index = indexOf(matrix);
  const values = valuesOf(matrix);
  for (let i = from, p = indexAt(start, from); i < to; i++) {
    const own = valueAt(scale, i);
    for (const end = indexAt(start, i + 1); p < end; p++) {
      const j = indexAt(index, p) + 2;
      setIndex(cursor, j, indexAt(cursor, j) + <usize>(valueAt(values, p) * own >= 1));
    }
  }
}

/** Turns counts into starts. Returns the largest count. */
export function accumulate(cursor: usize, largest: usize, from: usize, to: usize): usize {
  for (let j = from + 2; j < to + 2; j++) {
    largest = max(largest, indexAt(cursor, j));
    setIndex(cursor, j, indexAt(cursor, j) + indexAt(cursor, j - 1));
  }
  return largest;
}

/** Lists the dependents. Advancing each cursor leaves the next list's start behind. */
export function listDependents(matrix: usize, scale: usize, cursor: usize, list: usize, from: usize, to: usize): void {
  const start = startOf(matrix);
  const index = indexOf(matrix);
  const values = valuesOf(matrix);
  for (let i = from, p = indexAt(start, from); i < to; i++) {
    const own = valueAt(scale, i);
    for (const end = indexAt(start, i + 1); p < end; p++) {
      if (valueAt(values, p) * own < 1) continue;
      const j = indexAt(index, p) + 1;
      setIndex(list, indexAt(cursor, j), i);
      setIndex(cursor, j, indexAt(cursor, j) + 1);
    }
  }
}

export function emptyRings(heads: usize, count: usize): void {
  for (let head = heads; head < heads + (count << 4); head += 16) {
    store<u32>(head, head, NEXT);
    store<u32>(head, head, PREVIOUS);
  }
  top = heads;
}

export function enqueue(scale: usize, cursor: usize, nodes: usize, heads: usize, from: usize, to: usize): void {
  for (let i = from; i < to; i++) {
    const node = nodes + (i << 4);
    store<u32>(node, indexAt(cursor, i + 1) - indexAt(cursor, i), MEASURE);
    if (valueAt(scale, i) == 0) store<u32>(node, FINE, STATE);
    else inline.always(enter(node, heads));
  }
}

/** Takes node i out of its ring, and changes the measures of the undecided nodes on which it depends. */
function settle(matrix: usize, scale: usize, nodes: usize, i: usize, change: i32): void {
  const heads = nodes + (rowsOf(matrix) << 4);
  const index = indexOf(matrix);
  const values = valuesOf(matrix);
  const own = valueAt(scale, i);
  inline.always(leave(nodes + (i << 4)));
  for (let p = indexAt(startOf(matrix), i), end = indexAt(startOf(matrix), i + 1); p < end; p++) {
    const node = nodes + (indexAt(index, p) << 4);
    if (load<u32>(node, STATE) || valueAt(values, p) * own < 1) continue;
    inline.always(leave(node));
    store<i32>(node, load<i32>(node, MEASURE) + change, MEASURE);
    inline.always(enter(node, heads));
  }
}

/** Chooses up to `most` coarse nodes. Returns whether any is still undecided. */
export function decide(matrix: usize, scale: usize, cursor: usize, list: usize, nodes: usize, most: usize): bool {
  const heads = nodes + (rowsOf(matrix) << 4);
  for (; most > 0; most--) {
    for (; load<u32>(top, NEXT) == top; top -= 16) if (top == heads) return false;
    const best: usize = load<u32>(top, NEXT);
    const i = (best - nodes) >> 4;
    store<u32>(best, COARSE, STATE);
    for (let p = indexAt(cursor, i), end = indexAt(cursor, i + 1); p < end; p++) {
      const j = indexAt(list, p);
      if (load<u32>(nodes + (j << 4), STATE)) continue;
      store<u32>(nodes + (j << 4), FINE, STATE);
      settle(matrix, scale, nodes, j, 1);
    }
    settle(matrix, scale, nodes, i, -1);
  }
  return true;
}

/** Numbers the coarse nodes from `count` on, and gives the rest −1. Returns the new count. */
export function numberCoarse(nodes: usize, coarseOf: usize, count: usize, from: usize, to: usize): usize {
  for (let i = from; i < to; i++) {
    const coarse = load<u32>(nodes + (i << 4), STATE) == COARSE;
    setIndex(coarseOf, i, coarse ? count : -1);
    count += <usize>coarse;
  }
  return count;
}
