import { randomStream } from '../vectors/random.js';
import { entryOf, modulus } from '../vectors/scalars.js';
import { isSafeSquare } from '../vectors/vector-ops.js';
import type { Run } from './run.js';

/** GMRES minimizes the residual to within a factor 1 + δ on a basis that is orthogonal to δ, so δ need not be ε. */
const TOLERATED_LOSS = 1e-7;

/**
 * An orthonormal basis by classical Gram-Schmidt, with two reductions a vector. A second pass is made only when
 * orthogonality is measured to be lost, against a running random combination of the basis. The usual test, on how
 * far the norm fell, would ask for one in nearly every well preconditioned iteration.
 */
export class Basis {
  readonly vectors: Float64Array[] = [];
  private readonly spare: Float64Array[] = [];
  private readonly sketch: Float64Array;
  private readonly random = randomStream(1);
  private readonly products = new Float64Array(4);

  constructor(private readonly run: Run) {
    this.sketch = run.vector();
  }

  /** Room for the next vector. */
  take(): Float64Array {
    return this.spare.pop() ?? this.run.vector();
  }

  /** Empties the basis, keeping its memory. */
  clear(): void {
    for (const vector of this.vectors.splice(0)) this.spare.push(vector);
    this.run.ops.zero(this.sketch);
  }

  /** Adds w / norm, in the memory of w. */
  push(w: Float64Array, norm: number): void {
    const { ops } = this.run;
    const draw = this.random();
    if (norm > 0) ops.scale(1 / norm, w);
    ops.axpy(draw + Math.sign(draw), w, this.sketch);
    this.vectors.push(w);
  }

  /** Takes from w its part V h in the basis. Returns h and the norm of what is left. */
  orthogonalize(w: Float64Array): { h: Float64Array; norm: number } {
    const { vectors, products } = this;
    const { ops, width } = this.run;
    const h = new Float64Array(width * vectors.length);
    const part = new Float64Array(h.length);
    for (let pass = 1; ; pass++) {
      ops.dots(vectors, w, part);
      ops.combine(-1, vectors, part, w);
      for (let i = 0; i < h.length; i++) h[i] += part[i];
      ops.dots([w, this.sketch], w, products);
      const norm = isSafeSquare(products[0]) ? Math.sqrt(products[0]) : ops.norm(w);
      if (!(modulus(entryOf(products, 1, width)) > TOLERATED_LOSS * norm)) return { h, norm };
      // What three passes cannot make orthogonal is round-off from a vector inside the space.
      if (pass === 3) return { h, norm: 0 };
    }
  }
}
