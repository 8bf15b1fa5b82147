import type { Adjacency } from '@schwarzkit/core';

const NONE = -1;
const ABSORBED = 0;
const LARGEST_STAMP = 2 ** 30;
/** Buckets for each unit of the pivot score, which is no larger than a degree. */
const RESOLUTION = 4;

/** Degree above which a vertex is ordered last, since every update that touched it would cost that much. */
export function denseDegree(n: number): number {
  return Math.max(16, 10 * Math.sqrt(n));
}

/**
 * Symmetric elimination in the space of the original graph (Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17,
 * 1996). An eliminated pivot p becomes an element, a clique stored as the list Lp of its variables. The list of a
 * variable i holds its elements Ei, then its remaining neighbours Ai. Its degree is bounded by
 *
 *   dᵢ = min(unknowns left − |i|,  old dᵢ + |Lp \ i|,  |Ai| + |Lp \ i| + Σ_{e ∈ Ei \ p} |Le \ Lp|).
 *
 * The pivot is the variable of least mean fill, (dᵢ² − |Lp \ i|²) / |i|, where p is its latest element: that part of
 * its neighbourhood is a clique already (Rothberg and Eisenstat, SIAM J. Matrix Anal. Appl. 19, 1998). On meshes this
 * gives smaller factors than the least degree does, for the same work.
 */
export class QuotientGraph {
  /** List i is `length[i]` entries of `pool` from `first[i]`; the leading `elements[i]` of them are elements. */
  private pool: Int32Array;
  private poolUsed = 0;
  private readonly first: Int32Array;
  private readonly length: Int32Array;
  private readonly elements: Int32Array;
  /** Unknowns in a supervariable: negated while it is in Lp, and zero once it is merged or eliminated. */
  private readonly size: Int32Array;
  /** dᵢ of a variable, |Le| of an element. */
  private readonly degree: Int32Array;
  /** `stamp` + |Le \ Lp| for the elements that meet Lp, less than `stamp` for others, or ABSORBED. */
  private readonly outside: Int32Array;
  private stamp = 2;
  private largestElement = 0;
  /** Doubly linked lists of variables by score. While a variable is in Lp, its links serve the hash chains. */
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly score: Int32Array;
  private lowest = 0;
  private readonly hashHead: Int32Array;
  /** The vertices of a supervariable, as a ring. */
  private readonly ring: Int32Array;
  private unknownsLeft = 0;
  private readonly order: Int32Array;
  private ordered = 0;
  private sparseCount: number;

  /** Only the first `count` vertices are eliminated. */
  constructor(
    { start, index }: Adjacency,
    private readonly count: number,
    sizes: Int32Array | undefined,
  ) {
    const n = start.length - 1;
    const total = sizes ? sizes.reduce((sum, size) => sum + size, 0) : n;
    // One allocation: on a small subdomain, a dozen would cost as much as the ordering.
    const block = new Int32Array(11 * n + RESOLUTION * total + 1 + Math.ceil(1.5 * start[n]) + 2 * n);
    let taken = 0;
    const take = (length: number): Int32Array => block.subarray(taken, (taken += length));
    const first = (this.first = take(n));
    const length = (this.length = take(n));
    const size = (this.size = take(n));
    const degree = (this.degree = take(n));
    const seenBy = (this.next = take(n).fill(NONE));
    this.elements = take(n);
    this.outside = take(n).fill(1);
    this.previous = take(n);
    this.hashHead = take(n).fill(NONE);
    this.ring = take(n);
    this.score = take(n);
    this.head = take(RESOLUTION * total + 1).fill(NONE);
    const pool = (this.pool = block.subarray(taken));
    this.order = new Int32Array(count);
    this.sparseCount = count;

    const dense = denseDegree(n);
    for (let i = n - 1; i >= 0; i--) {
      this.ring[i] = i;
      if (start[i + 1] - start[i] <= dense) this.unknownsLeft += size[i] = sizes ? sizes[i] : 1;
      else if (i < count) this.order[--this.sparseCount] = i;
    }
    let used = 0;
    for (let i = 0; i < n; i++) {
      if (size[i] === 0) continue;
      first[i] = used;
      for (let p = start[i], end = start[i + 1]; p < end; p++) {
        const j = index[p];
        if (size[j] === 0 || seenBy[j] === i) continue;
        seenBy[j] = i;
        degree[i] += size[j];
        pool[used++] = j;
      }
      length[i] = used - first[i];
    }
    this.poolUsed = used;
    for (let i = 0; i < count; i++) if (size[i] > 0) this.link(i, 0);
  }

