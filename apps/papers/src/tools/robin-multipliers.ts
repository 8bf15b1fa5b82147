import { add, diagonalMatrix, solve } from '@schwarzkit/linalg';
import type { Decomposition } from '@schwarzkit/schwarz';

/**
 * Robin-Robin with two Lagrange multipliers (Gander and Kwok, 2012, (2.5) to (2.8)), written apart from the engine so
 * that it can check it. Each copy of a node that d subdomains share has a datum λ and the weight w = `weightOf(d)`:
 *
 *     (Nᵢ + Wᵢ) uᵢ = fᵢ + λᵢ,    λᵢ ← Σ over the others j of (w + w / (d − 1)) uⱼ − λⱼ.
 *
 * The loads fᵢ are unassembled, and λᵢ starts as the sum of the others'. Returns the uᵢ after `steps`, end to end.
 */
export function multiplierIterate(parts: Decomposition, weightOf: (copies: number) => number, steps: number): number[] {
  const systems = parts.subdomains.flatMap(({ assembled }) => assembled ?? []);
  const sumOverOthers = (values: readonly Float64Array[]): Float64Array[] => {
    const total = new Float64Array(parts.matrix.size);
    systems.forEach(({ unknowns }, i) => unknowns.forEach((node, k) => (total[node] += values[i][k])));
    return systems.map(({ unknowns }, i) => values[i].map((value, k) => total[unknowns[k]] - value));
  };
  const others = sumOverOthers(systems.map(({ rhs }) => rhs.map(() => 1)));
  const weights = others.map((counts) => counts.map((count) => count && weightOf(count + 1)));
  const matrices = systems.map(({ matrix }, i) => add(matrix, diagonalMatrix(weights[i])));

  let lambda = sumOverOthers(systems.map(({ rhs }) => rhs));
  let u: Float64Array[] = [];
  for (let step = 0; step < steps; step++) {
    const loads = systems.map(({ rhs }, i) => rhs.map((f, k) => f + lambda[i][k]));
    u = loads.map((load, i) => solve(matrices[i], load).solution);
    lambda = sumOverOthers(
      u.map((own, j) => weights[j].map((w, k) => w && (w + w / others[j][k]) * own[k] - lambda[j][k])),
    );
  }
  return u.flatMap((own) => [...own]);
}
