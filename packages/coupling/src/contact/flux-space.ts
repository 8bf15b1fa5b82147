import type { SparseMatrix } from '@schwarzkit/core';
import type { TraceSpace } from '@schwarzkit/discretization';
import { add, fromTriplets, multiply, product, scale, toComplex, transpose, type Heap } from '@schwarzkit/linalg';
import { inverseOf, type LinearMap } from '../transfer/columns.js';
import { extrapolations } from './extrapolation.js';

/** Λ on the fluxes that a port may have, and the projection of a datum onto them. */
export interface Restricted {
  readonly matrix: SparseMatrix;
  readonly project: LinearMap;
}

/** Entries of an inverse that are this small beside its largest are dropped. They decay along the rim. */
const NEGLIGIBLE = 1e-17;

/** The matrix whose column j is the image of unit vector j. */
function matrixOfMap(map: LinearMap, size: number, complex: boolean): SparseMatrix {
  const width = complex ? 2 : 1;
  const [row, column, values]: number[][] = [[], [], []];
  for (let j = 0; j < size; j++) {
    const image = map(new Float64Array(width * size).fill(1, width * j, width * j + 1));
    const floor = NEGLIGIBLE * image.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    for (let i = 0; i < size; i++) {
      const entry = image.subarray(width * i, width * (i + 1));
      if (Math.hypot(...entry) <= floor) continue;
      row.push(i);
      column.push(j);
      values.push(...entry);
    }
  }
  return fromTriplets({ rows: size, columns: size, row, column, values, complex });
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
 * Confines the flux to Λ W, where W is the null space of Zᵀ. With C = Zᵀ Λ⁻¹ Z, the matrix becomes Λ − Z C⁻¹ Zᵀ,
 * which differs from Λ only beside the rim. For Λ = α M it is the α Bᵀ M_W⁻¹ B of NICEM, without its dense rows.
 */
export function confined(lambda: SparseMatrix, Z: SparseMatrix, heap: Heap): Restricted {
  const Zt = transpose(Z);
  const solve = inverseOf(lambda, heap);
  const C = matrixOfMap((c) => multiply(Zt, solve(multiply(Z, c))), Z.columns, Z.complex);
  const left = product(Z, matrixOfMap(inverseOf(C, heap), Z.columns, Z.complex));
  return {
    matrix: add(lambda, product(left, Zt), 1, -1),
    project: (g) => multiply(left, multiply(Zt, solve(g))).map((part, k) => g[k] - part),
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
    matrixOfMap((c) => defect(multiply(E, c)), Z.columns, Z.complex),
    heap,
  );
  return (flux) => multiply(E, solve(defect(flux))).forEach((change, k) => (flux[k] -= change));
}
