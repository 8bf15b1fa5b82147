/* eslint-disable @typescript-eslint/no-extraneous-class -- TypeScript parses @inline only on methods. */
// Partial factorization of one front, F = L D U, with L and U of unit diagonal and D⁻¹ stored apart.
//
// Pivots are taken in panels. Within a panel the front is left stale, and only a candidate column is brought up to
// date, from the panel's columns of L and W = (D U)ᵀ. So any fully summed column can be tried, and refused, cheaply.
// A full panel updates the rest of the front by one matrix product.
import { Scalar } from './scalar';
import { subtractColumns, subtractProduct } from './update';

const CHOLESKY = 0;
const LDLT = 1;
const LU = 2;
/** The pivots in a panel. A final 2 × 2 pivot may make it one more. */
const PANEL: usize = 48;

let front: usize = 0;
let order: usize = 0;
let stride: usize = 0;
/** The leading rows and columns that may be pivots. */
let summed: usize = 0;
let done: usize = 0;
let panelStart: usize = 0;
/** Two candidate columns, then the columns of W, each `workStride` bytes from the last. */
let work: usize = 0;
let workStride: usize = 0;
let rows: usize = 0;
let columns: usize = 0;
let diagonal: usize = 0;
let coupling: usize = 0;
let hermitian = false;
let threshold: f64 = 0;

/** What trying a candidate can give, other than a number of pivots. */
const REFUSED = 0;
const FAILED = -1;

class At {
  @inline static front<T>(i: usize, j: usize): usize {
    return front + j * stride + Scalar.bytes<T>(i);
  }

  /** Row i of the column of W that belongs to pivot k. */
  @inline static panel<T>(i: usize, k: usize): usize {
    return work + (2 + k - panelStart) * workStride + Scalar.bytes<T>(i);
  }

  @inline static value<T>(column: usize, i: usize): v128 {
    return Scalar.load<T>(column + Scalar.bytes<T>(i));
  }
}

/** Puts rows `done` onward of the Schur complement's column c in t. */
function fetchColumn<T>(t: usize, c: usize, symmetric: bool): void {
  const stored = symmetric ? c : done;
  for (let i = done; i < stored; i++) {
    Scalar.store<T>(t + Scalar.bytes<T>(i), Scalar.conjugateIf<T>(hermitian, Scalar.load<T>(At.front<T>(c, i))));
  }
  const from = At.front<T>(0, c),
    end = Scalar.bytes<T>(order),
    top = Scalar.bytes<T>(done);
  for (let i = Scalar.bytes<T>(stored); i < end; i += 16) v128.store(t + i, v128.load(from + i));
  const l = At.front<T>(done, panelStart);
  subtractColumns<T>(t + top, end - top, l, stride, At.panel<T>(c, panelStart), workStride, done - panelStart);
  if (sizeof<T>() == 16 && hermitian) store<f64>(t + Scalar.bytes<T>(c), 0, 8);
}

/** The row of t's largest entry from `done` up to `end`, leaving out rows a and b. `order` if all are zero. */
function largestRow<T>(t: usize, end: usize, a: usize, b: usize): usize {
  let row = order;
  let most: f64 = 0;
  for (let i = done; i < end; i++) {
    const size = Scalar.size<T>(At.value<T>(t, i));
    if (size > most && i != a && i != b) {
      most = size;
      row = i;
    }
  }
  return row;
}

function largest<T>(t: usize, a: usize, b: usize): f64 {
  const row = largestRow<T>(t, order, a, b);
  return row == order ? 0 : Scalar.size<T>(At.value<T>(t, row));
}

function swapLines<T>(p: usize, q: usize, step: usize, count: usize): void {
  for (; count > 0; count--, p += step, q += step) Scalar.swap<T>(p, q);
}

/** Exchanges unknowns a ≤ b in the lower triangle, the candidates and W. */
function swapSymmetric<T>(a: usize, b: usize): void {
  if (a == b) return;
  Scalar.swap<u32>(rows + (a << 2), rows + (b << 2));
  swapLines<T>(work + Scalar.bytes<T>(a), work + Scalar.bytes<T>(b), workStride, 2 + done - panelStart);
  swapLines<T>(At.front<T>(a, 0), At.front<T>(b, 0), stride, a);
  swapLines<T>(At.front<T>(b + 1, a), At.front<T>(b + 1, b), sizeof<T>(), order - b - 1);
  Scalar.swap<T>(At.front<T>(a, a), At.front<T>(b, b));
  for (let j = a + 1; j <= b; j++) {
    const p = At.front<T>(j, a),
      q = j < b ? At.front<T>(b, j) : p;
    const kept = Scalar.load<T>(p);
    Scalar.store<T>(p, Scalar.conjugateIf<T>(hermitian, Scalar.load<T>(q)));
    Scalar.store<T>(q, Scalar.conjugateIf<T>(hermitian, kept));
  }
}

