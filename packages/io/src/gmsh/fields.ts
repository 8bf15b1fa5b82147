import { Records, type Take } from '../bytes/records.js';
import type { Scanner } from '../bytes/scanner.js';
import type { Format } from './sections.js';

const COUNT_HINT = 'The count at the head of the section or block does not match what follows.';

/** The numbers of one section, under the format's own type names, whether stored as text or in binary. */
export class Fields {
  private readonly view: DataView;
  private readonly records: Records;

  constructor(
    readonly scanner: Scanner,
    readonly format: Format,
  ) {
    this.view = new DataView(scanner.bytes.buffer, scanner.bytes.byteOffset, scanner.bytes.length);
    this.records = new Records(scanner);
  }

  /** Reads a batch of plain lines, as `Records` does. A binary file has none. */
  lines(wholes: number, reals: number, most: number, take: Take): number {
    return this.format.binary ? 0 : this.records.read(wholes, reals, most, take);
  }

  /** Reads `count` records: in batches where they are plain lines, and otherwise with `readOne`. */
  each(count: number, wholes: number, reals: number, take: Take, readOne: () => void): void {
    for (let left = count; left > 0;) {
      const taken = this.lines(wholes, reals, left, take);
      if (taken === 0) readOne();
      left -= taken || 1;
    }
  }

  int(what: string): number {
    const { binary, littleEndian } = this.format;
    return binary ? this.view.getInt32(this.take(4, what), littleEndian) : this.scanner.integer(what);
  }

  size(what: string): number {
    const { binary, littleEndian, sizeBytes } = this.format;
    if (!binary) return this.scanner.integer(what);
    const at = this.take(sizeBytes, what);
    const first = this.view.getUint32(at, littleEndian);
    if (sizeBytes === 4) return first;
    const second = this.view.getUint32(at + 4, littleEndian);
    return littleEndian ? first + 2 ** 32 * second : 2 ** 32 * first + second;
  }

  /** A finite number, or NaN for a missing value. */
  double(what: string): number {
    const { binary, littleEndian } = this.format;
    if (!binary) return this.scanner.realOrMissing(what);
    const value = this.view.getFloat64(this.take(8, what), littleEndian);
    return Math.abs(value) === Infinity ? this.fail('not-finite', `Expected ${what}, found ${value}.`) : value;
  }

  /** Passes over numbers of no use here, whatever they are: an empty bounding box may be infinite. */
  skipDoubles(count: number, what: string): void {
    if (this.format.binary) this.take(8 * count, what);
    else for (let k = 0; k < count; k++) if (Number.isNaN(this.scanner.tryReal())) this.scanner.word();
  }

  /** A `size_t` that counts what follows. */
  count(what: string): number {
    return this.plausible(this.size(`the number of ${what}`), what);
  }

  /** A count that stands on a line of text even in a binary file. */
  countLine(what: string): number {
    const count = this.plausible(this.scanner.integer(`the number of ${what}`), what);
    if (this.format.binary) this.scanner.skipLine();
    return count;
  }

  /** The most records of so many numbers that the rest of the section could hold. */
  room(width: number): number {
    return Math.ceil((this.scanner.end - this.scanner.at) / (2 * width));
  }

  /** Refuses a count of more things than the section has bytes left. */
  plausible(count: number, what: string): number {
    if (count >= 0 && count <= this.scanner.end - this.scanner.at) return count;
    return this.fail('malformed-file', `The section cannot hold the ${count} ${what} that it claims.`, COUNT_HINT);
  }

  /** A record of text ends its line; checking that catches a missing or extra number where it occurs. */
  endRecord(what: string): void {
    if (!this.format.binary && this.scanner.moreOnLine()) {
      this.scanner.unexpected(`the end of ${what}`, 'This line has too many numbers, or the one above too few.');
    }
  }

  endSection(): void {
    if (this.scanner.skipSpace()) this.fail('malformed-file', 'The section goes on past its last item.', COUNT_HINT);
  }

  fail(code: string, message: string, hint?: string): never {
    const where = this.format.binary ? `At byte ${this.scanner.at}: ` : '';
    return this.scanner.fail(code, where + message, hint);
  }

  private take(length: number, what: string): number {
    const { at, end } = this.scanner;
    if (at + length > end) this.fail('truncated-file', `Expected ${what}, but the section ends here.`, COUNT_HINT);
    this.scanner.at = at + length;
    return at;
  }
}
