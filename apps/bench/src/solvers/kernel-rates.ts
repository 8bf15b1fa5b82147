import type { Communicator } from '@schwarzkit/core';
import { gaussSeidel, Heap, matrixOperator, vectorOps } from '@schwarzkit/linalg';
import { median } from '../harness/turns.js';
import { stencil } from '../systems/stencils.js';

/** Bytes read and written in a second, by all ranks together. */
export type Rates = Readonly<Record<string, number>>;

/** Nodes along an axis. Each vector then has 32 MB, so that no kernel's data fit in a cache. */
const SIDE = 2000;
const REPEATS = 15;

/** Every rank runs each kernel at the same time, on data of its own. */
export default function kernelRates(communicator: Communicator): Rates {
  const heap = new Heap();
  const A = matrixOperator(
    stencil(2, SIDE, () => 1),
    { workspace: heap },
  );
  const { rows, index } = A.matrix;
  const smoother = gaussSeidel({ sweeps: 'b' }).prepare(A.matrix, { workspace: heap });
  const ops = vectorOps(heap);
  const [p, q, x, r] = [1, 2, 3, 4].map((value) => heap.vector(rows).fill(value));
  const [source, target] = [1, 2].map((value) => new Float64Array(rows).fill(value));
  const [vector, matrix] = [8 * rows, 4 * rows + 12 * index.length];

  function rate(bytes: number, kernel: () => unknown): number {
    const times = Array.from({ length: REPEATS }, () => {
      communicator.allReduce(new Float64Array(1), 'sum');
      const began = performance.now();
      kernel();
      communicator.allReduce(new Float64Array(1), 'sum');
      return (performance.now() - began) / 1000;
    });
    return (communicator.size * bytes) / median(times);
  }
  return {
    "The system's own copy": rate(2 * vector, () => target.set(source)),
    "CG's update of x and r": rate(6 * vector, () => ops.descend(1e-3, p, q, x, r)),
    'Inner product': rate(2 * vector, () => ops.dot(p, q)),
    'Matrix times vector': rate(matrix + 2 * vector, () => A.apply(p, q)),
    // Besides b and x, it reads the inverse of the diagonal and its position.
    'Gauss-Seidel sweep': rate(matrix + 4.5 * vector, () => smoother.improve?.(p, x)),
  };
}
