// The multifrontal method (Duff and Reid, 1983). Each supernode gathers its entries of A and its children's
// contribution blocks in a dense front, and eliminates what it safely can. Refused pivots pass to its parent.
import { binary, type Kernels } from '../kernels/frontal.generated.js';
import { kernelLoader } from '../kernels/load.js';
import type { Heap } from '../memory/heap.js';
import { Factors } from './factors.js';
import { blockLength, factorLength, frontLength, predictSizes, rowGroups, type Sizes, STRIP } from './front-sizes.js';
import { ArrayGroup } from './heap-arrays.js';
import { inertiaOf } from './inertia.js';
import { sortEntries, type Task } from './task.js';
import { Triangle } from './triangle.js';

const frontalKernels = kernelLoader<Kernels>(binary);
const METHOD_CODES = { cholesky: 0, ldlt: 1, lu: 2 };

/** The unknown for which no pivot could be found. */
export interface Breakdown {
  readonly unknown: number;
}

function eliminateFronts(task: Task, sizes: Sizes, kept: ArrayGroup, work: ArrayGroup): Factors | Breakdown {
  const { method, hermitian, scaling } = task;
  const { order, first, below, childCount } = task.analysis;
  const { rows: n, complex } = task.matrix;
  const kernels = frontalKernels(kept.heap);
  const code = METHOD_CODES[method];
  const lower = method !== 'lu';
  const width = complex ? 2 : 1;
  const rowOf = scaling?.rowOf;
  const rowOrder = rowOf ? order.map((column) => rowOf[column]) : order;

  const L = new Triangle(kept, n, sizes, scaling?.rows);
  const U = lower ? L : new Triangle(kept, n, sizes, scaling?.columns);
  const triangles = lower ? [L] : [L, U];
  const table = kept.integers(2 * sizes.strips);
  const diagonal = kept.numbers(width * n);
  const coupling = method === 'ldlt' ? kept.numbers(width * n) : undefined;

  const entries = sortEntries(task, rowOrder, work);
  // Where each row and column lies in the current front.
  const slots = triangles.map(() => work.integers(n));
  const rowSlot = slots[0].address;
  const columnSlot = slots[slots.length - 1].address;
  const stack = work.numbers(sizes.stack + 1);
  const front = work.numbers(frontLength(sizes.largestFront, complex));
  const panels = work.numbers(width * kernels.workEntries(sizes.largestFront));
  // For each block on the stack: where its values and indices start, its order, and its delayed pivots.
  const blockAt = new Int32Array(childCount.length + 1);
  const blockList = new Int32Array(childCount.length);
  const blockOrder = new Int32Array(childCount.length);
  const blockDelays = new Int32Array(childCount.length);

  let [depth, pivots, strips, valueCount, list, nonzeros] = [0, 0, 0, 0, 0, 0];
  let largestFront = sizes.largestFront;
  kernels.setPivoting(hermitian, task.threshold);
  for (let s = 0; s < childCount.length; s++) {
    const base = depth - childCount[s];
    let summed = first[s + 1] - first[s];
    for (let child = base; child < depth; child++) summed += blockDelays[child];
    const m = summed + below.start[s + 1] - below.start[s];
    if (m > largestFront) {
      largestFront = m;
      front.reserve(frontLength(m, complex), 0);
      panels.reserve(width * kernels.workEntries(m), 0);
    }

    // Delayed pivots go first, so that every child's indices keep their order.
    for (let side = 0; side < triangles.length; side++) {
      triangles[side].indices.reserve(list + m + 1, list);
      const indices = triangles[side].indices.array;
      const slot = slots[side].array;
      let at = list;
      for (let child = base; child < depth; child++) {
        for (let d = 0; d < blockDelays[child]; d++) indices[at++] = indices[blockList[child] + d];
      }
      for (let k = first[s]; k < first[s + 1]; k++) indices[at++] = k;
      for (let e = below.start[s]; e < below.start[s + 1]; e++) indices[at++] = below.index[e];
      indices[at] = n;
      for (let i = 0; i < m; i++) slot[indices[list + i]] = i;
    }

    const F = front.address;
    const rows = L.indices.address;
    const columns = U.indices.address;
    kernels.clearFront(complex, F, m, lower);
    kernels.placeEntries(
      complex,
      F,
      m,
      entries.places,
      entries.values,
      entries.first[s],
      entries.first[s + 1],
      rowSlot,
      columnSlot,
    );
    for (let child = base; child < depth; child++) {
      const block = stack.address + 8 * blockAt[child];
      const at = 4 * blockList[child];
      kernels.extendAdd(
        complex,
        F,
        m,
        block,
        blockOrder[child],
        rows + at,
        columns + at,
        rowSlot,
        columnSlot,
        lower,
        panels.address,
      );
    }
    depth = base;

    const D = diagonal.address + 8 * width * pivots;
    const E = coupling ? coupling.address + 8 * width * pivots : 0;
    const k = kernels.eliminate(complex, code, F, m, summed, rows + 4 * list, columns + 4 * list, D, E, panels.address);
    if (k < 0 || (k < m && summed === m)) return { unknown: order[U.indices.array[list + (k < 0 ? ~k : k)]] };

    const length = factorLength(m, k, complex);
    for (let side = 0; side < triangles.length; side++) {
      const { values, indices, order: taken } = triangles[side];
      values.reserve(valueCount + length, valueCount);
      kernels.saveStrips(complex, F, m, k, side === 1, values.address + 8 * valueCount);
      for (let i = 0; i < k; i++) taken.array[pivots + i] = indices.array[list + i];
    }
    table.reserve(2 * (strips + Math.ceil(k / STRIP)), 2 * strips);
    for (let begin = 0; begin < k; begin += STRIP, strips++) {
      const end = Math.min(begin + STRIP, k);
      table.array[2 * strips] = STRIP * rowGroups(m - end, complex) + end - begin - 1;
      table.array[2 * strips + 1] = list + end;
    }
    if (k < m) {
      blockAt[depth + 1] = blockAt[depth] + blockLength(m - k, lower, complex);
      stack.reserve(blockAt[depth + 1] + 1, blockAt[depth]);
      kernels.saveBlock(complex, F, m, k, stack.address + 8 * blockAt[depth], lower);
      blockList[depth] = list + k;
      blockOrder[depth] = m - k;
      blockDelays[depth++] = summed - k;
    }
    pivots += k;
    valueCount += length;
    list += m + 1;
    nonzeros += k + (triangles.length * k * (2 * m - k - 1)) / 2;
  }

  work.release();
  const lowerSide = L.finish(valueCount, list, rowOrder);
  return new Factors(kept, {
    method,
    size: n,
    complex,
    nonzeros,
    inertia: hermitian ? inertiaOf(diagonal.array, coupling?.array, complex) : undefined,
    table: table.address,
    strips,
    diagonal: diagonal.address,
    coupling: coupling?.array.some((value) => value !== 0) ? coupling.address : 0,
    lower: lowerSide,
    upper: lower ? lowerSide : U.finish(valueCount, list, order),
  });
}

/** Computes the factors, in `heap` or an overflow of it. Nothing else stays allocated, whatever the outcome. */
export function multifrontal(task: Task, heap: Heap): Factors | Breakdown {
  const { rows, values, index, complex } = task.matrix;
  const sizes = predictSizes(task.analysis, task.method !== 'lu', complex);
  const triangleBytes = 8 * sizes.values + 4 * sizes.indices + 48 * rows;
  const workBytes = 8 * (sizes.stack + frontLength(sizes.largestFront, complex) + values.length + index.length);
  const home = heap.withRoom((task.method === 'lu' ? 2 : 1) * triangleBytes + workBytes);
  const kept = new ArrayGroup(home);
  const work = new ArrayGroup(home);
  try {
    return eliminateFronts(task, sizes, kept, work);
  } finally {
    work.release();
    kept.release();
  }
}
