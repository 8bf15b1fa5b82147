import { requireCount } from '../arguments.js';

/** A rule on [0, 1], with one number for each point, ascending. */
export interface LineRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The Jacobi polynomial Pₙ^(α, β) at x, by its three-term recurrence. */
function jacobi(n: number, alpha: number, beta: number, x: number): number {
  if (n === 0) return 1;
  let previous = 1;
  let current = (alpha - beta + (alpha + beta + 2) * x) / 2;
  for (let k = 2; k <= n; k++) {
    const s = 2 * k + alpha + beta;
    const next =
      (s - 1) * (s * (s - 2) * x + alpha ** 2 - beta ** 2) * current -
      2 * (k + alpha - 1) * (k + beta - 1) * s * previous;
    previous = current;
    current = next / (2 * k * (s - k) * (s - 2));
  }
  return current;
}

function jacobiSlope(n: number, alpha: number, beta: number, x: number): number {
  return ((n + alpha + beta + 1) / 2) * jacobi(n - 1, alpha + 1, beta + 1, x);
}

/** Newton's method from the roots' asymptotic positions. */
function jacobiRoots(n: number, alpha: number, beta: number): Float64Array {
  return Float64Array.from({ length: n }, (_, k) => {
    let x = Math.cos((Math.PI * (n - k + alpha / 2 - 1 / 4)) / (n + (alpha + beta + 1) / 2));
    for (let step = 1, count = 0; Math.abs(step) > 1e-15 && count < 50; count++) {
      step = jacobi(n, alpha, beta, x) / jacobiSlope(n, alpha, beta, x);
      x -= step;
    }
    return x;
  });
}

/** The n-point rule for ∫₀¹ (1 − t)^α f(t) dt, exact to degree 2n − 1. */
export function gaussJacobi(n: number, alpha: number): LineRule {
  const roots = jacobiRoots(n, alpha, 0);
  return {
    points: roots.map((x) => (1 + x) / 2),
    weights: roots.map((x) => 1 / ((1 - x) * (1 + x) * jacobiSlope(n, alpha, 0, x) ** 2)),
  };
}

/** The n-point Gauss-Legendre rule on [0, 1], exact to degree 2n − 1. */
export function gaussLegendre(n: number): LineRule {
  requireCount('n', n, 1);
  return gaussJacobi(n, 0);
}

/** The n-point Gauss-Lobatto rule on [0, 1], which includes both ends and is exact to degree 2n − 3. */
export function gaussLobatto(n: number): LineRule {
  requireCount('n', n, 2);
  const roots = Float64Array.of(-1, ...jacobiRoots(n - 2, 1, 1), 1);
  return {
    points: roots.map((x) => (1 + x) / 2),
    weights: roots.map((x) => 1 / (n * (n - 1) * jacobi(n - 1, 0, 0, x) ** 2)),
  };
}
