/* eslint-disable @typescript-eslint/no-extraneous-class -- TypeScript parses @inline only on methods. */
// Substitution on a block of right-hand sides, with the triangle of strips.ts. An unknown's values lie together.
import { Scalar } from './scalar';
import { Strip } from './strips';

/** The bytes that one unknown takes in a block of right-hand sides: eight real or four complex. */
export const BLOCK: usize = 64;
const HALF: usize = 32;

class Block {
  /** Block y −= Σ lₖ · block (x + k), over `count` factors that lie `step` bytes apart. */
  @inline static subtract<T>(y: usize, l: usize, step: usize, x: usize, count: usize): void {
    let y0 = v128.load(y),
      y1 = v128.load(y, 16),
      y2 = v128.load(y, 32),
      y3 = v128.load(y, 48);
    for (const end = x + count * BLOCK; x < end; x += BLOCK, l += step) {
      const factor = Scalar.load<T>(l);
      y0 = Scalar.less<T>(y0, v128.load(x), factor);
      y1 = Scalar.less<T>(y1, v128.load(x, 16), factor);
      y2 = Scalar.less<T>(y2, v128.load(x, 32), factor);
      y3 = Scalar.less<T>(y3, v128.load(x, 48), factor);
    }
    Block.storeHalf(y, y0, y1);
    Block.storeHalf(y + HALF, y2, y3);
  }

  @inline static storeHalf(y: usize, p: v128, q: v128): void {
    v128.store(y, p);
    v128.store(y, q, 16);
  }

  /** How far row i of a strip's column lies from its row 0. */
  @inline static rowOffset<T>(i: usize, width: usize): usize {
    return sizeof<T>() == 16 ? (i * width) << 4 : (((i >> 1) * width) << 4) + ((i & 1) << 3);
  }
}

/** The rows below a strip of four, on half of a block: as much as stays in registers. */
function forwardHalf<T>(l: usize, index: usize, rows: usize, own: usize, x: usize): void {
  const p0 = v128.load(own),
    q0 = v128.load(own, 16);
  const p1 = v128.load(own + BLOCK),
    q1 = v128.load(own + BLOCK, 16);
  const p2 = v128.load(own + 2 * BLOCK),
    q2 = v128.load(own + 2 * BLOCK, 16);
  const p3 = v128.load(own + 3 * BLOCK),
    q3 = v128.load(own + 3 * BLOCK, 16);
  for (let i: usize = 0; i < rows; i++) {
    const row = l + Block.rowOffset<T>(i, 4),
      y = x + load<u32>(index + (i << 2)) * BLOCK;
    let factor = Scalar.load<T>(row);
    let p = Scalar.less<T>(v128.load(y), p0, factor),
      q = Scalar.less<T>(v128.load(y, 16), q0, factor);
    factor = Scalar.load<T>(row + 16);
    p = Scalar.less<T>(p, p1, factor);
    q = Scalar.less<T>(q, q1, factor);
    factor = Scalar.load<T>(row + 32);
    p = Scalar.less<T>(p, p2, factor);
    q = Scalar.less<T>(q, q2, factor);
    factor = Scalar.load<T>(row + 48);
    v128.store(y, Scalar.less<T>(p, p3, factor));
    v128.store(y, Scalar.less<T>(q, q3, factor), 16);
  }
}

/** The transpose of `forwardHalf`. */
function backwardHalf<T>(l: usize, index: usize, rows: usize, own: usize, x: usize): void {
  let p0 = v128.load(own),
    q0 = v128.load(own, 16);
  let p1 = v128.load(own + BLOCK),
    q1 = v128.load(own + BLOCK, 16);
  let p2 = v128.load(own + 2 * BLOCK),
    q2 = v128.load(own + 2 * BLOCK, 16);
  let p3 = v128.load(own + 3 * BLOCK),
    q3 = v128.load(own + 3 * BLOCK, 16);
  for (let i = rows; i-- > 0;) {
    const row = l + Block.rowOffset<T>(i, 4),
      known = x + load<u32>(index + (i << 2)) * BLOCK;
    const p = v128.load(known),
      q = v128.load(known, 16);
    let factor = Scalar.load<T>(row);
    p0 = Scalar.less<T>(p0, p, factor);
    q0 = Scalar.less<T>(q0, q, factor);
    factor = Scalar.load<T>(row + 16);
    p1 = Scalar.less<T>(p1, p, factor);
    q1 = Scalar.less<T>(q1, q, factor);
    factor = Scalar.load<T>(row + 32);
    p2 = Scalar.less<T>(p2, p, factor);
    q2 = Scalar.less<T>(q2, q, factor);
    factor = Scalar.load<T>(row + 48);
    p3 = Scalar.less<T>(p3, p, factor);
    q3 = Scalar.less<T>(q3, q, factor);
  }
  Block.storeHalf(own, p0, q0);
  Block.storeHalf(own + BLOCK, p1, q1);
  Block.storeHalf(own + 2 * BLOCK, p2, q2);
  Block.storeHalf(own + 3 * BLOCK, p3, q3);
}

/** `forward`, on a block of right-hand sides. */
export function forwardBlock<T>(table: usize, strips: usize, l: usize, indices: usize, x: usize): usize {
  let own = x;
  for (const last = table + (strips << 3); table < last; table += 8) {
    const width: usize = (load<u32>(table) & 3) + 1,
      groups: usize = load<u32>(table) >> 2;
    const index = indices + (load<u32>(table, 4) << 2),
      rows = Strip.indexBytes<T>(groups) >> 2;
    for (let i: usize = 1; i < width; i++) {
      Block.subtract<T>(own + i * BLOCK, l + Strip.triangleBytes<T>(i), sizeof<T>(), own, i);
    }
    l += Strip.triangleBytes<T>(width);
    if (width == 4) {
      forwardHalf<T>(l, index, rows, own, x);
      forwardHalf<T>(l, index, rows, own + HALF, x + HALF);
    } else {
      for (let i: usize = 0; i < rows; i++) {
        Block.subtract<T>(x + load<u32>(index + (i << 2)) * BLOCK, l + Block.rowOffset<T>(i, width), 16, own, width);
      }
    }
    l += 16 * width * groups;
    own += width * BLOCK;
  }
  return l;
}

/** `backward`, on a block of right-hand sides. */
export function backwardBlock<T>(table: usize, strips: usize, l: usize, indices: usize, x: usize, n: usize): void {
  let own = x + n * BLOCK;
  for (let entry = table + (strips << 3); entry > table;) {
    entry -= 8;
    const width: usize = (load<u32>(entry) & 3) + 1,
      groups: usize = load<u32>(entry) >> 2;
    const index = indices + (load<u32>(entry, 4) << 2),
      rows = Strip.indexBytes<T>(groups) >> 2;
    const below = l - 16 * width * groups;
    l = below - Strip.triangleBytes<T>(width);
    own -= width * BLOCK;
    if (width == 4) {
      backwardHalf<T>(below, index, rows, own, x);
      backwardHalf<T>(below, index, rows, own + HALF, x + HALF);
    }
    for (let j = width; j-- > 0;) {
      const y = own + j * BLOCK;
      for (let i = width == 4 ? 0 : rows; i-- > 0;) {
        Block.subtract<T>(
          y,
          below + 16 * j + Block.rowOffset<T>(i, width),
          0,
          x + load<u32>(index + (i << 2)) * BLOCK,
          1,
        );
      }
      for (let i = j + 1; i < width; i++) {
        Block.subtract<T>(y, l + Strip.triangleBytes<T>(i) + Scalar.bytes<T>(j), 0, own + i * BLOCK, 1);
      }
    }
  }
}
