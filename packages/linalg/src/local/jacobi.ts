import { Lease, requireApart } from '../memory/lease.js';
import { diagonalMatrix } from '../sparse/build.js';
import { requirePositive, widthOf } from '../sparse/check.js';
import { matrixOperator, type MatrixOperator } from '../vectors/matrix-operator.js';
import { vectorOps } from '../vectors/vector-ops.js';
import { inspect, invertDiagonal } from './diagonal.js';
import type { Relaxation } from './gauss-seidel.js';
import type { Smoother } from './sweeps.js';

/** Damped Jacobi: B = ω D⁻¹, with D the diagonal of A. */
export function jacobi({ damping = 1 }: { readonly damping?: number } = {}): Relaxation {
  requirePositive(damping, 'damping');
  return {
    name: 'jacobi',
    prepare(matrix, context = {}) {
      const hermitian = inspect(matrix, context, 'Jacobi');
      const { rows, complex } = matrix;
      const length = widthOf(matrix) * rows;
      const reciprocals = new Float64Array(length);
      const positive = invertDiagonal(matrix, new Int32Array(rows), reciprocals, 'Jacobi');
      for (let k = 0; k < length; k++) reciprocals[k] *= damping;
      const symmetric = hermitian || !complex || reciprocals.every((value, k) => k % 2 === 0 || value === 0);

      const lease = new Lease(context.workspace);
      const workspace = lease.heap;
      const ops = vectorOps(workspace);
      const weights = lease.guard(() => lease.adopt(reciprocals));
      // A complex product is not number by number, so it goes through the matrix kernel.
      const D = complex
        ? matrixOperator({ ...diagonalMatrix(weights, true), values: weights }, { workspace })
        : undefined;
      // Only `improve` needs the matrix in the heap.
      let A: MatrixOperator | undefined;
      let residual: Float64Array | undefined;

      function smoother(adjoint: boolean): Smoother {
        const weigh = (from: Float64Array, to: Float64Array): void =>
          D ? (adjoint ? D.adjoint() : D).apply(from, to) : ops.pointwise(weights, from, to);
        return {
          size: rows,
          complex,
          traits: { symmetric, definite: symmetric && positive, variable: false },
          workspace,
          apply(b, x) {
            const result = lease.output(x, length, 1, 'x');
            weigh(lease.input(b, length, 0, 'b'), result);
            lease.deliver(result, x);
          },
          improve(b, x) {
            const [rhs, iterate] = [lease.input(b, length, 0, 'b'), lease.input(x, length, 1, 'x')];
            requireApart(rhs, iterate);
            A ??= matrixOperator(matrix, { workspace });
            (adjoint ? A.adjoint() : A).residual(rhs, iterate, (residual ??= lease.vector(length)));
            if (D) (adjoint ? D.adjoint() : D).applyAdd(1, residual, iterate);
            else {
              weigh(residual, residual);
              ops.axpy(1, residual, iterate);
            }
            lease.deliver(iterate, x);
          },
          adjoint: () => (adjoint || hermitian ? self : other),
          dispose() {
            A?.dispose();
            D?.dispose();
            lease.end();
          },
        };
      }

      const [self, other] = [smoother(false), smoother(true)];
      return self;
    },
  };
}
