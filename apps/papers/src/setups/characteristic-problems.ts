import { tiling, type Tile } from './glued-boxes.js';

type Position = ArrayLike<number>;
type Scalar = (x: Position) => number;

/** −div(A ∇u) + b·∇u + c u = f on the unit square, where A is diagonal and b has no divergence. */
export interface TransportProblem {
  readonly A?: readonly [Scalar, Scalar];
  readonly b?: readonly [Scalar, Scalar];
  readonly c: Scalar;
  readonly f: Scalar;
  readonly u: Scalar;
  readonly gradient: readonly [Scalar, Scalar];
}

const { sin, cos, PI } = Math;

const b: [Scalar, Scalar] = [(x) => 2 - (2 * x[1] - 1) ** 2, (x) => 3 - 2 * x[0]];
const c: Scalar = (x) => 1 + 8 * x[0] * x[1] * x[1];

function carried(u: Scalar, gradient: TransportProblem['gradient']): TransportProblem {
  return { b, c, u, gradient, f: (x) => b[0](x) * gradient[0](x) + b[1](x) * gradient[1](x) + c(x) * u(x) };
}

const phase: Scalar = (x) => PI * x[0] * x[1] * x[1];

export const SMOOTH = carried(
  (x) => 1 + sin(phase(x)),
  [(x) => PI * x[1] * x[1] * cos(phase(x)), (x) => 2 * PI * x[0] * x[1] * cos(phase(x))],
);

/** Its gradient jumps along the line x = `at`. */
export const kinked = (at: number): TransportProblem =>
  carried(
    (x) => cos(PI * (x[1] - 0.5)) + 2 * Math.max(x[0] - at, 0),
    [(x) => (x[0] > at ? 2 : 0), (x) => -PI * sin(PI * (x[1] - 0.5))],
  );

export const LINEAR: TransportProblem = {
  ...carried((x) => 1 + x[0] + 2 * x[1], [() => 1, () => 2]),
  A: [() => 0.02, () => 0.02],
};

const A: [Scalar, Scalar] = [(x) => 1 + sin(PI * x[0]), (x) => 3 - x[0]];

export const ELLIPTIC: TransportProblem = {
  ...SMOOTH,
  A,
  b: undefined,
  f(x) {
    const [s, uxx] = [sin(phase(x)), -((PI * x[1] * x[1]) ** 2) * sin(phase(x))];
    const uyy = 2 * PI * x[0] * cos(phase(x)) - (2 * PI * x[0] * x[1]) ** 2 * s;
    return c(x) * (1 + s) - A[0](x) * uxx - PI * cos(PI * x[0]) * SMOOTH.gradient[0](x) - A[1](x) * uyy;
  },
};

/**
 * Partition I is a checkerboard of m × m squares with n₁ or n₂ cells a side. In Partition II each square is four
 * rectangles of n₁ × n₂ cells that wind around a square of n₃ × n₃, a third as wide.
 */
export function partitioned(partition: 'I' | 'II', m: number, [n1, n2, n3]: readonly number[]): Tile[] {
  const squares = tiling({ min: [0, 0], max: [1, 1], cells: [m, m] }, (i, j) => ((i + j) % 2 ? n2 : n1));
  if (partition === 'I') return squares;
  const inThirds: Tile[] = [
    { min: [0, 0], max: [2, 1], cells: [n1, n2] },
    { min: [2, 0], max: [3, 2], cells: [n2, n1] },
    { min: [1, 2], max: [3, 3], cells: [n1, n2] },
    { min: [0, 1], max: [1, 3], cells: [n2, n1] },
    { min: [1, 1], max: [2, 2], cells: n3 },
  ];
  return squares.flatMap((square) => {
    const place = (thirds: readonly number[]): number[] => thirds.map((k, axis) => square.min[axis] + k / (3 * m));
    return inThirds.map(({ min, max, cells }) => ({ min: place(min), max: place(max), cells }));
  });
}
