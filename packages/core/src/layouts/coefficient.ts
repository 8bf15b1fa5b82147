import type { Point } from './form.js';

/** A real scalar datum of a model. Vectors and tensors are lists of these. */
export interface Coefficient {
  value(at: Point): number;
  /** How far it varies in space, so that an assembler can evaluate it less often. */
  readonly varies: 'nowhere' | 'by-cell' | 'by-point';
  /** What it depends on besides position: `t`, the model's own field by its name, and others as `DOMAIN.field`. */
  readonly dependencies: readonly string[];
  /** Its derivative by one of those fields. */
  derivative?(field: string): Coefficient;
}

/** A coefficient as a user gives it. A string is an expression; a list is a vector, and a list of rows a tensor. */
export type CoefficientSource =
  | number
  | string
  | ((x: Float64Array, at: Point) => number)
  | Coefficient
  | readonly CoefficientSource[]
  | { readonly re: CoefficientSource; readonly im: CoefficientSource }
  | { readonly regions: Readonly<Record<string, CoefficientSource>> }
  | { readonly data: string };

/** Values outside the range are refused, with the key and the place. NaN and infinity always are. */
export type CoefficientRange = 'any' | 'positive' | 'nonnegative';

/** Turns sources into coefficients on one mesh. `key` names the option in errors. */
export interface CoefficientReader {
  scalar(source: CoefficientSource, key: string, range?: CoefficientRange): Coefficient;
  complex(source: CoefficientSource, key: string): { readonly re: Coefficient; readonly im: Coefficient };
  /** One entry for each space dimension. */
  vector(source: CoefficientSource, key: string): readonly Coefficient[];
  /** A scalar where the source is isotropic everywhere, else rows. `positive` means positive definite. */
  tensor(
    source: CoefficientSource,
    key: string,
    range?: CoefficientRange,
  ): Coefficient | readonly (readonly Coefficient[])[];
}
