// Problems cut into subdomains that only touch, and that meet in cross points.
import { dot, type BilinearForm, type Mesh, type Shape } from '@schwarzkit/core';
import { lagrange, linearProblem, type Quadrature, type QuadratureRule } from '@schwarzkit/discretization';
import { box, cellCentres, createMesh, referenceShape, refine } from '@schwarzkit/mesh';
import { decompose, type DecomposedSystem, type DecomposeOptions } from '@schwarzkit/schwarz';

const laplace: BilinearForm = (u, v) => dot(u.grad, v.grad);

function cutUp(mesh: Mesh, cut: DecomposeOptions, bilinear = laplace, quadrature?: Quadrature): DecomposedSystem {
  const space = lagrange(mesh, { degree: 1, quadrature });
  const problem = linearProblem(space, { bilinear, linear: (v, { x }) => (1 + x[0]) * v.value, dirichlet: { '*': 0 } });
  return decompose(problem, { ...cut, overlap: 0 });
}

function byCentre(mesh: Mesh, partAt: (x: number, y: number) => number): number[] {
  const centres = cellCentres(mesh);
  return Array.from({ length: centres.length / 3 }, (_, cell) => partAt(centres[3 * cell], centres[3 * cell + 1]));
}

/** −Δ on the unit square in 2 × 2 subdomains. Its right triangles give the five-point stencil. */
export function quarteredSquare(cells: number): DecomposedSystem {
  return cutUp(box({ min: [0, 0], max: [1, 1], cells: [cells, cells] }), { subdomains: [2, 2] });
}

/** −Δ on a regular polygon, in congruent wedges around its centre. Each side has 8 edges. */
export function wedges(count: number): DecomposedSystem {
  const angle = (2 * Math.PI) / count;
  const corners = Array.from({ length: count }, (_, k) => [Math.cos(k * angle), Math.sin(k * angle)]);
  const fan = createMesh({ nodes: [...corners, [0, 0]], cells: corners.map((_, k) => [count, k, (k + 1) % count]) });
  const mesh = refine(refine(refine(fan)));
  return cutUp(mesh, { partition: byCentre(mesh, (x, y) => (count + Math.floor(Math.atan2(y, x) / angle)) % count) });
}

/** The trapezoidal rule. */
function cornerRule(shape: Shape): QuadratureRule {
  const { corners, cornerCount, measure } = referenceShape(shape);
  return { points: corners, weights: new Float64Array(cornerCount).fill(measure / cornerCount) };
}

/** −Δ on [−1, 1]³ in 2 × 2 × 2 subdomains. The matrix is h times the seven-point stencil, with h = 1 / `perUnit`. */
export function octants(perUnit: number): DecomposedSystem {
  const cells = [2 * perUnit, 2 * perUnit, 2 * perUnit];
  const mesh = box({ min: [-1, -1, -1], max: [1, 1, 1], cells, cell: 'hexahedron' });
  return cutUp(mesh, { subdomains: [2, 2, 2] }, laplace, cornerRule);
}

/** The subdomain of each of 4 × 4 blocks: four in the core and eight around it, meeting in threes and in fours. */
const PINWHEEL = [
  [4, 4, 5, 6],
  [11, 0, 1, 6],
  [10, 2, 3, 7],
  [10, 9, 8, 8],
];

/** η − Δ on a square of the given side in twelve subdomains, with one η in the core and another around it. */
export function pinwheel(cells: number, side: number, eta: { core: number; around: number }): DecomposedSystem {
  const mesh = box({ min: [0, 0], max: [side, side], cells: [cells, cells] });
  const partition = byCentre(mesh, (x, y) => PINWHEEL[Math.floor((4 * y) / side)][Math.floor((4 * x) / side)]);
  const reaction = (cell: number): number => (partition[cell] < 4 ? eta.core : eta.around);
  return cutUp(mesh, { partition }, (u, v, at) => laplace(u, v, at) + reaction(at.cell) * u.value * v.value);
}
