import type { Form } from '../forms/form.js';

/** The kinds of term that a block may have, as bits: by what they take of the test and of the trial function. */
export const VALUE_VALUE = 1;
export const VALUE_GRADIENT = 2;
export const GRADIENT_VALUE = 4;
export const GRADIENT_GRADIENT = 8;

/** The kind of the term ∂ₐv ∂ᵦu, where ∂₀ is the identity. */
export function kindOfTerm(a: number, b: number): number {
  return a === 0 ? (b === 0 ? VALUE_VALUE : VALUE_GRADIENT) : b === 0 ? GRADIENT_VALUE : GRADIENT_GRADIENT;
}

function isSymmetric(c: Float64Array, width: number): boolean {
  for (let i = 1; i < width; i++) for (let j = 0; j < i; j++) if (c[i * width + j] !== c[j * width + i]) return false;
  return true;
}

/**
 * A probed bilinear form on the reference cell, at each point of a rule: Ĉ = w |det J| Gᵀ C G with G = diag(1, J⁻ᵀ).
 * It has a 4 × 4 block for each part, test component and trial component, in that order.
 */
export class PulledForm {
  /** Entry (a, b) of a block at point q is at `16 (block * points + q) + 4 a + b`. */
  values = new Float64Array(16);
  /** The kinds of term that each block has at any point. */
  readonly kinds: Uint8Array;
  points = 0;
  /** Whether C = Cᵀ at every point, to the last bit. */
  symmetric = true;

  constructor(blocks: number) {
    this.kinds = new Uint8Array(blocks);
  }

  /** Forgets the last cell, and makes room for so many points. */
  begin(points: number): void {
    const { kinds } = this;
    if (this.values.length < 16 * kinds.length * points) this.values = new Float64Array(16 * kinds.length * points);
    for (let block = 0; block < kinds.length; block++) kinds[block] = 0;
    this.points = points;
    this.symmetric = true;
  }

  /** Takes the form as it was last probed for point q. `at.scale` times `weights[q]`, if given, is its weight. */
  take({ values, width }: Form, q: number, at: { inverse: Float64Array; scale: number }, weights?: Float64Array): void {
    const out = this.values;
    const g = at.inverse;
    const w = weights ? at.scale * weights[q] : at.scale;
    for (let part = 0, block = 0; part < values.length; part++) {
      const c = values[part];
      this.symmetric &&= isSymmetric(c, width);
      for (let row = 0; row < width; row += 4) {
        for (let column = 0; column < width; column += 4, block++) {
          const to = 16 * (block * this.points + q);
          const o = row * width + column;
          const x = o + width;
          const y = x + width;
          const z = y + width;
          let kinds = c[o] === 0 ? 0 : VALUE_VALUE;
          if (c[o + 1] !== 0 || c[o + 2] !== 0 || c[o + 3] !== 0) kinds |= VALUE_GRADIENT;
          if (c[x] !== 0 || c[y] !== 0 || c[z] !== 0) kinds |= GRADIENT_VALUE;
          out[to] = w * c[o];
          for (let a = 0; a < 3; a++) {
            const gx = w * g[3 * a];
            const gy = w * g[3 * a + 1];
            const gz = w * g[3 * a + 2];
            const hx = gx * c[x + 1] + gy * c[y + 1] + gz * c[z + 1];
            const hy = gx * c[x + 2] + gy * c[y + 2] + gz * c[z + 2];
            const hz = gx * c[x + 3] + gy * c[y + 3] + gz * c[z + 3];
            if (hx !== 0 || hy !== 0 || hz !== 0) kinds |= GRADIENT_GRADIENT;
            const line = to + 4 * a + 4;
            out[to + a + 1] = gx * c[o + 1] + gy * c[o + 2] + gz * c[o + 3];
            out[line] = gx * c[x] + gy * c[y] + gz * c[z];
            out[line + 1] = hx * g[0] + hy * g[1] + hz * g[2];
            out[line + 2] = hx * g[3] + hy * g[4] + hz * g[5];
            out[line + 3] = hx * g[6] + hy * g[7] + hz * g[8];
          }
          this.kinds[block] |= kinds;
        }
      }
    }
  }
}