  /** Returns the vertices in the order of their elimination. */
  eliminateAll(): Int32Array {
    while (this.ordered < this.sparseCount) {
      while (this.head[this.lowest] === NONE) this.lowest++;
      const pivot = this.head[this.lowest];
      this.unlink(pivot);
      this.emit(pivot, this.size[pivot]);
      this.formElement(pivot);
      this.measureElements(pivot);
      this.updateVariables(pivot);
      this.mergeIndistinguishable(pivot);
      this.finishElement(pivot);
    }
    return this.order;
  }

  /** Makes i a candidate, given that `clique` of its neighbours are all joined. */
  private link(i: number, clique: number): void {
    const degree = this.degree[i];
    const score = (RESOLUTION * Math.sqrt(((degree - clique) * (degree + clique)) / this.size[i])) | 0;
    const after = this.head[score];
    this.score[i] = score;
    this.next[i] = after;
    this.previous[i] = NONE;
    if (after !== NONE) this.previous[after] = i;
    this.head[score] = i;
    if (score < this.lowest) this.lowest = score;
  }

  private unlink(i: number): void {
    const before = this.previous[i];
    const after = this.next[i];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.head[this.score[i]] = after;
  }

  /** Appends the vertices of supervariable i to the order. */
  private emit(i: number, unknowns: number): void {
    let v = i;
    do {
      this.order[this.ordered++] = v;
      v = this.ring[v];
    } while (v !== i);
    this.size[i] = 0;
    this.unknownsLeft -= unknowns;
  }

  /** Lp = Ap ∪ ⋃_{e ∈ Ep} Le, which absorbs those elements. */
  private formElement(pivot: number): void {
    const { first, length, size, degree, outside, count } = this;
    if (this.poolUsed + first.length > this.pool.length) this.compact();
    const { pool } = this;
    const from = first[pivot];
    const elements = this.elements[pivot];
    const begin = elements === 0 ? from : this.poolUsed;
    let end = begin;
    let unknowns = 0;
    for (let k = 0; k <= elements; k++) {
      const e = k < elements ? pool[from + k] : pivot;
      const stop = first[e] + length[e];
      for (let p = k < elements ? first[e] : from + elements; p < stop; p++) {
        const i = pool[p];
        if (size[i] <= 0) continue;
        unknowns += size[i];
        size[i] = -size[i];
        pool[end++] = i;
        if (i < count) this.unlink(i);
      }
      outside[e] = ABSORBED;
      length[e] = 0;
    }
    if (elements > 0) this.poolUsed = end;
    first[pivot] = begin;
    length[pivot] = end - begin;
    degree[pivot] = unknowns;
    outside[pivot] = 1;
    if (unknowns > this.largestElement) this.largestElement = unknowns;
  }

  /** Drops the dead lists. The live ones never take more room than the original graph. */
  private compact(): void {
    const { first, length, pool } = this;
    const packed = (this.pool = new Int32Array(pool.length));
    let used = 0;
    for (let i = 0; i < first.length; i++) {
      const from = first[i];
      first[i] = used;
      for (let p = from, end = from + length[i]; p < end; p++) packed[used++] = pool[p];
    }
    this.poolUsed = used;
  }

  /** Finds |Le \ Lp| for every element that meets Lp. */
  private measureElements(pivot: number): void {
    const { pool, first, elements, size, degree, outside, stamp } = this;
    for (let q = first[pivot], stop = q + this.length[pivot]; q < stop; q++) {
      const i = pool[q];
      const unknowns = -size[i];
      for (let p = first[i], end = p + elements[i]; p < end; p++) {
        const e = pool[p];
        const known = outside[e];
        if (known >= stamp) outside[e] = known - unknowns;
        else if (known !== ABSORBED) outside[e] = stamp + degree[e] - unknowns;
      }
    }
  }

