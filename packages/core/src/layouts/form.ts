/**
 * Where a form or a coefficient is being evaluated. The assembler reuses this object and the form's arguments,
 * so keep no reference to them. Vectors have three entries in every dimension.
 */
export interface Point {
  readonly x: Float64Array;
  readonly t: number;
  readonly cell: number;
  /** Coordinates in the cell's reference element. */
  readonly reference: Float64Array;
  /** The size of the cell. */
  readonly h: number;
  /** The outward unit normal on a facet; zero inside a cell. */
  readonly normal: Float64Array;
  /** The model's own field here: by component, and a complex one in two parts. A look at it makes the model nonlinear. */
  readonly state: Float64Array;
  /**
   * Present while a discretization finds out what a model depends on. A coefficient that depends on more than this
   * point shows adds the names of those things, and returns any fraction instead of its value.
   */
  readonly survey?: Set<string>;
}

/** A scalar trial or test function at a point. */
export interface ScalarArgument {
  readonly value: number;
  readonly grad: Float64Array;
  /** On a facet, the gradient less its normal part. */
  readonly tangentialGrad: Float64Array;
}

/** A vector trial or test function at a point. Tensors are 3 × 3, by rows: `grad[3 * i + j]` is ∂uᵢ/∂xⱼ. */
export interface VectorArgument {
  readonly value: Float64Array;
  readonly grad: Float64Array;
  readonly symGrad: Float64Array;
  readonly div: number;
}

/** An integrand, linear in the trial function u and in the test function v. */
export type BilinearForm<Argument = ScalarArgument> = (u: Argument, v: Argument, at: Point) => number;

/** An integrand, linear in the test function v. */
export type LinearForm<Argument = ScalarArgument> = (v: Argument, at: Point) => number;

/** A real thing, or the two parts of a complex one. Basis functions are real, so a complex form is two real forms. */
export type MaybeComplex<T> = T | { readonly re: T; readonly im: T };

/** a · b for two vectors of a form, or a : b for two tensors. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  for (let i = 3; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
