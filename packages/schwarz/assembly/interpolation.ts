// Rows of the extended+i interpolation; src/coarse/classical/interpolation.ts has the formula.
//
// A row's sources are listed with their weights. `placeOf` has each unknown's place in that list, or 0.
// Place 1 is the row's own unknown, and its coarse set follows.
import { addValue, borderOf, columnsOf, indexAt, indexOf, integerAt, rowsOf } from '@schwarzkit/config/assembly/arrays';
import { setIndex, setValue, startOf, valueAt, valuesOf } from '@schwarzkit/config/assembly/arrays';

/** Lists the coarse unknowns on which k depends strongly. Returns the new end of the list. */
function collect(matrix: usize, k: usize, own: f64, coarseOf: usize, placeOf: usize, list: usize, end: usize): usize {
  for (let part = matrix; part; part = borderOf(part)) {
    if (k >= rowsOf(part)) continue;
    const index = indexOf(part);
    const values = valuesOf(part);
    for (let p = indexAt(startOf(part), k), last = indexAt(startOf(part), k + 1); p < last; p++) {
      const j = indexAt(index, p);
      const place = indexAt(placeOf, j);
      // Which entries qualify cannot be predicted, so each is written, and kept by arithmetic.
      const added =
        (<usize>(valueAt(values, p) * own >= 1)) & (<usize>(integerAt(coarseOf, j) >= 0)) & (<usize>(place == 0));
      setIndex(list, end, j);
      setIndex(placeOf, j, place | (end & (0 - added)));
      end += added;
    }
  }
  return end;
}

/** Shares `amount` among the listed unknowns, as row k couples to them. `spare` has room for a row, as place and value. */
function spread(matrix: usize, k: usize, sign: f64, amount: f64, placeOf: usize, weights: usize, spare: usize): void {
  let total: f64 = 0;
  let tail = spare;
  for (let part = matrix; part; part = borderOf(part)) {
    if (k >= rowsOf(part)) continue;
    const index = indexOf(part);
    const values = valuesOf(part);
    for (let p = indexAt(startOf(part), k), last = indexAt(startOf(part), k + 1); p < last; p++) {
      const place = indexAt(placeOf, indexAt(index, p));
      store<u32>(tail, place);
      store<f64>(tail, valueAt(values, p), 8);
      tail += ((<usize>(place != 0)) & (<usize>(valueAt(values, p) * sign > 0))) << 4;
    }
  }
  for (let at = spare; at < tail; at += 16) total += load<f64>(at, 8);
  // Relaxation leaves no error in an unknown that depends on nothing.
  if (total == 0 && sign != 0) addValue(weights, 1, amount);
  const share = amount / total;
  for (let at = spare; at < tail; at += 16) addValue(weights, load<u32>(at), share * load<f64>(at, 8));
}

/** Moves the `most` largest weights to the front of the coarse set, in the order of their unknowns. Returns how many. */
function truncate(list: usize, weights: usize, end: usize, most: usize): usize {
  let front: usize = 2;
  for (; front < end && front < most + 2; front++) {
    let best = front;
    if (end > most + 2) {
      for (let q = front + 1; q < end; q++) if (abs(valueAt(weights, q)) > abs(valueAt(weights, best))) best = q;
    }
    const source = indexAt(list, best);
    const weight = valueAt(weights, best);
    setIndex(list, best, indexAt(list, front));
    setValue(weights, best, valueAt(weights, front));
    let at = front;
    for (; at > 2 && indexAt(list, at - 1) > source; at--) {
      setIndex(list, at, indexAt(list, at - 1));
      setValue(weights, at, valueAt(weights, at - 1));
    }
    setIndex(list, at, source);
    setValue(weights, at, weight);
  }
  return front - 2;
}

/** Leaves the weights of fine unknown i from place 2 on, and returns how many there are. */
function weighRow(matrix: usize, scale: usize, coarseOf: usize, work: usize, most: usize, i: usize): usize {
  const placeOf = indexAt(work, 0);
  const list = indexAt(work, 1);
  const weights = indexAt(work, 2);
  const own = valueAt(scale, i);
  setIndex(list, 1, i);
  setIndex(placeOf, i, 1);
  let end = inline.always(collect(matrix, i, own, coarseOf, placeOf, list, 2));
  for (let part = matrix; part; part = borderOf(part)) {
    for (let p = indexAt(startOf(part), i), last = indexAt(startOf(part), i + 1); p < last; p++) {
      const k = indexAt(indexOf(part), p);
      if (integerAt(coarseOf, k) >= 0 || valueAt(valuesOf(part), p) * own < 1) continue;
      end = inline.always(collect(matrix, k, valueAt(scale, k), coarseOf, placeOf, list, end));
    }
  }
  for (let q: usize = 1; q < end; q++) setValue(weights, q, 0);
  for (let part = matrix; part; part = borderOf(part)) {
    for (let p = indexAt(startOf(part), i), last = indexAt(startOf(part), i + 1); p < last; p++) {
      const k = indexAt(indexOf(part), p);
      const value = valueAt(valuesOf(part), p);
      const place = indexAt(placeOf, k);
      if (place || value * own < 1) addValue(weights, max(place, 1), value);
      else inline.always(spread(matrix, k, valueAt(scale, k), value, placeOf, weights, indexAt(work, 3)));
    }
  }
  let all: f64 = 0;
  let kept: f64 = 0;
  for (let q: usize = 1; q < end; q++) setIndex(placeOf, indexAt(list, q), 0);
  for (let q: usize = 2; q < end; q++) all += valueAt(weights, q);
  const length = truncate(list, weights, end, most);
  for (let q: usize = 2; q < length + 2; q++) kept += valueAt(weights, q);
  // What is kept has the sum of all.
  const factor = -all / (kept * valueAt(weights, 1));
  for (let q: usize = 2; q < length + 2; q++) setValue(weights, q, factor * valueAt(weights, q));
  return isFinite(factor) ? length : 0;
}

/**
 * Appends rows `from` up to `to` to a result. `work` holds the addresses of `placeOf`, the list, its weights and a spare
 * row. Weights of other ranks' unknowns go to `outer` instead, as triples of row, unknown and value. Returns how many.
 */
export function appendRows(
  matrix: usize,
  scale: usize,
  coarseOf: usize,
  work: usize,
  most: usize,
  result: usize,
  outer: usize,
  from: usize,
  to: usize,
): usize {
  const list = indexAt(work, 1);
  const weights = indexAt(work, 2);
  let triples: usize = 0;
  for (let i = from, end = indexAt(startOf(result), from); i < to; i++) {
    let length: usize = 1;
    if (integerAt(coarseOf, i) < 0) length = weighRow(matrix, scale, coarseOf, work, most, i);
    else {
      setIndex(list, 2, i);
      setValue(weights, 2, 1);
    }
    for (let q: usize = 2; q < length + 2; q++) {
      const j = indexAt(list, q);
      if (j < columnsOf(matrix)) {
        setIndex(indexOf(result), end, indexAt(coarseOf, j));
        setValue(valuesOf(result), end++, valueAt(weights, q));
        continue;
      }
      setValue(outer, 3 * triples, <f64>i);
      setValue(outer, 3 * triples + 1, <f64>j);
      setValue(outer, 3 * triples++ + 2, valueAt(weights, q));
    }
    setIndex(startOf(result), i + 1, end);
  }
  return triples;
}