/** Takes the first candidate, already in place, as a 1 × 1 pivot. Writes may spill into the unused upper triangle. */
function takeSingle<T>(): i32 {
  const t = work,
    l = At.front<T>(0, done),
    w = At.panel<T>(0, done),
    end = Scalar.bytes<T>(order);
  const inverse = Scalar.inverse<T>(At.value<T>(t, done));
  Scalar.store<T>(diagonal + Scalar.bytes<T>(done), inverse);
  for (let i = Scalar.bytes<T>(done + 1); i < end; i += 16) {
    const entries = v128.load(t + i);
    v128.store(l + i, Scalar.times<T>(entries, inverse));
    v128.store(w + i, Scalar.conjugateIf<T>(hermitian, entries));
  }
  return 1;
}

/** Takes the two candidates, already in place, as a 2 × 2 pivot whose inverse has the given lower triangle. */
function takePair<T>(e11: v128, e21: v128, e22: v128): i32 {
  const e12 = Scalar.conjugateIf<T>(hermitian, e21);
  Scalar.store<T>(diagonal + Scalar.bytes<T>(done), e11);
  Scalar.store<T>(diagonal + Scalar.bytes<T>(done + 1), e22);
  Scalar.store<T>(coupling + Scalar.bytes<T>(done), e21);
  Scalar.store<T>(At.front<T>(done + 1, done), f64x2.splat(0));
  const l = At.front<T>(0, done),
    w = At.panel<T>(0, done),
    end = Scalar.bytes<T>(order);
  for (let i = Scalar.bytes<T>(done + 2); i < end; i += 16) {
    const s = v128.load(work + i),
      t = v128.load(work + workStride + i);
    v128.store(l + i, f64x2.add(Scalar.times<T>(s, e11), Scalar.times<T>(t, e21)));
    v128.store(l + stride + i, f64x2.add(Scalar.times<T>(s, e12), Scalar.times<T>(t, e22)));
    v128.store(w + i, Scalar.conjugateIf<T>(hermitian, s));
    v128.store(w + workStride + i, Scalar.conjugateIf<T>(hermitian, t));
  }
  return 2;
}

function tryDefinite<T>(c: usize): i32 {
  fetchColumn<T>(work, c, true);
  return load<f64>(work + Scalar.bytes<T>(c)) > 0 ? takeSingle<T>() : FAILED;
}

/** Duff and Reid's tests: a 1 × 1 or 2 × 2 pivot is taken if no entry of L then exceeds 1 / threshold. */
function tryIndefinite<T>(c: usize): i32 {
  const s = work,
    t = work + workStride;
  fetchColumn<T>(s, c, true);
  const d11 = At.value<T>(s, c),
    size11 = Scalar.size<T>(d11);
  if (size11 >= threshold * largest<T>(s, c, c)) {
    if (size11 == 0) return FAILED;
    swapSymmetric<T>(done, c);
    return takeSingle<T>();
  }

  const r = largestRow<T>(s, summed, c, c);
  if (r == order) return REFUSED;
  fetchColumn<T>(t, r, true);
  const d21 = At.value<T>(s, r),
    size21 = Scalar.size<T>(d21);
  const d22 = At.value<T>(t, r),
    size22 = Scalar.size<T>(d22);
  const cross = Scalar.times<T>(d21, Scalar.conjugateIf<T>(hermitian, d21));
  const determinant = f64x2.sub(Scalar.times<T>(d11, d22), cross),
    size = Scalar.size<T>(determinant);
  const restS = largest<T>(s, c, r),
    restT = largest<T>(t, c, r);
  const growth = max(size22 * restS + size21 * restT, size21 * restS + size11 * restT);
  // The first test refuses a determinant that comes from cancellation.
  if (!(size > 0.5 * Scalar.size<T>(cross) && size >= threshold * growth)) return REFUSED;
  swapSymmetric<T>(done, c);
  swapSymmetric<T>(done + 1, r == done ? c : r);
  const inverse = Scalar.inverse<T>(determinant);
  return takePair<T>(
    Scalar.times<T>(d22, inverse),
    f64x2.neg(Scalar.times<T>(d21, inverse)),
    Scalar.times<T>(d11, inverse),
  );
}

