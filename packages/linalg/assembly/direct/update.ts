/* eslint-disable @typescript-eslint/no-extraneous-class -- TypeScript parses @inline only on methods. */
// The dense updates of a front. Matrices are stored by columns, and strides are in bytes.
import { Scalar } from './scalar';

/** The bytes of one column of a tile: four real rows or two complex ones. */
const TILE: usize = 32;
/** The bytes of a column that are updated together, so that their part of the packed panel stays in cache. */
const BAND: usize = 2048;

/** y −= A x, for `depth` columns of `length` bytes. May write one entry past the end of y. */
export function subtractColumns<T>(
  y: usize,
  length: usize,
  a: usize,
  stride: usize,
  x: usize,
  xStride: usize,
  depth: usize,
): void {
  for (; depth >= 4; depth -= 4, a += 4 * stride, x += 4 * xStride) {
    const x0 = Scalar.load<T>(x),
      x1 = Scalar.load<T>(x + xStride);
    const x2 = Scalar.load<T>(x + 2 * xStride),
      x3 = Scalar.load<T>(x + 3 * xStride);
    const a1 = a + stride,
      a2 = a1 + stride,
      a3 = a2 + stride;
    for (let i: usize = 0; i < length; i += 16) {
      let sum = Scalar.less<T>(v128.load(y + i), v128.load(a + i), x0);
      sum = Scalar.less<T>(sum, v128.load(a1 + i), x1);
      sum = Scalar.less<T>(sum, v128.load(a2 + i), x2);
      v128.store(y + i, Scalar.less<T>(sum, v128.load(a3 + i), x3));
    }
  }
  for (; depth > 0; depth--, a += stride, x += xStride) {
    const x0 = Scalar.load<T>(x);
    for (let i: usize = 0; i < length; i += 16) {
      v128.store(y + i, Scalar.less<T>(v128.load(y + i), v128.load(a + i), x0));
    }
  }
}

/** Copies a panel tile by tile, in the order in which `Tile.subtract` reads it, and pads it with zeros. */
function pack(to: usize, from: usize, stride: usize, length: usize, depth: usize): usize {
  let i: usize = 0;
  for (; i + TILE <= length; i += TILE) {
    for (let k: usize = 0, at = from + i; k < depth; k++, at += stride, to += TILE) {
      v128.store(to, v128.load(at));
      v128.store(to, v128.load(at, 16), 16);
    }
  }
  if (i == length) return to;
  const left = i64x2.splat(length - i);
  const low = i64x2.gt_s(left, i64x2(0, 8)),
    high = i64x2.gt_s(left, i64x2(16, 24));
  for (let k: usize = 0, at = from + i; k < depth; k++, at += stride, to += TILE) {
    v128.store(to, v128.and(v128.load(at), low));
    v128.store(to, v128.and(v128.load(at, 16), high), 16);
  }
  return to;
}

class Tile {
  @inline static subtractColumn(c: usize, low: v128, high: v128): void {
    v128.store(c, f64x2.sub(v128.load(c), low));
    v128.store(c, f64x2.sub(v128.load(c, 16), high), 16);
  }

  /** A real 4 × 4 outer product sum. Read as complex, its columns are A Re b₀, A Im b₀, A Re b₁ and A Im b₁. */
  @inline static subtract<T>(c: usize, stride: usize, a: usize, b: usize, span: usize): void {
    let p0 = f64x2.splat(0),
      p1 = p0,
      p2 = p0,
      p3 = p0,
      q0 = p0,
      q1 = p0,
      q2 = p0,
      q3 = p0;
    const end = a + span;
    do {
      const low = v128.load(a),
        high = v128.load(a, 16);
      let factor = v128.load64_splat(b);
      p0 = f64x2.add(p0, f64x2.mul(low, factor));
      q0 = f64x2.add(q0, f64x2.mul(high, factor));
      factor = v128.load64_splat(b, 8);
      p1 = f64x2.add(p1, f64x2.mul(low, factor));
      q1 = f64x2.add(q1, f64x2.mul(high, factor));
      factor = v128.load64_splat(b, 16);
      p2 = f64x2.add(p2, f64x2.mul(low, factor));
      q2 = f64x2.add(q2, f64x2.mul(high, factor));
      factor = v128.load64_splat(b, 24);
      p3 = f64x2.add(p3, f64x2.mul(low, factor));
      q3 = f64x2.add(q3, f64x2.mul(high, factor));
      a += TILE;
      b += TILE;
    } while (a < end);
    if (sizeof<T>() == 16) {
      Tile.subtractColumn(c, f64x2.add(p0, Scalar.timesI(p1)), f64x2.add(q0, Scalar.timesI(q1)));
      Tile.subtractColumn(c + stride, f64x2.add(p2, Scalar.timesI(p3)), f64x2.add(q2, Scalar.timesI(q3)));
    } else {
      Tile.subtractColumn(c, p0, q0);
      Tile.subtractColumn(c + stride, p1, q1);
      Tile.subtractColumn(c + 2 * stride, p2, q2);
      Tile.subtractColumn(c + 3 * stride, p3, q3);
    }
  }
}

/** One column of tiles. */
function subtractTiles<T>(c: usize, end: usize, stride: usize, a: usize, b: usize, span: usize): void {
  for (; c < end; c += TILE, a += span) Tile.subtract<T>(c, stride, a, b, span);
}

/**
 * C −= A Bᵀ, for a square C whose columns are `length` bytes long; A shares its stride. With `lower`, tiles above the
 * diagonal are skipped. Edge tiles subtract zeros from up to three rows and columns beyond C, which must be there.
 */
export function subtractProduct<T>(
  c: usize,
  length: usize,
  a: usize,
  stride: usize,
  b: usize,
  bStride: usize,
  depth: usize,
  lower: bool,
  work: usize,
): void {
  if (length == 0 || depth == 0) return;
  const packedB = pack(work, a, stride, length, depth);
  pack(packedB, b, bStride, length, depth);
  for (let top: usize = 0; top < length; top += BAND) {
    const bottom = min(top + BAND, length);
    for (let j: usize = 0, right = lower ? bottom : length; j < right; j += TILE) {
      const column = c + (j >> alignof<T>()) * stride;
      const i = lower ? max(top, j) : top;
      subtractTiles<T>(column + i, column + bottom, stride, work + i * depth, packedB + j * depth, TILE * depth);
    }
  }
}
