// Five-point differences for (1 − Δ) u = 1 on the unit square, cut into two strips (St-Cyr, Gander and Thomas, 4.1).
import { dot } from '@schwarzkit/core';
import { linearProblem, spectralElements } from '@schwarzkit/discretization';
import { add, fromTriplets, multiply, solve, submatrix } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';
import { decompose, type DecomposedSystem } from '@schwarzkit/schwarz';

const CELLS = 30;
const CUT = CELLS / 2;
export const SPACING = 1 / CELLS;

/** Grid lines 1 to 15 + `overlap`, and 15 to 29. The first strip owns line 15. */
export function twoStrips(overlap: 0 | 1): DecomposedSystem {
  const mesh = box({ min: [0, 0], max: [1, 1], cells: [CELLS, CELLS], cell: 'quadrilateral' });
  // Degree 1 is the difference scheme, times h².
  const problem = linearProblem(spectralElements(mesh, { degree: 1 }), {
    bilinear: (u, v) => dot(u.grad, v.grad) + u.value * v.value,
    linear: (v) => v.value,
    dirichlet: { '*': 0 },
  });
  const cells = Array.from({ length: CELLS ** 2 }, (_, cell) => cell);
  return decompose(problem, {
    partition: cells.map((cell) => (cell % CELLS < CUT ? 0 : 1)),
    extents: [cells.filter((cell) => cell % CELLS < CUT + overlap), []],
  });
}

/**
 * The subdomain iteration Ãⱼ uⱼ = fⱼ + B̃ⱼₖ uₖ, written out from (4.2) and (3.6) with no help from the engine: in
 * parallel (3.3), or one strip after the other (3.12). The result is glued by owner, or from the latest values.
 */
export function subdomainIteration(
  { problem, overlap }: DecomposedSystem,
  { p, q, start, steps, parallel }: { p: number; q: number; start: Float64Array; steps: number; parallel: boolean },
): Float64Array {
  if (!problem) throw new TypeError('The strips must come from twoStrips.');
  const { matrix, rhs, unknowns } = problem.assemble();
  const positions = problem.positions();
  const [line, height] = [0, 1].map((axis) => unknowns.map((i) => Math.round(positions[3 * i + axis] / SPACING)));
  const last = overlap > 0 ? CUT + 1 : CUT;

  const strips = [unknowns.filter((i) => line[i] <= last), unknowns.filter((i) => line[i] >= CUT)].map((members, j) => {
    const rim = [...members.filter((i) => line[i] === (j === 0 ? last : CUT))];
    // T̃ − T, where T = (2 + h²) I + K and K = tridiag(−1, 2, −1).
    const ofIdentity = p * SPACING - 1 - SPACING ** 2 / 2;
    const ofK = q / SPACING - 1 / 2;
    const change = rim.flatMap((a) =>
      rim
        .filter((b) => Math.abs(height[a] - height[b]) <= 1)
        .map((b): [number, number, number] => [a, b, a === b ? ofIdentity + 2 * ofK : -ofK]),
    );
    const local = submatrix(add(matrix, fromTriplets(change, matrix)), members);
    return { members, rim, local, values: start.slice() };
  });

  for (let step = 0; step < steps; step++) {
    const before = strips.map(({ values }) => values.slice());
    strips.forEach(({ members, rim, local, values }, j) => {
      // B̃ = Ãⱼ Rⱼ − Rⱼ A has entries in the rim's rows alone, and reads the other strip.
      const other = parallel ? before[1 - j] : strips[1 - j].values;
      const whole = multiply(matrix, other);
      const inside = multiply(
        local,
        Float64Array.from(members, (i) => other[i]),
      );
      const load = Float64Array.from(members, (i, k) => rhs[i] + (rim.includes(i) ? inside[k] - whole[i] : 0));
      solve(local, load).solution.forEach((value, k) => (values[members[k]] = value));
    });
  }
  return start.map((_, i) => strips[line[i] < (parallel ? CUT + 1 : CUT) ? 0 : 1].values[i]);
}
