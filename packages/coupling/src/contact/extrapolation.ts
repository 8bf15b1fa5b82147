import type { TraceSpace } from '@schwarzkit/discretization';
import { cellMap } from '@schwarzkit/mesh';
import { Matrix, pseudoInverse } from 'ml-matrix';

/** A node's value as a weighted sum of others'. */
export interface Extrapolation {
  readonly node: number;
  readonly from: readonly number[];
  readonly weights: readonly number[];
}

/** A patch grows by at most this many rings of cells. */
const RINGS = 3;

function monomials(degree: number, dimension: number, [s, t]: readonly number[]): number[] {
  const terms: number[] = [];
  for (let i = 0; i <= degree; i++) {
    for (let j = 0; j <= (dimension > 1 ? degree - i : 0); j++) terms.push(s ** i * t ** j);
  }
  return terms;
}

/**
 * Expresses each of the `lowered` nodes by nearby others, exactly for polynomials of one degree less than the space's.
 * The functions that obey these rules are the mortar multipliers of Bernardi, Maday and Patera: on a curve, those whose
 * degree drops by one in the end segments. A node with too few others around it is left out, and so serves the rest.
 */
export function extrapolations(space: TraceSpace, lowered: readonly number[]): Extrapolation[] {
  const { surface, degree, positions, cellFunctions } = space;
  const { dimension } = surface.mesh;
  if (degree === 0) return [];
  const functionsOf = (cell: number): Int32Array =>
    cellFunctions.index.subarray(cellFunctions.start[cell], cellFunctions.start[cell + 1]);
  const cellsOf = Array.from({ length: space.size }, (): number[] => []);
  for (let cell = 0; cell + 1 < cellFunctions.start.length; cell++)
    for (const f of functionsOf(cell)) cellsOf[f].push(cell);
  const excluded = new Set(lowered);
  const map = cellMap({ ...surface.mesh, spaceDimension: 3 });

  return lowered.flatMap((node) => {
    const { inverse } = map.setCell(cellsOf[node][0]).at(map.type.reference.centre);
    const offset = (f: number): number[] =>
      [0, 1].map((a) =>
        [0, 1, 2].reduce((sum, i) => sum + inverse[3 * a + i] * (positions[3 * f + i] - positions[3 * node + i]), 0),
      );
    const wanted = Matrix.columnVector(monomials(degree - 1, dimension, [0, 0]));
    let patch = [node];
    for (let ring = 0; ring < RINGS; ring++) {
      patch = [...new Set(patch.flatMap((f) => cellsOf[f]).flatMap((cell) => [...functionsOf(cell)]))];
      const from = patch.filter((f) => !excluded.has(f));
      if (from.length < wanted.rows) continue;
      const V = new Matrix(from.map((f) => monomials(degree - 1, dimension, offset(f)))).transpose();
      const weights = pseudoInverse(V, 1e-10).mmul(wanted);
      const exact = V.mmul(weights).sub(wanted).norm() < 1e-9 && weights.norm() < 4 ** degree;
      if (exact) return [{ node, from, weights: weights.to1DArray() }];
    }
    excluded.delete(node);
    return [];
  });
}
