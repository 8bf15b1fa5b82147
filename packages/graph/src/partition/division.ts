import { carve, type Level } from '../multilevel/level.js';

/** The most vertices that a test of connectivity visits before it gives up. */
const SEARCH_REACH = 200;

/** A graph divided into parts, with the sums that a move must keep up to date. */
export class Division {
  /** The weight of each part. */
  readonly load: Float64Array;
  /** The number of vertices in each part. */
  readonly population: Int32Array;
  /** The weight of the edges from each vertex to other parts. */
  readonly external: Int32Array;
  /** The weight of the edges from each vertex to its own part. */
  readonly internal: Int32Array;
  /** The load below which refinement takes no part: else the room left in all the others could drain one. */
  readonly floor: number;
  private readonly mark: Int32Array;
  private readonly frontier = new Int32Array(SEARCH_REACH);
  private stamp = 0;

  /** No part should weigh more than `limit`. `partOf` is changed in place. */
  constructor(
    readonly level: Level,
    readonly partOf: Int32Array,
    readonly parts: number,
    readonly limit: number,
  ) {
    const { n, start, index, vertexWeights, edgeWeights } = level;
    const load = (this.load = new Float64Array(parts));
    const [population, external, internal, mark] = carve(parts, n, n, n);
    for (let v = 0; v < n; v++) {
      const part = partOf[v];
      let inside = 0;
      let outside = 0;
      for (let p = start[v], end = start[v + 1]; p < end; p++) {
        if (partOf[index[p]] === part) inside += edgeWeights[p];
        else outside += edgeWeights[p];
      }
      internal[v] = inside;
      external[v] = outside;
      load[part] += vertexWeights[v];
      population[part]++;
    }
    const mean = level.totalWeight / parts;
    this.floor = Math.floor(mean - 2 * (limit - mean));
    this.population = population;
    this.external = external;
    this.internal = internal;
    this.mark = mark;
  }

  /** Moves v to another part. */
  move(v: number, to: number): void {
    const { start, index, vertexWeights, edgeWeights } = this.level;
    const { partOf, internal, external } = this;
    const from = partOf[v];
    partOf[v] = to;
    this.load[from] -= vertexWeights[v];
    this.load[to] += vertexWeights[v];
    this.population[from]--;
    this.population[to]++;
    let inside = 0;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      const weight = edgeWeights[p];
      if (partOf[u] === from) {
        internal[u] -= weight;
        external[u] += weight;
      } else if (partOf[u] === to) {
        internal[u] += weight;
        external[u] -= weight;
        inside += weight;
      }
    }
    external[v] += internal[v] - inside;
    internal[v] = inside;
  }

  /** The weight by which the parts exceed the limit, in all. */
  excess(): number {
    return this.load.reduce((sum, load) => sum + Math.max(0, load - this.limit), 0);
  }

  /** False only if v's neighbours in its part are sure to stay connected without it. The search is local. */
  holdsPartTogether(v: number): boolean {
    const { start, index } = this.level;
    const { partOf, mark, frontier } = this;
    if (this.stamp > 2 ** 30) mark.fill((this.stamp = 0));
    const wanted = ++this.stamp;
    const seen = ++this.stamp;
    const part = partOf[v];
    let missing = -1;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      if (partOf[u] !== part || mark[u] === wanted) continue;
      mark[u] = wanted;
      frontier[0] = u;
      missing++;
    }
    if (missing <= 0) return false;
    mark[v] = mark[frontier[0]] = seen;
    for (let k = 0, count = 1; k < count; k++) {
      const from = start[frontier[k]];
      for (let p = from, end = Math.min(start[frontier[k] + 1], from + SEARCH_REACH); p < end; p++) {
        const u = index[p];
        if (partOf[u] !== part || mark[u] === seen) continue;
        if (mark[u] === wanted && --missing === 0) return false;
        mark[u] = seen;
        if (count < SEARCH_REACH) frontier[count++] = u;
      }
    }
    return true;
  }
}
