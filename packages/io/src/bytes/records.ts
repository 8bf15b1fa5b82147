import { binary, type Kernels } from '../kernels/records.generated.js';
import type { Scanner } from './scanner.js';

/** Text is copied to the kernel this much at a time, and read this many numbers at a time, so both stay in the cache. */
const WINDOW = 1 << 17;
const NUMBERS = 1 << 12;
/** No plain line is longer. */
const LINE = 1 << 10;
/** Starting the kernel takes as long as scanning this many bytes. */
const WORTHWHILE = 1 << 12;
/** As in the kernel. */
const RANGE = 280;
/** Neither a digit nor white space. */
const SENTINEL = 0x7f;

/**
 * Uses a batch of lines: their whole numbers and their reals, line after line, and where in the file each line ends.
 * Returns how many lines it took. The arrays are overwritten by the next batch.
 */
export type Take = (count: number, wholes: Int32Array, reals: Float64Array, ends: Int32Array) => number;

/** The first 64 bits of 10ᵉ. */
function leadingBits(e: number): bigint {
  const power = 10n ** BigInt(Math.abs(e));
  const length = BigInt(power.toString(2).length);
  return e < 0 ? (1n << (63n + length)) / power : (power << 64n) >> length;
}

/** The kernel and its memory, whose size is fixed. */
class Workspace {
  private readonly memory = new WebAssembly.Memory({ initial: 4, maximum: 4, shared: true });
  readonly text = new Uint8Array(this.memory.buffer, 1 << 10, WINDOW + 8);
  readonly wholes = this.after(this.text, Int32Array, NUMBERS);
  readonly reals = this.after(this.wholes, Float64Array, NUMBERS);
  readonly ends = this.after(this.reals, Int32Array, NUMBERS);
  private readonly tens = this.after(this.ends, BigUint64Array, 20);
  private readonly powers = this.after(this.tens, BigUint64Array, 2 * RANGE + 1);
  private readonly kernels: Kernels;
  /** Counts the windows copied into `text`, so that a reader can tell whether its own is still there. */
  windows = 0;

  constructor() {
    const module = new WebAssembly.Module(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
    this.kernels = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as unknown as Kernels;
    this.tens.set(this.tens.map((_, e) => 10n ** BigInt(e)));
    this.powers.set(this.powers.map((_, k) => leadingBits(k - RANGE)));
  }

  /** Reads on from `at` in a file that `text` holds from `from` on. */
  read(from: number, at: number, most: number, wholeCount: number, realCount: number): number {
    const { text, wholes, reals, ends, tens, powers } = this;
    return this.kernels.readRecords(
      text.byteOffset + at - from,
      most,
      wholeCount,
      realCount,
      wholes.byteOffset,
      reals.byteOffset,
      ends.byteOffset,
      text.byteOffset - from,
      tens.byteOffset,
      powers.byteOffset + 8 * RANGE,
    );
  }

  private after<T>(
    view: ArrayBufferView,
    Kind: new (buffer: ArrayBuffer, at: number, length: number) => T,
    length: number,
  ): T {
    return new Kind(this.memory.buffer, view.byteOffset + view.byteLength, length);
  }
}

let workspace: Workspace | undefined;

/**
 * Reads a scanner's plain lines in batches, in WebAssembly. It never fails: it stops before a line that is unusual in any
 * way, which the scanner then reads or refuses. So the scanner alone defines the formats and their errors.
 */
export class Records {
  private from = 0;
  private to = 0;
  private window = -1;
  /** Follows the number of lines taken, so that those read in vain are never more than a multiple of them. */
  private batch = 1;

  constructor(private readonly scanner: Scanner) {}

  /** Offers up to `most` lines of so many whole numbers and reals, and moves past those taken. Returns their number. */
  read(wholeCount: number, realCount: number, most: number, take: Take): number {
    const { scanner } = this;
    if (scanner.end - scanner.at < WORTHWHILE) return 0;
    const space = (workspace ??= new Workspace());
    if (this.window !== space.windows || (scanner.at + LINE > this.to && this.to < scanner.end)) this.slide(space);

    const wanted = Math.min(most, this.batch, Math.floor(NUMBERS / Math.max(wholeCount, realCount)));
    const count = space.read(this.from, scanner.at, wanted, wholeCount, realCount);
    if (count === 0) return 0;
    const { wholes, reals, ends } = space;
    const taken = take(count, wholes, reals, ends);
    if (taken > 0) scanner.at = ends[taken - 1];
    this.batch = taken < count ? taken + 1 : Math.min(2 * this.batch, NUMBERS);
    return taken;
  }

  private slide(space: Workspace): void {
    const { bytes, at, end } = this.scanner;
    // A copy into shared memory goes byte by byte unless both sides are aligned alike.
    this.from = Math.max(0, at - ((bytes.byteOffset + at) % 8));
    this.to = Math.min(end, this.from + WINDOW);
    this.window = ++space.windows;
    space.text.set(bytes.subarray(this.from, this.to));
    space.text.fill(SENTINEL, this.to - this.from, this.to - this.from + 8);
  }
}