/** Threshold partial pivoting among the fully summed rows, which keeps to the diagonal where it can. */
function tryUnsymmetric<T>(c: usize): i32 {
  const t = work,
    k = done;
  fetchColumn<T>(t, c, false);
  const most = largest<T>(t, order, order);
  if (most == 0) return FAILED;
  let r = c;
  if (!(Scalar.size<T>(At.value<T>(t, r)) >= threshold * most)) {
    r = largestRow<T>(t, summed, c, c);
    if (r == order || Scalar.size<T>(At.value<T>(t, r)) < threshold * most) return REFUSED;
  }
  if (c != k) {
    Scalar.swap<u32>(columns + (k << 2), columns + (c << 2));
    swapLines<T>(At.front<T>(0, k), At.front<T>(0, c), sizeof<T>(), order);
    swapLines<T>(At.panel<T>(k, panelStart), At.panel<T>(c, panelStart), workStride, k - panelStart);
  }
  if (r != k) {
    Scalar.swap<u32>(rows + (k << 2), rows + (r << 2));
    swapLines<T>(At.front<T>(k, 0), At.front<T>(r, 0), stride, order);
    Scalar.swap<T>(t + Scalar.bytes<T>(k), t + Scalar.bytes<T>(r));
  }

  const inverse = Scalar.inverse<T>(At.value<T>(t, k));
  Scalar.store<T>(diagonal + Scalar.bytes<T>(k), inverse);
  const step = stride,
    length = Scalar.bytes<T>(order - k - 1);
  const w = At.panel<T>(k + 1, k),
    l = At.front<T>(k + 1, k),
    u = At.front<T>(k, k + 1);
  for (let i: usize = 0, at = u; i < length; i += sizeof<T>(), at += step) store<T>(w + i, load<T>(at));
  subtractColumns<T>(
    w,
    length,
    At.panel<T>(k + 1, panelStart),
    workStride,
    At.front<T>(k, panelStart),
    step,
    k - panelStart,
  );
  const below = t + Scalar.bytes<T>(k + 1);
  for (let i: usize = 0, at = u; i < length; i += sizeof<T>(), at += step) {
    Scalar.store<T>(l + i, Scalar.times<T>(Scalar.load<T>(below + i), inverse));
    Scalar.store<T>(at, Scalar.times<T>(Scalar.load<T>(w + i), inverse));
  }
  return 1;
}

function closePanel<T>(lower: bool): void {
  const l = At.front<T>(done, panelStart),
    w = At.panel<T>(done, panelStart),
    length = Scalar.bytes<T>(order - done);
  const packed = At.panel<T>(0, done);
  subtractProduct<T>(At.front<T>(done, done), length, l, stride, w, workStride, done - panelStart, lower, packed);
  panelStart = done;
}

function eliminateAll<T>(method: i32): i32 {
  stride = Scalar.bytes<T>(order);
  workStride = Scalar.bytes<T>((order + 4) & ~1);
  done = panelStart = 0;
  // Candidates are tried in rotation, until each that is left has been refused since the last pivot.
  for (let c: usize = 0, refusals: usize = 0; refusals < summed - done; c++) {
    if (c < done || c >= summed) c = done;
    const taken = method == CHOLESKY ? tryDefinite<T>(c) : method == LDLT ? tryIndefinite<T>(c) : tryUnsymmetric<T>(c);
    if (taken == FAILED) return ~(<i32>c);
    refusals = taken == REFUSED ? refusals + 1 : 0;
    done += taken;
    if (done - panelStart >= PANEL) closePanel<T>(method != LU);
  }
  closePanel<T>(method != LU);
  return <i32>done;
}

/** Sets how the fronts that follow are eliminated. */
export function setPivoting(isHermitian: bool, pivotThreshold: f64): void {
  hermitian = isHermitian;
  threshold = pivotThreshold;
}

/** The entries of work space that `eliminate` needs for a front of order m. */
export function workEntries(m: usize): usize {
  return (m + 4) * (2 + 3 * (min(m, PANEL) + 1));
}

/**
 * Eliminates what it safely can of the first p unknowns of a front of order m, and permutes its index lists to match.
 * Returns the number of pivots, or ~c if column c is zero (for Cholesky, if its pivot is not positive).
 */
export function eliminate(
  complex: bool,
  method: i32,
  values: usize,
  m: usize,
  p: usize,
  rowList: usize,
  columnList: usize,
  inverseDiagonal: usize,
  inverseCoupling: usize,
  workSpace: usize,
): i32 {
  front = values;
  order = m;
  summed = p;
  rows = rowList;
  columns = columnList;
  diagonal = inverseDiagonal;
  coupling = inverseCoupling;
  work = workSpace;
  return complex ? eliminateAll<v128>(method) : eliminateAll<f64>(method);
}
