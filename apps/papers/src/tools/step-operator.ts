import type { Operator } from '@schwarzkit/core';
import type { Coupling } from '@schwarzkit/coupling';

/** Every array of numbers in some plain data. */
function arraysIn(data: unknown): Float64Array[] {
  if (data instanceof Float64Array) return [data];
  return typeof data === 'object' && data !== null ? Object.values(data).flatMap(arraysIn) : [];
}

/** The states and the ports' data in what a coupling saved. The rest only speeds up its iteration. */
function carriedBy(saved: unknown): Float64Array[] {
  const { participants, latest } = saved as { participants: Record<string, object>; latest: unknown };
  return arraysIn([Object.values(participants).map((one) => ({ ...one, memory: undefined })), latest]);
}

/** One time step of a linear coupled problem with zero data, as a map on all that it carries to the next. */
export function stepOperator(coupling: Coupling, step: number): Operator {
  function advance(n: number): unknown {
    coupling.solve({ start: n * step, end: (n + 1) * step });
    coupling.commit();
    return coupling.save();
  }
  // Only after a step is there a flux to carry.
  const first = advance(0);
  return {
    size: carriedBy(first).reduce((sum, { length }) => sum + length, 0),
    complex: false,
    apply(x, y) {
      const saved = structuredClone(first);
      carriedBy(saved).reduce((at, array) => (array.set(x.subarray(at, at + array.length)), at + array.length), 0);
      coupling.restore(saved);
      carriedBy(advance(1)).reduce((at, array) => (y.set(array, at), at + array.length), 0);
    },
  };
}
