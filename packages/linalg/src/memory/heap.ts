import { InputError, type Workspace } from '@schwarzkit/core';
import { requireCount } from '../sparse/check.js';
import { FreeList } from './free-list.js';

const PAGE = 65_536;
const MOST_PAGES = 65_536;
const CAPACITY = PAGE * MOST_PAGES;
const CACHE_LINE = 64;

interface Arena {
  readonly memory: WebAssembly.Memory;
  /** Growing any shared memory can make a new buffer object over these bytes; views of earlier ones stay valid. */
  readonly buffers: WeakSet<ArrayBufferLike>;
  /** Bytes from here up have never been handed out, so they are zero and take no physical memory. */
  untouched: number;
}

// A WebAssembly memory goes back to the system only when it is collected, so a series of solves reuses them.
const spares: WeakRef<Arena>[] = [];

function takeArena(): Arena {
  while (spares.length > 0) {
    const spare = spares.pop()?.deref();
    if (spare) return spare;
  }
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
  return { memory, buffers: new WeakSet(), untouched: 0 };
}

interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * The WebAssembly memory of one solver on one rank. Its arrays are ordinary typed arrays whose `byteOffset` is their
 * address, so JavaScript and the kernels work on the same bytes.
 */
export class Heap implements Workspace {
  private arena: Arena | undefined = takeArena();
  private readonly blocks = new FreeList(CACHE_LINE);
  private overflow: Heap | undefined;

  get memory(): WebAssembly.Memory {
    return this.live().memory;
  }

  get disposed(): boolean {
    return this.arena === undefined;
  }

  /** The extent of what is allocated, here and in overflow heaps. */
  get bytes(): number {
    return this.blocks.top + (this.overflow?.bytes ?? 0);
  }

  vector(length: number): Float64Array {
    return this.array(Float64Array, length);
  }

  integers(length: number): Int32Array {
    return this.array(Int32Array, length);
  }

  /** A zeroed array on a cache line boundary. */
  array<T extends ArrayBufferView>(type: ArrayType<T>, length: number): T {
    const arena = this.live();
    requireCount(length, 'length');
    const bytes = Math.max(1, Math.ceil((length * type.BYTES_PER_ELEMENT) / CACHE_LINE)) * CACHE_LINE;
    const address = this.blocks.find(bytes);
    const end = address + bytes;
    if (end > arena.memory.buffer.byteLength) this.grow(end, bytes);
    this.blocks.take(address, bytes);
    const { buffer } = arena.memory;
    arena.buffers.add(buffer);
    // Shared memory is filled an element at a time, so the elements are wide.
    const used = Math.min(end, arena.untouched) - address;
    if (used > 0) new Float64Array(buffer, address, used / 8).fill(0);
    arena.untouched = Math.max(arena.untouched, end);
    return new type(buffer, address, length);
  }

  /** Frees an array that this heap handed out. Does nothing once the heap is disposed of. */
  release(array: ArrayBufferView): void {
    if (!this.arena) return;
    if (this.holds(array)) this.blocks.give(array.byteOffset);
    else this.overflow?.release(array);
  }

  /** Whether kernels on this heap can reach the array in place. Others must be copied in. */
  holds(array: ArrayBufferView): boolean {
    return this.live().buffers.has(array.buffer);
  }

  /**
   * Where to put a large object, such as a factor: here, or in a further heap that lives and dies with this one.
   * Half of the first heap's 4 GiB is kept for vectors, which kernels must reach together.
   */
  withRoom(bytes: number, limit: number = CAPACITY / 2): Heap {
    if (this.blocks.top + bytes <= limit || this.blocks.top === CACHE_LINE) return this;
    return (this.overflow ??= new Heap()).withRoom(bytes, 0.9 * CAPACITY);
  }

  /** Frees everything. No array of this heap may be used afterwards. */
  dispose(): void {
    this.overflow?.dispose();
    if (this.arena) spares.push(new WeakRef(this.arena));
    this.arena = undefined;
  }

  private live(): Arena {
    if (this.arena) return this.arena;
    throw new InputError('disposed', { message: 'This solver was used after dispose().', hint: 'Build a new one.' });
  }

  private grow(end: number, bytes: number): void {
    const { memory } = this.live();
    const pages = memory.buffer.byteLength / PAGE;
    try {
      memory.grow(Math.max(Math.ceil(end / PAGE), Math.min(2 * pages, MOST_PAGES)) - pages);
    } catch (cause) {
      const mib = (count: number): string => `${Math.ceil(count / 2 ** 20)} MiB`;
      const fault = {
        message: `Out of memory: ${mib(bytes)} more do not fit beside ${mib(this.blocks.top)} in one WebAssembly heap.`,
        hint: 'Use more workers, more subdomains or an iterative method.',
      };
      throw new InputError('out-of-memory', fault, { cause });
    }
  }
}

/** The heap behind a borrowed workspace, by shape. With none, a new heap that the caller owns and must dispose of. */
export function borrowHeap(workspace: Workspace | undefined): { heap: Heap; owned: boolean } {
  return workspace && 'withRoom' in workspace
    ? { heap: workspace as Heap, owned: false }
    : { heap: new Heap(), owned: true };
}
