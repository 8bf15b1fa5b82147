import { InputError } from '@schwarzkit/core';
import { EXACT_DIGITS, nearestDouble } from './decimal.js';
import { decodeText, quote } from './source.js';

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LOWER_CASE = 0x20;
const LETTER_D = 0x64;
const LETTER_E = 0x65;

/** No word or header line of these formats comes near this; the cap keeps a garbled file from becoming one string. */
const LONGEST_TEXT = 4096;

/** Reads words and numbers straight from bytes. Lines are counted only when an error needs one. */
export class Scanner {
  constructor(
    readonly bytes: Uint8Array,
    readonly file: string | undefined,
    public at = 0,
    readonly end = bytes.length,
  ) {}

  /** The byte under the cursor, or −1 at the end. */
  peek(): number {
    return this.at < this.end ? this.bytes[this.at] : -1;
  }

  /** Skips white space, line ends included. Returns whether anything is left. */
  skipSpace(): boolean {
    const { bytes, end } = this;
    let at = this.at;
    while (at < end && bytes[at] <= SPACE) at++;
    this.at = at;
    return at < end;
  }

  /** Skips white space within the line. Returns whether the line has more on it. */
  moreOnLine(): boolean {
    const { bytes, end } = this;
    let at = this.at;
    while (at < end && bytes[at] <= SPACE && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    this.at = at;
    return at < end && bytes[at] > SPACE;
  }

  /** Moves to the start of the next line. Lines end in LF, CRLF or CR. */
  skipLine(): void {
    const { bytes, end } = this;
    let at = this.at;
    while (at < end && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    if (at + 1 < end && bytes[at] === RETURN && bytes[at + 1] === LINE_FEED) at++;
    this.at = Math.min(at + 1, end);
  }

  /** The rest of the line, trimmed. */
  line(): string {
    const start = this.at;
    this.skipLine();
    return this.text(start, this.at).trim();
  }

  /** The next run of visible characters. */
  word(): string {
    this.skipSpace();
    const start = this.at;
    while (this.peek() > SPACE) this.at++;
    return this.text(start, this.at);
  }

  /** The next whole number, which may be written as 12, +12, 12.0 or 1.2e1. */
  integer(what: string): number {
    this.skipSpace();
    const { bytes, end, at: start } = this;
    let at = start;
    let value = 0;
    for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) value = 10 * value + (bytes[at] - ZERO);
    if (at > start && at - start <= EXACT_DIGITS && (at === end || bytes[at] <= SPACE)) {
      this.at = at;
      return value;
    }
    value = this.tryReal();
    if (Number.isSafeInteger(value)) return value + 0;
    this.at = start;
    return this.unexpected(`${what} (a whole number)`);
  }

  /** The next number, which must be finite. */
  real(what: string): number {
    const value = this.tryReal();
    return Number.isNaN(value) ? this.unexpected(`${what} (a finite number)`) : value;
  }

  /** The next number, or NaN where the file says so. */
  realOrMissing(what: string): number {
    const value = this.tryReal();
    if (!Number.isNaN(value)) return value;
    const start = this.at;
    if (/^[+-]?nan(\(\w*\))?$/i.test(this.word())) return NaN;
    this.at = start;
    return this.unexpected(`${what} (a finite number)`);
  }

  /**
   * The next word as a correctly rounded double; or NaN, with the cursor left on the word, if it is no finite number.
   * Fortran's exponents are understood: 2.5D+01, and 2.5-101, where the third digit has pushed the letter out.
   */
  tryReal(): number {
    if (!this.skipSpace()) return NaN;
    const { bytes, end, at: start } = this;
    const negative = bytes[start] === MINUS;
    const first = negative || bytes[start] === PLUS ? start + 1 : start;

    let at = first;
    let point = -1;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let exponent = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) {
        if (digit !== POINT - ZERO || point >= 0) break;
        point = at;
      } else if (head < 1e14) head = 10 * head + digit;
      else if (tailDigits < EXACT_DIGITS) {
        tail = 10 * tail + digit;
        tailDigits++;
      } else exponent++;
    }
    const last = at;
    if (last - first === (point < 0 ? 0 : 1)) return NaN;
    if (point >= 0) exponent -= last - point - 1;

    let written = 0;
    if (at < end && bytes[at] > SPACE) {
      const letter = bytes[at] | LOWER_CASE;
      const lettered = letter === LETTER_E || letter === LETTER_D;
      if (lettered) at++;
      const sign = at < end ? bytes[at] : 0;
      if (sign === MINUS || sign === PLUS) at++;
      const digits = at;
      for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) written = Math.min(10 * written + bytes[at] - ZERO, 1e8);
      if (at === digits || (at < end && bytes[at] > SPACE)) return NaN;
      if (!lettered && (point < 0 || at - digits !== 3)) return NaN;
      if (sign === MINUS) written = 0 - written;
    }

    let value = nearestDouble(head, tail, tailDigits, exponent + written);
    if (Number.isNaN(value) && last - first <= LONGEST_TEXT) value = Number(`${this.text(first, last)}e${written}`);
    if (!Number.isFinite(value)) return NaN;
    this.at = at;
    return negative ? -value : value;
  }

  /** Throws, saying what should have come next and what did. */
  unexpected(what: string, hint?: string): never {
    const start = this.at;
    const word = this.word();
    if (word === '') {
      const message = `Expected ${what}, but the data ends here.`;
      this.fail('truncated-file', message, hint ?? 'The file is cut short, or a count in it is too large.', start);
    }
    const comma = /^[+-]?\d+,\d+([ed][+-]?\d+)?$/i.test(word) ? 'Write decimals with a point, not a comma.' : undefined;
    this.fail('malformed-file', `Expected ${what}, found ${quote(word)}.`, hint ?? comma);
  }

  /** Throws an error that names the line of the byte at `offset`. */
  fail(code: string, message: string, hint?: string, offset = this.at): never {
    const { bytes, file } = this;
    let line = 1;
    for (let at = 0; at < Math.min(offset, bytes.length - 1); at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) line++;
    }
    throw new InputError(code, { file, line, message, hint });
  }

  private text(start: number, end: number): string {
    return decodeText(this.bytes.subarray(start, Math.min(end, start + LONGEST_TEXT)));
  }
}
