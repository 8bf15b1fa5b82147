import { range } from '../structure/elements.js';

const LEAF_SIZE = 16;

/** Reorders items and their centres about the middle of the centres' longest axis, and returns the cut. */
function bisect(centres: Float64Array, order: Int32Array, from: number, to: number): number {
  let axis = 0;
  let middle = 0;
  let longest = 0;
  // A sample places the cut well enough.
  const stride = 1 + ((to - from) >> 4);
  for (let i = 0; i < 3; i++) {
    let min = Infinity;
    let max = -Infinity;
    for (let k = from; k < to; k += stride) {
      const x = centres[3 * k + i];
      if (x < min) min = x;
      if (x > max) max = x;
    }
    if (max - min <= longest) continue;
    axis = i;
    longest = max - min;
    middle = (min + max) / 2;
  }
  let cut = from;
  for (let end = to - 1; ;) {
    while (cut <= end && centres[3 * cut + axis] < middle) cut++;
    while (cut <= end && centres[3 * end + axis] >= middle) end--;
    if (cut >= end) break;
    const item = order[cut];
    order[cut] = order[end];
    order[end] = item;
    for (let i = 0; i < 3; i++) {
      const x = centres[3 * cut + i];
      centres[3 * cut + i] = centres[3 * end + i];
      centres[3 * end + i] = x;
    }
  }
  return cut > from && cut < to ? cut : (from + to) >> 1;
}

function enclose(target: Float64Array, to: number, source: Float64Array, from: number): void {
  for (let i = 0; i < 3; i++) {
    target[6 * to + i] = Math.min(target[6 * to + i], source[6 * from + i]);
    target[6 * to + 3 + i] = Math.max(target[6 * to + 3 + i], source[6 * from + 3 + i]);
  }
}

function meets(boxes: Float64Array, box: number, min: Float64Array, max: Float64Array): boolean {
  for (let i = 0; i < 3; i++) if (max[i] < boxes[6 * box + i] || min[i] > boxes[6 * box + 3 + i]) return false;
  return true;
}

/**
 * A bounding volume hierarchy over boxes, six numbers each: the least x, y, z, then the greatest. It adapts to grading
 * and to surfaces, as a uniform grid would not. The result lists the boxes that meet a point or a box.
 */
export function boxTree(boxes: Float64Array): (min: Float64Array, max?: Float64Array) => number[] {
  const order = range(boxes.length / 6);
  const centres = new Float64Array(3 * order.length);
  for (let k = 0; k < order.length; k++) {
    for (let i = 0; i < 3; i++) centres[3 * k + i] = (boxes[6 * k + i] + boxes[6 * k + 3 + i]) / 2;
  }
  // Branch b holds order[from[b]] up to order[to[b]]; its children, if any, are firstChild[b] and the next.
  const from = [0];
  const to = [order.length];
  const firstChild: number[] = [];
  for (let branch = 0; branch < from.length; branch++) {
    const leaf = to[branch] - from[branch] <= LEAF_SIZE;
    firstChild.push(leaf ? -1 : from.length);
    if (leaf) continue;
    const cut = bisect(centres, order, from[branch], to[branch]);
    from.push(from[branch], cut);
    to.push(cut, to[branch]);
  }
  const hulls = new Float64Array(6 * from.length);
  for (let branch = from.length - 1; branch >= 0; branch--) {
    hulls.fill(Infinity, 6 * branch, 6 * branch + 3).fill(-Infinity, 6 * branch + 3, 6 * branch + 6);
    if (firstChild[branch] < 0) for (let k = from[branch]; k < to[branch]; k++) enclose(hulls, branch, boxes, order[k]);
    else for (let k = 0; k < 2; k++) enclose(hulls, branch, hulls, firstChild[branch] + k);
  }

  return (min, max = min) => {
    const found: number[] = [];
    const pending = [0];
    for (let branch = pending.pop(); branch !== undefined; branch = pending.pop()) {
      if (!meets(hulls, branch, min, max)) continue;
      if (firstChild[branch] >= 0) pending.push(firstChild[branch] + 1, firstChild[branch]);
      else for (let k = from[branch]; k < to[branch]; k++) if (meets(boxes, order[k], min, max)) found.push(order[k]);
    }
    return found;
  };
}
