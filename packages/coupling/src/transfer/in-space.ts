import { InputError, isSolveError, type CellPoints, type SparseMatrix } from '@schwarzkit/core';
import type { TraceSpace } from '@schwarzkit/discretization';
import { diagonalMatrix, Heap, multiply, product, transpose } from '@schwarzkit/linalg';
import { commonRefinement, locator, type Contact } from '@schwarzkit/mesh';
import { inverseOf, times, type LinearMap } from './columns.js';
import { valuesAt, type SampledSpace } from './integrals.js';

/** How values cross between meshes: by the L2 projection on their common refinement, or by interpolation at nodes. */
export type TransferMethod = 'projection' | 'interpolation';

/** One side of a transfer, and what it receives. Maps act on the coefficients of one real component. */
export interface TransferSide extends SampledSpace {
  /** ∫ φᵢ φⱼ over the contact. */
  readonly mass: SparseMatrix;
  readonly inverseMass: LinearMap;
  /** The other side's values at this side's nodes. */
  readonly interpolation: SparseMatrix;
  /** Takes the other side's values to this side's. It keeps their integral, and what both spaces hold. */
  readonly values: LinearMap;
  /** Takes the other side's loads to this side's, by the transpose of the map the other way. It keeps totals. */
  readonly loads: LinearMap;
  /**
   * Takes loads across as the `values` of their density. Under projection that is `loads`. The transpose of
   * interpolation makes a smooth flux ragged, and this does not (Deparis, Forti, Gervasio and Quarteroni, 2016).
   */
  readonly fluxes: LinearMap;
}

export interface Transfer {
  readonly contact: Contact;
  /** Whether the two spaces are one but for their numbering. */
  readonly matching: boolean;
  readonly sides: readonly [TransferSide, TransferSide];
  /** Holds the factors of small matrices on this interface. */
  readonly heap: Heap;
}

export interface TransferOptions {
  /** Default: projection. */
  readonly method?: TransferMethod;
  /** The distance that counts as touching. */
  readonly gap?: number;
  /** The measure that a unit of the surfaces' own stands for, such as the cross-section at a point. Default: 1. */
  readonly weight?: number;
}

/** The points of a surface that are nearest to some positions. */
function nearestPoints({ surface: { mesh }, positions: own }: TraceSpace, positions: Float64Array): CellPoints {
  const points = { cells: new Int32Array(positions.length / 3), reference: new Float64Array(positions.length) };
  const locators: ReturnType<typeof locator>[] = [];
  for (let k = 0; k < points.cells.length; k++) {
    const x = positions.subarray(3 * k, 3 * k + 3);
    if (mesh.dimension === 0) {
      const distance = (cell: number): number => Math.hypot(...x.map((value, axis) => value - own[3 * cell + axis]));
      for (let cell = 1; 3 * cell < own.length; cell++)
        if (distance(cell) < distance(points.cells[k])) points.cells[k] = cell;
      continue;
    }
    for (let widening = 0, found; !found; widening++) {
      found = (locators[widening] ??= locator({ ...mesh, spaceDimension: 3 }, { tolerance: 0.1 * 8 ** widening }))(x);
      if (!found) continue;
      points.cells[k] = found.cell;
      points.reference.set(found.reference, 3 * k);
    }
  }
  return points;
}

/** The permutation that an interpolation matrix is but for rounding, if it is one. */
function asPermutation({ rows, columns, start, index, values }: SparseMatrix): SparseMatrix | undefined {
  const partner = new Int32Array(rows).map((_, i) => {
    let found = -1;
    for (let k = start[i]; k < start[i + 1]; k++) {
      if (Math.abs(values[k] - 1) < 1e-6) found = index[k];
      else if (Math.abs(values[k]) > 1e-6) return -1;
    }
    return found;
  });
  if (rows !== columns || partner.includes(-1) || new Set(partner).size < rows) return undefined;
  return { ...diagonalMatrix(new Float64Array(rows).fill(1)), index: partner };
}