  /** Prunes the list of each variable in Lp, bounds the part of its degree that lies outside Lp, and hashes it. */
  private updateVariables(pivot: number): void {
    const { pool, first, length, elements, size, degree, outside, stamp, hashHead, count } = this;
    for (let q = first[pivot], stop = q + length[pivot]; q < stop; q++) {
      const i = pool[q];
      const begin = first[i];
      let kept = begin;
      let beyond = 0;
      let hash = 0;
      let p = begin;
      for (const end = begin + elements[i]; p < end; p++) {
        const e = pool[p];
        if (outside[e] > stamp) {
          beyond += outside[e] - stamp;
          hash = (hash + e) | 0;
          pool[kept++] = e;
        } else {
          // Aggressive absorption: Le ⊆ Lp, whether or not the pivot was in it.
          outside[e] = ABSORBED;
          length[e] = 0;
        }
      }
      const firstNeighbour = kept;
      for (const end = begin + length[i]; p < end; p++) {
        const j = pool[p];
        if (size[j] <= 0) continue;
        beyond += size[j];
        hash = (hash + j) | 0;
        pool[kept++] = j;
      }
      if (kept === begin && i < count) {
        // Mass elimination: with no neighbour outside Lp, it causes no further fill.
        degree[pivot] += size[i];
        length[i] = 0;
        this.emit(i, -size[i]);
        continue;
      }
      if (beyond < degree[i]) degree[i] = beyond;
      // There is room for the new element, as the list has lost the pivot or an element that held it.
      pool[kept] = pool[firstNeighbour];
      pool[firstNeighbour] = pool[begin];
      pool[begin] = pivot;
      elements[i] = firstNeighbour - begin + 1;
      length[i] = kept - begin + 1;
      if (i >= count) continue;
      const bucket = (hash & 0x7fffffff) % count;
      this.previous[i] = bucket;
      this.next[i] = hashHead[bucket];
      hashHead[bucket] = i;
    }
    this.advanceStamp(this.largestElement + 1);
  }

  private advanceStamp(step: number): void {
    this.stamp += step;
    if (this.stamp < LARGEST_STAMP) return;
    const { outside } = this;
    for (let e = 0; e < outside.length; e++) if (outside[e] !== ABSORBED) outside[e] = 1;
    this.stamp = 2;
  }

  /** Joins the variables of Lp that have the same list into supervariables. */
  private mergeIndistinguishable(pivot: number): void {
    const { pool, first, length, size, outside, next, hashHead, ring, count } = this;
    for (let q = first[pivot], stop = q + length[pivot]; q < stop; q++) {
      if (pool[q] >= count || size[pool[q]] === 0) continue;
      const bucket = this.previous[pool[q]];
      let i = hashHead[bucket];
      hashHead[bucket] = NONE;
      for (; i !== NONE && next[i] !== NONE; i = next[i]) {
        const { stamp } = this;
        for (let p = first[i] + 1, end = first[i] + length[i]; p < end; p++) outside[pool[p]] = stamp;
        for (let before = i, j = next[i]; j !== NONE; j = next[j]) {
          let same = length[j] === length[i];
          for (let p = first[j] + 1, end = first[j] + length[j]; same && p < end; p++) {
            same = outside[pool[p]] === stamp;
          }
          if (!same) {
            before = j;
            continue;
          }
          size[i] += size[j];
          size[j] = length[j] = 0;
          next[before] = next[j];
          const after = ring[i];
          ring[i] = ring[j];
          ring[j] = after;
        }
        this.advanceStamp(1);
      }
    }
  }

  /** Completes the degrees, and leaves only supervariables in Lp. */
  private finishElement(pivot: number): void {
    const { pool, first, length, size, degree, unknownsLeft, count } = this;
    let kept = first[pivot];
    for (let q = kept, stop = q + length[pivot]; q < stop; q++) {
      const i = pool[q];
      if (size[i] === 0) continue;
      size[i] = -size[i];
      degree[i] = Math.min(degree[i] + degree[pivot], unknownsLeft) - size[i];
      if (i < count) this.link(i, degree[pivot] - size[i]);
      pool[kept++] = i;
    }
    length[pivot] = kept - first[pivot];
  }
}
