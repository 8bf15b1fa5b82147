import { erf, erfc } from './error-function.js';

/** A function that expressions may call. One of `any` arity takes two numbers, and is folded over its arguments. */
export interface Callable {
  readonly arity: 1 | 2 | 'any';
  readonly call: (a: number, b: number) => number;
}

// prettier-ignore
const FROM_MATH = [
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
  'exp', 'expm1', 'log', 'log1p', 'log2', 'log10', 'sqrt', 'cbrt', 'abs', 'sign', 'floor', 'ceil', 'round',
] as const;

const MATH: Record<(typeof FROM_MATH)[number], (x: number) => number> = Math;

/** The functions that every expression knows. */
export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, Callable> = new Map<string, Callable>([
  ...FROM_MATH.map((name) => [name, { arity: 1, call: MATH[name] }] as const),
  ['ln', { arity: 1, call: Math.log }],
  ['erf', { arity: 1, call: erf }],
  ['erfc', { arity: 1, call: erfc }],
  ['atan2', { arity: 2, call: Math.atan2 }],
  ['pow', { arity: 2, call: Math.pow }],
  ['mod', { arity: 2, call: (a, b) => a - b * Math.floor(a / b) }],
  ['min', { arity: 'any', call: Math.min }],
  ['max', { arity: 'any', call: Math.max }],
  ['hypot', { arity: 'any', call: Math.hypot }],
]);

/** Names that parameters and functions cannot take. */
export const RESERVED_NAMES: readonly string[] = ['x', 'y', 'z', 't', 'pi', 'if', 'true', 'false', 'null', 'this'];
