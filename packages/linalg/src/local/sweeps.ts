import type { Inverse, SparseMatrix, Workspace } from '@schwarzkit/core';
import { kernelLoader } from '../kernels/load.js';
import { inPieces } from '../kernels/pieces.js';
import { binary, type Kernels } from '../kernels/sweep.generated.js';
import type { Heap } from '../memory/heap.js';
import { Lease, requireApart } from '../memory/lease.js';
import { widthOf } from '../sparse/check.js';
import { adjoint } from '../sparse/transpose.js';
import { invertDiagonal } from './diagonal.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

/** An approximate inverse in a heap. It and its adjoint are disposed of together. */
export interface LocalInverse extends Inverse {
  readonly workspace: Heap;
  adjoint(): LocalInverse;
  dispose(): void;
}

/** An approximate inverse that can also improve an iterate in place. */
export interface Smoother extends LocalInverse {
  adjoint(): Smoother;
  improve(b: Float64Array, x: Float64Array): void;
}

interface Splitting {
  readonly matrix: SparseMatrix;
  readonly middle: Int32Array;
  readonly inverse: Float64Array;
  readonly positive: boolean;
}

interface SweepOptions {
  readonly word: string;
  readonly hermitian: boolean;
  readonly title: string;
  readonly workspace: Workspace | undefined;
}

/** Gauss-Seidel sweeps in the order of a word in f and b. The adjoint runs the mirrored word on Aᴴ. */
export function sweeps(source: SparseMatrix, { word, hermitian, title, workspace }: SweepOptions): Smoother {
  const lease = new Lease(workspace);
  const kernels = kernelsOn(lease.heap);
  const { rows, complex } = source;
  const length = widthOf(source) * rows;
  const mirrored = Array.from(word, (letter) => (letter === 'f' ? 'b' : 'f'))
    .reverse()
    .join('');
  const symmetric = hermitian && mirrored === word;
  const [forward, backward] = complex
    ? (['complexForward', 'complexBackward'] as const)
    : (['forward', 'backward'] as const);

  function split(given: SparseMatrix): Splitting {
    const matrix = lease.adoptMatrix(given);
    const [middle, inverse] = [lease.integers(rows), lease.vector(length)];
    const [a, b, c, d, e] = [matrix.start, middle, matrix.index, matrix.values, inverse].map((one) => one.byteOffset);
    const signs = new Set(complex ? [0] : []);
    if (!complex) inPieces(rows, (from, to) => signs.add(kernels.invert(a, b, c, d, e, from, to)));
    // What the kernel cannot invert is done again, which names a zero pivot.
    const positive = signs.has(0) ? invertDiagonal(matrix, middle, inverse, title) : !signs.has(-1);
    return { matrix, middle, inverse, positive };
  }

  const [splitting, kept] = lease.guard(
    () => [split(source), /fb|bf/.test(word) ? lease.vector(length).byteOffset : 0] as const,
  );
  const traits = { symmetric, definite: symmetric && splitting.positive, variable: false };

  function smoother({ matrix, middle, inverse }: Splitting, letters: string, mirror: () => Smoother): Smoother {
    const { start, index, values } = matrix;

    function run(b: Float64Array, x: Float64Array, fromZero: boolean): void {
      const rhs = lease.input(b, length, 0, 'b');
      const iterate = fromZero ? lease.output(x, length, 1, 'x') : lease.input(x, length, 1, 'x');
      requireApart(rhs, iterate);
      for (let k = 0; k < letters.length; k++) {
        // After a turn, the triangle behind the sweep has just been multiplied, so half the matrix is enough.
        const turned = k > 0 && letters[k - 1] !== letters[k];
        const turns = k + 1 < letters.length && letters[k + 1] !== letters[k];
        kernels[letters[k] === 'f' ? forward : backward](
          rows,
          start.byteOffset,
          middle.byteOffset,
          index.byteOffset,
          values.byteOffset,
          inverse.byteOffset,
          k === 0 ? !fromZero : !turned,
          rhs.byteOffset,
          turned ? kept : rhs.byteOffset,
          turns ? kept : 0,
          iterate.byteOffset,
        );
      }
      lease.deliver(iterate, x);
    }

    function applyAndResidual(b: Float64Array, x: Float64Array, r: Float64Array): void {
      run(b, x, true);
      const [iterate, residual] = [lease.input(x, length, 1, 'x'), lease.output(r, length, 0, 'r')];
      requireApart(iterate, residual);
      const [firsts, skip, ends] = letters === 'f' ? [middle, 1, start.subarray(1)] : [start, 0, middle];
      const [columns, entries, from, to] = [index, values, iterate, residual].map((one) => one.byteOffset);
      kernels.remainder(rows, firsts.byteOffset, skip, ends.byteOffset, columns, entries, from, to);
      lease.deliver(residual, r);
    }

    return {
      ...(letters.length === 1 && !complex && { applyAndResidual }),
      size: rows,
      complex,
      traits,
      workspace: lease.heap,
      apply: (b, x) => run(b, x, true),
      improve: (b, x) => run(b, x, false),
      adjoint: mirror,
      dispose: () => lease.end(),
    };
  }

  let other: Smoother | undefined;
  const self: Smoother = smoother(splitting, word, () => {
    lease.requireLive();
    if (symmetric) return self;
    return (other ??= smoother(hermitian ? splitting : split(adjoint(splitting.matrix)), mirrored, () => self));
  });
  return self;
}
