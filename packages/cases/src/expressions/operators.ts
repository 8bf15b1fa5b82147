import type { Point } from '@schwarzkit/core';

/** Computes a value at a point. */
export type Evaluator = (at: Point) => number;

/** A compiled expression: a number if it is constant. */
export type Compiled = number | Evaluator;

/** A compiled expression as a function, even if it is constant. */
export function evaluator(compiled: Compiled): Evaluator {
  return typeof compiled === 'number' ? () => compiled : compiled;
}

/** Small whole powers are products: `Math.pow` costs many times as much. */
function power(a: Evaluator, exponent: number): Evaluator {
  if (exponent === 0.5) return (at) => Math.sqrt(a(at));
  if (!Number.isInteger(exponent) || exponent < 1 || exponent > 8) return (at) => a(at) ** exponent;
  return (at) => {
    const base = a(at);
    let product = base;
    for (let k = 1; k < exponent; k++) product *= base;
    return product;
  };
}

/** The commonest operations have one constant operand, and save a call by holding it. */
function withConstant(sign: string, a: Compiled, b: Compiled): Evaluator | undefined {
  if (typeof a === 'function' && typeof b === 'number') {
    if (sign === '+') return (at) => a(at) + b;
    if (sign === '-') return (at) => a(at) - b;
    if (sign === '*') return (at) => a(at) * b;
    if (sign === '/') return (at) => a(at) / b;
    if (sign === '^') return power(a, b);
  } else if (typeof a === 'number' && typeof b === 'function') {
    if (sign === '+') return (at) => a + b(at);
    if (sign === '-') return (at) => a - b(at);
    if (sign === '*') return (at) => a * b(at);
  }
  return undefined;
}

const UNARY = new Map<string, (a: Evaluator) => Evaluator>([
  ['+', (a) => a],
  ['-', (a) => (at) => -a(at)],
  ['!', (a) => (at) => (a(at) ? 0 : 1)],
]);

const BINARY = new Map<string, (a: Evaluator, b: Evaluator) => Evaluator>([
  ['+', (a, b) => (at) => a(at) + b(at)],
  ['-', (a, b) => (at) => a(at) - b(at)],
  ['*', (a, b) => (at) => a(at) * b(at)],
  ['/', (a, b) => (at) => a(at) / b(at)],
  ['^', (a, b) => (at) => a(at) ** b(at)],
  ['<', (a, b) => (at) => (a(at) < b(at) ? 1 : 0)],
  ['<=', (a, b) => (at) => (a(at) <= b(at) ? 1 : 0)],
  ['>', (a, b) => (at) => (a(at) > b(at) ? 1 : 0)],
  ['>=', (a, b) => (at) => (a(at) >= b(at) ? 1 : 0)],
  ['==', (a, b) => (at) => (a(at) === b(at) ? 1 : 0)],
  ['!=', (a, b) => (at) => (a(at) !== b(at) ? 1 : 0)],
  ['&&', (a, b) => (at) => (a(at) && b(at) ? 1 : 0)],
  ['||', (a, b) => (at) => (a(at) || b(at) ? 1 : 0)],
]);

/** Applies the operator `sign` to one or two operands; undefined if there is no such operator. */
export function operate(sign: string, [a, b]: readonly Compiled[]): Evaluator | undefined {
  if (b === undefined) return UNARY.get(sign)?.(evaluator(a));
  return withConstant(sign, a, b) ?? BINARY.get(sign)?.(evaluator(a), evaluator(b));
}

/** Applies binary operators from the left, in a loop. Each reads the value so far before it evaluates its operand. */
export function chained(first: Compiled, links: readonly { sign: string; operand: Compiled }[]): Evaluator {
  let value = 0;
  const soFar: Evaluator = () => value;
  const steps = [evaluator(first), ...links.map(({ sign, operand }) => operate(sign, [soFar, operand]) as Evaluator)];
  return (at) => {
    for (const step of steps) value = step(at);
    return value;
  };
}
