// Source: Fischer, "Projection techniques for iterative solution of Ax = b with successive right-hand sides", 1998.
import { vectorOps, type VectorOps } from '@schwarzkit/linalg';
import type { DistributedMatrix } from '../distributed/matrix.js';

/** A full basis shrinks to the span of the latest solutions. Each direction costs about a tenth of a multigrid cycle. */
const CAPACITY = 12;
const LATEST = 6;
/** What is left of a vector below this share of its norm, once the others are taken out, is rounding. */
const DEPENDENT = 1e-12;

/** What a rank must keep for a `RecycledSpace` to go on bit for bit. */
export interface SavedSpace {
  readonly directions: readonly Float64Array[];
  readonly latest: readonly (readonly number[])[];
}

const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, k) => sum + value * (b[k] ?? 0), 0);

function orthonormalBasis(vectors: readonly (readonly number[])[], length: number): number[][] {
  const basis: number[][] = [];
  for (const vector of vectors) {
    let rest = Array.from({ length }, (_, k) => vector[k] ?? 0);
    for (const unit of [...basis, ...basis]) {
      const share = dot(rest, unit);
      rest = rest.map((value, k) => value - share * unit[k]);
    }
    const norm = Math.hypot(...rest);
    if (norm > DEPENDENT * Math.hypot(...vector)) basis.push(rest.map((value) => value / norm));
  }
  return basis;
}

/**
 * The span of earlier solutions of one matrix, as directions X whose images Q = A X are orthonormal. The next solve
 * starts from X Qᵀ b, which has the least residual in that span. Every method but `save` is collective.
 */
export class RecycledSpace {
  private readonly ops: VectorOps;
  private directions: Float64Array[] = [];
  private images: Float64Array[] = [];
  /** The coordinates of the latest solutions, newest first. */
  private latest: (readonly number[])[] = [];

  constructor(private readonly matrix: DistributedMatrix) {
    // Complex vectors count as real ones of twice the length.
    this.ops = vectorOps(matrix.workspace, { communicator: matrix.context.communicator });
  }

  /** Calls `solve` with a start for this rank's share of b, and learns from the share of the solution that it returns. */
  use<T extends { solution: Float64Array }>(b: Float64Array, solve: (start?: Float64Array) => T): T {
    if (this.directions.length === CAPACITY) this.shrink();
    const { matrix, ops, directions } = this;
    const [x, q] = [this.vector(), this.vector()];
    try {
      q.set(b);
      const coordinates = this.project(q);
      ops.combine(1, directions, coordinates, x);
      const solved = solve(directions.length > 0 ? x : undefined);
      q.set(solved.solution);
      ops.axpby(1, q, -1, x);
      this.latest = [this.learn(x, q, coordinates), ...this.latest.slice(0, LATEST - 1)];
      return solved;
    } finally {
      if (!directions.includes(x)) for (const unused of [x, q]) matrix.workspace.release(unused);
    }
  }

  save(): SavedSpace {
    return { directions: this.directions.map((direction) => direction.slice()), latest: this.latest };
  }

  /** Before the first use. */
  restore({ directions, latest }: SavedSpace): void {
    this.directions = directions.map(() => this.vector());
    this.images = directions.map(() => this.vector());
    this.latest = [...latest];
    this.directions.forEach((direction, k) => {
      direction.set(directions[k]);
      this.matrix.apply(direction, this.images[k]);
    });
  }

  private vector(): Float64Array {
    return this.matrix.context.vector(this.matrix.size);
  }

  private project(vector: Float64Array): number[] {
    const coordinates = new Float64Array(this.images.length);
    this.ops.dots(this.images, vector, coordinates);
    return Array.from(coordinates);
  }

  /** Adds what is new in the step x from a start with these coordinates. Returns the solution's. Overwrites q. */
  private learn(x: Float64Array, q: Float64Array, coordinates: readonly number[]): number[] {
    const { matrix, ops, directions, images } = this;
    matrix.apply(x, q);
    const known = this.project(q);
    const square = ops.dot(q, q) - dot(known, known);
    const total = coordinates.map((value, k) => value + known[k]);
    // Pythagoras is trusted only where most of the step is new, as it is whenever the solve has done work.
    if (!(square > dot(known, known) && square < Infinity)) return total;
    const norm = Math.sqrt(square);
    ops.combine(-1, directions, known, x);
    ops.scale(1 / norm, x);
    matrix.apply(x, q);
    directions.push(x);
    images.push(q);
    return [...total, norm];
  }

  private shrink(): void {
    const { matrix, ops, directions, images } = this;
    const basis = orthonormalBasis(this.latest, directions.length);
    // The two sets trade their memory.
    basis.forEach((coordinates, k) => {
      ops.zero(images[k]);
      ops.combine(1, directions, coordinates, images[k]);
    });
    basis.forEach((_, k) => matrix.apply(images[k], directions[k]));
    for (const set of [directions, images])
      for (const spent of set.splice(basis.length)) matrix.workspace.release(spent);
    [this.directions, this.images] = [images, directions];
    this.latest = this.latest.map((solution) => basis.map((unit) => dot(solution, unit)));
  }
}
