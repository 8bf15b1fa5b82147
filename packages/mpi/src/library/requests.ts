import type { Binding } from './binding.js';

/** MPI counts in an int, so a longer array goes in pieces. Both ends cut it alike, and pieces keep their order. */
const PIECE_BYTES = 2 ** 30;

/** Non-blocking operations that complete together. It holds their arrays, which MPI uses until then. */
export class Requests {
  private handles = new Uint8Array(0);
  private slots: Uint8Array[] = [];
  private readonly arrays: (ArrayBufferView | undefined)[] = [];
  private count = 0;
  private readonly flag = new Int32Array(1);

  constructor(private readonly mpi: Binding) {}

  /** An empty array makes no message. */
  start(call: 'Isend' | 'Issend' | 'Irecv', array: ArrayBufferView, peer: number, tag: number): void {
    const { byte, world } = this.mpi;
    for (let at = 0; at < array.byteLength; at += PIECE_BYTES) {
      const bytes = Math.min(PIECE_BYTES, array.byteLength - at);
      const piece = at === 0 ? array : new Uint8Array(array.buffer, array.byteOffset + at, bytes);
      this.mpi[call](piece, bytes, byte, peer, tag, world, this.nextSlot());
      this.arrays[this.count++] = array;
    }
  }

  startBarrier(): void {
    this.mpi.Ibarrier(this.mpi.world, this.nextSlot());
    this.count++;
  }

  /** Advances them, and says whether all are complete. If so it can be used again. */
  test(): boolean {
    if (this.count === 0) return true;
    this.mpi.Testall(this.count, this.handles, this.flag, this.mpi.statusesIgnore);
    if (this.flag[0] === 0) return false;
    while (this.count > 0) this.arrays[--this.count] = undefined;
    return true;
  }

  /** For receives. Those that have not begun complete at the next test. */
  cancel(): void {
    for (let i = 0; i < this.count; i++) this.mpi.Cancel(this.slots[i]);
  }

  private nextSlot(): Uint8Array {
    if (this.count === this.slots.length) {
      const width = this.mpi.handleBytes;
      const length = Math.max(1, 2 * this.count);
      const handles = new Uint8Array(new ArrayBuffer(width * length));
      handles.set(this.handles);
      this.handles = handles;
      this.slots = Array.from({ length }, (_, i) => handles.subarray(width * i, width * (i + 1)));
    }
    return this.slots[this.count];
  }
}
