import type { Communicator, Workspace } from '@schwarzkit/core';
import { borrowHeap, vectorOps, type Heap, type VectorOps } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';

export interface ContextOptions {
  /** Default: one rank. */
  readonly communicator?: Communicator;
  /** Memory to borrow. Without it the system owns a heap, which `dispose` frees. */
  readonly workspace?: Workspace;
}

/** What all parts of one solver share on a rank. */
export interface Context {
  readonly communicator: Communicator;
  readonly heap: Heap;
  readonly complex: boolean;
  /** The numbers that one entry of a vector takes. */
  readonly width: 1 | 2;
  readonly ops: VectorOps;
  /** A zeroed vector with this many entries, in the heap. */
  readonly vector: (size: number) => Float64Array;
  readonly dispose: () => void;
}

export function createContext(complex: boolean, { communicator = singleRank(), workspace }: ContextOptions): Context {
  const { heap, owned } = borrowHeap(workspace);
  const width = complex ? 2 : 1;
  return {
    communicator,
    heap,
    complex,
    width,
    ops: vectorOps(heap, { complex, communicator }),
    vector: (size) => heap.vector(width * size),
    dispose() {
      if (owned) heap.dispose();
    },
  };
}

/** The sum, least or greatest of one number from each rank. */
export function reduce(communicator: Communicator, value: number, operation: 'sum' | 'min' | 'max'): number {
  const values = Float64Array.of(value);
  communicator.allReduce(values, operation);
  return values[0];
}

export function onAllRanks(communicator: Communicator, holds: boolean): boolean {
  return reduce(communicator, Number(holds), 'min') === 1;
}

/** Every rank's names, in the order of the ranks. Only one that has a new name speaks, so few do if most agree. */
export function unionOverRanks(communicator: Communicator, own: readonly string[]): string[] {
  const { rank, size } = communicator;
  const names: string[] = [];
  for (;;) {
    const unheard = own.filter((name) => !names.includes(name));
    const speaker = reduce(communicator, unheard.length > 0 ? rank : size, 'min') | 0;
    if (speaker === size) return names;
    names.push(...communicator.broadcast(unheard, speaker));
  }
}
