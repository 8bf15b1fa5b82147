import type { SparseMatrix } from '@schwarzkit/core';
import type { TraceSpace } from '@schwarzkit/discretization';
import { add, fromTriplets, multiply, product, scale, toComplex, transpose, type Heap } from '@schwarzkit/linalg';
import { inverseOf, type LinearMap } from '../transfer/columns.js';
import { extrapolations } from './extrapolation.js';

/** Λ on the fluxes that a port may have, and the projection of any flux onto them. */
export interface Restricted {
  readonly matrix: SparseMatrix;
  readonly project: LinearMap;
}

/** Entries this small beside the largest of their column are rounding, or have decayed with distance from the rim. */
const NEGLIGIBLE = 1e-14;

/** The matrix whose column j is the image of unit vector j, for as many as Z has columns. */
export function matrixOfMap(map: LinearMap, { columns, complex }: SparseMatrix): SparseMatrix {
  const width = complex ? 2 : 1;
  const [row, column, values]: number[][] = [[], [], []];
  let rows = 0;
  for (let j = 0; j < columns; j++) {
    const image = map(new Float64Array(width * columns).fill(1, width * j, width * j + 1));
    const floor = NEGLIGIBLE * image.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    rows = image.length / width;
    for (let i = 0; i < rows; i++) {
      if (Math.abs(image[width * i]) + Math.abs(image[width * (i + 1) - 1]) <= floor) continue;
      row.push(i);
      column.push(j);
      values.push(...image.subarray(width * i, width * (i + 1)));
    }
  }
  return fromTriplets({ rows, columns, row, column, values, complex });
}

/** Leaves some coefficients out of a port. On matching meshes that only drops conditions that others imply. */
export function without(lambda: SparseMatrix, dropped: Uint8Array): Restricted {
  const kept = Float64Array.from(dropped, (flag) => 1 - flag);
  const width = lambda.complex ? 2 : 1;
  return {
    matrix: scale(lambda, { rows: kept, columns: kept }),
    project: (g) => g.map((value, k) => value * kept[Math.floor(k / width)]),
  };
}

/**
 * The mortar constraints Zᵀ w = 0 on a port's coefficients, with a column of Z for each one that is lowered; and E,
 * whose columns are the unit vectors of those coefficients. Undefined if there are none.
 */
export function mortarConstraints(
  space: TraceSpace,
  lowered: Uint8Array,
  complex: boolean,
): { Z: SparseMatrix; E: SparseMatrix } | undefined {
  const components = lowered.length / space.size;
  const [units, others]: [number, number, number][][] = [[], []];
  for (let c = 0; c < components; c++) {
    const nodes = Array.from({ length: space.size }, (_, f) => f).filter((f) => lowered[components * f + c]);
    for (const { node, from, weights } of extrapolations(space, nodes)) {
      from.forEach((f, k) => others.push([components * f + c, units.length, -weights[k]]));
      units.push([components * node + c, units.length, 1]);
    }
  }
  if (units.length === 0) return undefined;
  const [Z, E] = [[...units, ...others], units]
    .map((entries) => fromTriplets(entries, { rows: lowered.length, columns: units.length }))
    .map((matrix) => (complex ? toComplex(matrix) : matrix));
  return { Z, E };
}

/**
 * Confines the flux to the multipliers W, the null space of Zᵀ. With C = Zᵀ M⁻¹ Z, the L2 projection onto W is
 * Π = I − M⁻¹ Z C⁻¹ Zᵀ, and the matrix becomes Πᵀ Λ Π. For Λ = α M that is the α Bᵀ M_W⁻¹ B of NICEM, but it is formed
 * as Λ and a change beside the rim, so it stays sparse.
 */
export function confined(lambda: SparseMatrix, Z: SparseMatrix, inverseMass: LinearMap, heap: Heap): Restricted {
  const Zt = transpose(Z);
  const spread: LinearMap = (c) => inverseMass(multiply(Z, c));
  const tested: LinearMap = (q) => multiply(Zt, inverseMass(q));
  const C = matrixOfMap((c) => tested(multiply(Z, c)), Z);
  const left = product(Z, matrixOfMap(inverseOf(C, heap), Z));
  const [H, G] = [lambda, transpose(lambda)].map((matrix) => matrixOfMap((c) => multiply(matrix, spread(c)), Z));
  const middle = matrixOfMap((c) => tested(multiply(H, c)), Z);
  const change = add(product(add(H, product(left, middle), 1, -1), transpose(left)), product(left, transpose(G)));
  return {
    matrix: add(lambda, change, 1, -1),
    project: (q) => multiply(left, tested(q)).map((part, k) => q[k] - part),
  };
}

/** Sets a flux's lowered coefficients so that its density M⁻¹ q lies in W. The others are left as they are. */
export function completion(
  { Z, E }: { Z: SparseMatrix; E: SparseMatrix },
  inverseMass: LinearMap,
  heap: Heap,
): (flux: Float64Array) => void {
  const Zt = transpose(Z);
  const defect: LinearMap = (q) => multiply(Zt, inverseMass(q));
  const solve = inverseOf(
    matrixOfMap((c) => defect(multiply(E, c)), Z),
    heap,
  );
  return (flux) => multiply(E, solve(defect(flux))).forEach((change, k) => (flux[k] -= change));
}
