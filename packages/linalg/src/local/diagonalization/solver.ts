import {
  InputError,
  SolveError,
  type Inverse,
  type LocalSolver,
  type LocalSolverContext,
  type SparseMatrix,
} from '@schwarzkit/core';
import type { Matrix } from 'ml-matrix';
import { checkMatrix, requireLength, requireSquare } from '../../sparse/check.js';
import { diagonal, isHermitian, largestOf } from '../../sparse/properties.js';
import { randomStream } from '../../vectors/random.js';
import { tensorGrid, type TensorGrid } from './grid.js';
import { applyKronecker, type Factor } from './kronecker.js';
import { modalDiagonal, modesAlong } from './modes.js';

export interface FastDiagonalizationOptions {
  /** Takes a matrix that does not separate, and inverts the part that is diagonal in its modes. Default false. */
  readonly inexact?: boolean;
}

/** The dense eigenproblem of an axis costs the cube of this. */
const LONGEST_AXIS = 400;
/** The relative residual that rounding explains. */
const EXACT = 1e-9;

function refuse(reason: string, hint = 'Use a direct solver.'): never {
  throw new InputError('not-separable', { key: 'local', message: `Fast diagonalization ${reason}.`, hint });
}

function gridOf(matrix: SparseMatrix, { positions }: LocalSolverContext): TensorGrid {
  if (matrix.complex || !isHermitian(matrix)) refuse('needs a real symmetric matrix');
  const points = positions?.() ?? refuse('needs the positions of the unknowns, which a bare matrix does not have');
  requireLength(points, 3 * matrix.rows, 'positions');
  const grid =
    tensorGrid(points) ??
    refuse(
      'needs one unknown at each point of a grid along x, y and z',
      'Cut a box into boxes, with a scalar field and one kind of condition on each side; or use a direct solver.',
    );
  if (Math.max(...grid.counts) <= LONGEST_AXIS) return grid;
  const reason = `takes up to ${LONGEST_AXIS} unknowns along an axis, not ${grid.counts.join(' × ')}`;
  return refuse(reason, 'Use more subdomains.');
}

function factorOf(matrix: Matrix): Factor {
  return { rows: matrix.rows, columns: matrix.columns, values: Float64Array.from(matrix.to1DArray()) };
}

/** V Λ⁻¹ Vᵀ */
function modalInverse(places: Int32Array, modes: readonly Matrix[], eigenvalues: Float64Array): Inverse {
  const size = places.length;
  const toModes = modes.map(factorOf);
  const fromModes = modes.map((columns) => factorOf(columns.transpose()));
  const [tensor, spare] = [new Float64Array(size), new Float64Array(size)];
  const inverse: Inverse = {
    size,
    traits: { symmetric: true, definite: eigenvalues.every((value) => value > 0), variable: false },
    apply(b, x) {
      requireLength(b, size, 'b');
      requireLength(x, size, 'x');
      for (let i = 0; i < size; i++) tensor[places[i]] = b[i];
      applyKronecker(toModes, tensor, spare);
      for (let i = 0; i < size; i++) tensor[i] /= eigenvalues[i];
      applyKronecker(fromModes, tensor, spare);
      for (let i = 0; i < size; i++) x[i] = tensor[places[i]];
    },
    adjoint: () => inverse,
  };
  return inverse;
}

/** ‖b − A B b‖ / ‖b‖ for the image b of a random vector, with A scaled to a unit diagonal so that every row counts. */
function defectOf(matrix: SparseMatrix, inverse: Inverse): number {
  const { rows, start, index, values } = matrix;
  const weights = diagonal(matrix).map((entry) => 1 / Math.sqrt(Math.abs(entry) || 1));
  const image = (x: Float64Array): Float64Array =>
    x.map((_, i) => {
      let sum = 0;
      for (let k = start[i]; k < start[i + 1]; k++) sum += values[k] * x[index[k]];
      return sum;
    });
  const norm = (r: Float64Array): number => Math.sqrt(r.reduce((sum, entry, i) => sum + (weights[i] * entry) ** 2, 0));
  const random = randomStream(1);
  const b = image(weights.map((weight) => weight * random()));
  const x = new Float64Array(rows);
  inverse.apply(b, x);
  return norm(image(x).map((entry, i) => b[i] - entry)) / norm(b);
}

/**
 * Fast diagonalization (Lynch, Rice and Thomas, Numer. Math. 6, 1964), for a symmetric A = K ⊗ M + M ⊗ K or its like
 * in 3D, with any K and M on each axis: A⁻¹ = V Λ⁻¹ Vᵀ, where V is a Kronecker product. With n unknowns along each of
 * d axes a solve takes 4 d n^(d+1) operations, and no factor of A is stored. The structure is read from the matrix and
 * the positions of its unknowns, and verified by a solve.
 */
export function fastDiagonalization({ inexact = false }: FastDiagonalizationOptions = {}): LocalSolver {
  return {
    name: 'fast-diagonalization',
    prepare(matrix, context = {}) {
      checkMatrix(matrix);
      requireSquare(matrix, 'Fast diagonalization');
      if (matrix.rows === 0) return modalInverse(new Int32Array(0), [], new Float64Array(0));
      const grid = gridOf(matrix, context);
      const modes = grid.counts.map((_, axis) => modesAlong(matrix, grid, axis));
      const eigenvalues = modalDiagonal(matrix, grid, modes);
      const floor = 1e-14 * largestOf(eigenvalues);
      if (!eigenvalues.every((value) => Math.abs(value) > floor)) {
        throw new SolveError('singular', 'Fast diagonalization found a zero eigenvalue: the matrix is singular.');
      }
      const inverse = modalInverse(grid.places, modes, eigenvalues);
      const defect = inexact ? 0 : defectOf(matrix, inverse);
      if (defect <= EXACT) return inverse;
      return refuse(
        `leaves a relative residual of ${defect.toExponential(1)}: the matrix is not a Kronecker sum`,
        'Set inexact: true to precondition with its separable part, or use a direct solver.',
      );
    },
  };
}
