// The passes of smoothed aggregation, each for the rows `from` up to `to`. `scale` is that of strength.ts.
// `home` holds each node's aggregate plus one, so that zeroed memory means free.
import { addValue, borderOf, indexAt, indexOf, integerAt } from '@schwarzkit/config/assembly/arrays';
import { setIndex, setValue, startOf, valueAt, valuesOf } from '@schwarzkit/config/assembly/arrays';

/** Whether entry `value` of a row with scale `own` is strong in that row and in its column's. */
function binds(value: f64, own: f64, other: f64): bool {
  return value * own >= 1 && abs(value * other) >= 1;
}

/** A node whose strong neighbours are all free founds an aggregate with them. Returns the new count. */
export function found(matrix: usize, scale: usize, home: usize, count: usize, from: usize, to: usize): usize {
  const start = startOf(matrix);
  const index = indexOf(matrix);
  const values = valuesOf(matrix);
  for (let i = from; i < to; i++) {
    if (indexAt(home, i)) continue;
    const own = valueAt(scale, i);
    const end = indexAt(start, i + 1);
    let lonely = true;
    let p = indexAt(start, i);
    for (; p < end; p++) {
      const j = indexAt(index, p);
      if (!inline.always(binds(valueAt(values, p), own, valueAt(scale, j)))) continue;
      if (indexAt(home, j)) break;
      lonely = false;
    }
    if (p < end || lonely) continue;
    setIndex(home, i, ++count);
    for (p = indexAt(start, i); p < end; p++) {
      const j = indexAt(index, p);
      if (inline.always(binds(valueAt(values, p), own, valueAt(scale, j)))) setIndex(home, j, count);
    }
  }
  return count;
}

/** The rest join the founded aggregate that pulls hardest on them, or stand alone. Returns the new count. */
export function join(
  matrix: usize,
  scale: usize,
  home: usize,
  aggregateOf: usize,
  count: usize,
  from: usize,
  to: usize,
): usize {
  const start = startOf(matrix);
  const index = indexOf(matrix);
  const values = valuesOf(matrix);
  for (let i = from; i < to; i++) {
    let chosen = indexAt(home, i);
    const own = valueAt(scale, i);
    if (!chosen && own != 0) {
      let best: f64 = 0;
      for (let p = indexAt(start, i), end = indexAt(start, i + 1); p < end; p++) {
        const pull = valueAt(values, p) * own;
        const candidate = indexAt(home, indexAt(index, p));
        if (!candidate || pull < 1 || pull <= best) continue;
        best = pull;
        chosen = candidate;
      }
      if (!chosen) chosen = ++count;
    }
    setIndex(aggregateOf, i, chosen - 1);
  }
  return count;
}

/** Adds each member, and the square of a vector's entry there, to its aggregate. */
export function tally(aggregateOf: usize, mode: usize, squares: usize, members: usize, from: usize, to: usize): void {
  for (let i = from; i < to; i++) {
    const a = integerAt(aggregateOf, i);
    if (a < 0) continue;
    addValue(squares, a, valueAt(mode, i) * valueAt(mode, i));
    setIndex(members, a, indexAt(members, a) + 1);
  }
}

/** Appends the rows of a vector cut into aggregates, each piece over its norm. */
export function cut(aggregateOf: usize, mode: usize, norms: usize, result: usize, from: usize, to: usize): void {
  const start = startOf(result);
  for (let i = from, end = indexAt(start, from); i < to; i++) {
    const a = integerAt(aggregateOf, i);
    if (a >= 0) {
      setIndex(indexOf(result), end, a);
      setValue(valuesOf(result), end++, valueAt(mode, i) / valueAt(norms, a));
    }
    setIndex(start, i + 1, end);
  }
}

/**
 * Fills a bordered matrix of A's pattern with I − Ω Ã. In Ã, couplings below `threshold` times the row's strongest
 * are moved to the diagonal; ωᵢ is `damping` over the lesser of Σⱼ |ãᵢⱼ| and `radius` |aᵢᵢ|.
 */
export function jacobi(
  matrix: usize,
  threshold: f64,
  damping: f64,
  radius: f64,
  result: usize,
  from: usize,
  to: usize,
): void {
  for (let i = from; i < to; i++) {
    let head: usize = 0;
    let pivot: f64 = 0;
    let strongest = f64x2.splat(0);
    for (let part = matrix; part; part = borderOf(part)) {
      for (let p = indexAt(startOf(part), i), end = indexAt(startOf(part), i + 1); p < end; p++) {
        const value = valueAt(valuesOf(part), p);
        if (indexAt(indexOf(part), p) != i) strongest = f64x2.pmax(strongest, f64x2.splat(abs(value)));
        else {
          pivot = value;
          head = valuesOf(result) + (p << 3);
        }
      }
    }
    if (!head) continue;
    const bar = threshold * f64x2.extract_lane(strongest, 0);
    let lumped: f64 = 0;
    let sum: f64 = 0;
    for (let part = matrix; part; part = borderOf(part)) {
      for (let p = indexAt(startOf(part), i), end = indexAt(startOf(part), i + 1); p < end; p++) {
        const value = valueAt(valuesOf(part), p);
        if (indexAt(indexOf(part), p) == i || abs(value) < bar) lumped += value;
        else sum += abs(value);
      }
    }
    const bound = min(max(sum + abs(lumped), abs(pivot)), radius * abs(pivot));
    const omega = pivot == 0 ? 0 : copysign(damping / bound, pivot);
    for (let part = matrix, target = result; part; part = borderOf(part), target = borderOf(target)) {
      for (let p = indexAt(startOf(part), i), end = indexAt(startOf(part), i + 1); p < end; p++) {
        const value = valueAt(valuesOf(part), p);
        if (abs(value) >= bar) setValue(valuesOf(target), p, -omega * value);
      }
    }
    store<f64>(head, 1 - omega * lumped);
  }
}
