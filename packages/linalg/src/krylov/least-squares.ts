import { entryOf, over } from '../vectors/scalars.js';

/** A diagonal entry of R this far below the largest column is round-off. */
const NEGLIGIBLE = 2e-15;

/** min ‖β e₁ − H y‖₂ for a Hessenberg H that grows by columns, kept triangular by Givens rotations. */
export class HessenbergLeastSquares {
  /** The columns of R. All numbers here are complex: the cost is nothing beside that of the vectors. */
  private readonly columns: Float64Array[] = [];
  /** Rotation k takes (u, v) to (c̄ u + s v, c v − s u), with complex c and real s. */
  private readonly rotations: { re: number; im: number; s: number }[] = [];
  private readonly rhs: number[] = [];
  private last: number;
  private largest = 0;

  constructor(
    beta: number,
    private readonly width: number,
  ) {
    this.last = beta;
  }

  get size(): number {
    return this.columns.length;
  }

  /** The minimum. */
  get residual(): number {
    return Math.abs(this.last);
  }

  /** Adds the column `h` with subdiagonal entry `below`, unless it depends on the earlier ones. */
  append(h: Float64Array, below: number): boolean {
    const { size: k, width } = this;
    const column = new Float64Array(2 * (k + 1));
    let norm = below;
    for (let i = 0; i <= k; i++) {
      for (let c = 0; c < width; c++) norm = Math.hypot(norm, (column[2 * i + c] = h[width * i + c]));
    }
    this.largest = Math.max(this.largest, norm);
    this.rotations.forEach(({ re, im, s }, i) => {
      const uRe = column[2 * i];
      const uIm = column[2 * i + 1];
      const vRe = column[2 * i + 2];
      const vIm = column[2 * i + 3];
      column[2 * i] = re * uRe + im * uIm + s * vRe;
      column[2 * i + 1] = re * uIm - im * uRe + s * vIm;
      column[2 * i + 2] = re * vRe - im * vIm - s * uRe;
      column[2 * i + 3] = re * vIm + im * vRe - s * uIm;
    });
    const pivot = Math.hypot(column[2 * k], column[2 * k + 1], below);
    if (pivot <= NEGLIGIBLE * this.largest) return false;
    const rotation = { re: column[2 * k] / pivot, im: column[2 * k + 1] / pivot, s: below / pivot };
    column[2 * k] = pivot;
    column[2 * k + 1] = 0;
    this.columns.push(column);
    this.rotations.push(rotation);
    this.rhs.push(rotation.re * this.last, -rotation.im * this.last);
    this.last *= -rotation.s;
    return true;
  }

  /** The minimizer y. */
  solve(): Float64Array {
    const { size, width } = this;
    const rest = this.rhs.slice();
    const y = new Float64Array(width * size);
    for (let k = size - 1; k >= 0; k--) {
      const column = this.columns[k];
      const { re, im } = over(entryOf(rest, k, 2), entryOf(column, k, 2));
      y[width * k] = re;
      if (width === 2) y[2 * k + 1] = im;
      for (let i = 0; i < 2 * k; i += 2) {
        rest[i] -= column[i] * re - column[i + 1] * im;
        rest[i + 1] -= column[i] * im + column[i + 1] * re;
      }
    }
    return y;
  }
}