/** Whether each cell lies on exactly one cell of the other side, but for rounding. */
function cellsPair({ sides: [a, b], weights }: Contact): boolean {
  const shared = new Map<number, number>();
  const whole = new Float64Array(a.coverage.length);
  weights.forEach((weight, q) => {
    const pair = a.cells[q] * b.coverage.length + b.cells[q];
    shared.set(pair, (shared.get(pair) ?? 0) + weight);
    whole[a.cells[q]] += weight;
  });
  const pairs = [...shared].filter(([pair, part]) => part > 1e-5 * whole[Math.floor(pair / b.coverage.length)]);
  return pairs.length === a.coverage.length && pairs.length === b.coverage.length;
}

/** Interpolates, then adds the constant that restores the integral. */
function keepingIntegral(interpolation: SparseMatrix, massFrom: SparseMatrix, massTo: SparseMatrix): LinearMap {
  const [from, to] = [massFrom, massTo].map((mass) => multiply(mass, new Float64Array(mass.rows).fill(1)));
  const integral = (u: Float64Array, weights: Float64Array): number => u.reduce((sum, x, k) => sum + x * weights[k], 0);
  const measure = to.reduce((a, b) => a + b);
  return (u) => {
    const values = multiply(interpolation, u);
    const defect = (integral(u, from) - integral(values, to)) / measure;
    return values.map((value) => value + defect);
  };
}

/** The mass matrix is singular only if the contact cannot tell the functions of a facet apart. */
function inverseMassOf(mass: SparseMatrix, heap: Heap): LinearMap {
  const inverse = inverseOf(mass, heap);
  return (x) => {
    try {
      return inverse(x);
    } catch (error) {
      if (!isSolveError(error) || error.code !== 'singular') throw error;
      throw new InputError('contact-too-small', {
        message: 'A contact covers too little of a facet for elements of this degree.',
        hint: 'Refine the coarser mesh at the contact, or lower its degree.',
      });
    }
  };
}

/** The maps between two trace spaces whose surfaces touch. Every cell of either must touch the other. */
export function transferBetween(a: TraceSpace, b: TraceSpace, options: TransferOptions = {}): Transfer {
  const { method = 'projection', gap, weight = 1 } = options;
  const spaces = [a, b];
  const common = commonRefinement(a.surface, b.surface, { degree: 2 * Math.max(a.degree, b.degree), gap });
  const contact = { ...common, weights: common.weights.map((own) => weight * own) };
  contact.sides.forEach(({ coverage }, s) => {
    const cell = coverage.indexOf(0);
    if (cell < 0 && coverage.length > 0) return;
    throw new InputError('no-contact', {
      message: `Cell ${Math.max(cell, 0)} of the ${s ? 'second' : 'first'} port does not touch the other port.`,
      hint: 'Give a port only the cells that touch, or set a larger gap.',
    });
  });

  const heap = new Heap();
  const sampled = spaces.map((space, s) => ({ space, points: contact.sides[s] }));
  const atPoints = sampled.map(valuesAt);
  const tested = atPoints.map((values) => product(transpose(values), diagonalMatrix(contact.weights)));
  const mass = [0, 1].map((s) => product(tested[s], atPoints[s]));
  const mixed = [0, 1].map((s) => times(product(tested[s], atPoints[1 - s])));
  const inverseMass = mass.map((matrix) => inverseMassOf(matrix, heap));
  const nodal = [0, 1].map((s) =>
    valuesAt({ space: spaces[1 - s], points: nearestPoints(spaces[1 - s], spaces[s].positions) }),
  );
  const permutation = a.degree === b.degree && cellsPair(contact) ? asPermutation(nodal[0]) : undefined;
  const interpolation = permutation ? [permutation, transpose(permutation)] : nodal;
  const projects = method === 'projection' && !permutation;

  function side(s: number): TransferSide {
    const own = { ...sampled[s], mass: mass[s], inverseMass: inverseMass[s], interpolation: interpolation[s] };
    if (projects) {
      const loads: LinearMap = (q) => mixed[s](inverseMass[1 - s](q));
      return { ...own, values: (u) => inverseMass[s](mixed[s](u)), loads, fluxes: loads };
    }
    const loads = times(transpose(interpolation[1 - s]));
    if (permutation) return { ...own, values: times(interpolation[s]), loads, fluxes: loads };
    const values = keepingIntegral(interpolation[s], mass[1 - s], mass[s]);
    return { ...own, values, loads, fluxes: (q) => multiply(mass[s], values(inverseMass[1 - s](q))) };
  }
  return { contact, matching: permutation !== undefined, sides: [side(0), side(1)], heap };
}
