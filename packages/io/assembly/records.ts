/* eslint-disable no-loss-of-precision -- These literals are 64-bit integers. */
// Lines of plain numbers, read eight digits at a time. Whatever is unusual ends the batch, and is left to the scanner.

const SPACE: u32 = 0x20;
const TAB: u32 = 0x09;
const LINE_FEED: u32 = 0x0a;
const RETURN: u32 = 0x0d;
const PLUS: u32 = 0x2b;
const MINUS: u32 = 0x2d;
const POINT: u32 = 0x2e;
const ZERO: u32 = 0x30;
const LETTER_D: u32 = 0x64;
const LOWER_CASE: u32 = 0x20;

/** 10¹⁹ < 2⁶⁴. */
const MOST_DIGITS = 19;
/** With an exponent up to this size, 19 digits neither overflow nor become subnormal. */
const RANGE = 280;

/** The next eight bytes, with each digit turned into its value. */
function octet(at: usize): u64 {
  return load<u64>(at) ^ 0x3030303030303030;
}

/** How many digits an octet starts with. Adding 0x76 sets the top bit of a byte above 9. */
function digitsIn(bytes: u64): u32 {
  return (<u32>ctz(((bytes + 0x7676767676767676) | bytes) & 0x8080808080808080)) >> 3;
}

/** The number that the first 0 to 8 bytes spell: neighbours are joined into pairs, fours and then all eight. */
function valueOf(bytes: u64, length: u32): u64 {
  const half = 32 - 4 * length; // A single shift by 64 would do nothing.
  const pairs = ((((bytes << half) << half) * ((10 << 8) + 1)) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * ((100 << 16) + 1)) >> 16) & 0x0000ffff0000ffff;
  return (fours * (((<u64>10000) << 32) + 1)) >> 32;
}

/** ⌊a b / 2⁶⁴⌋. */
function upperProduct(a: u64, b: u64): u64 {
  const middle = (a >> 32) * (b & 0xffffffff) + (((a & 0xffffffff) * (b & 0xffffffff)) >> 32);
  const other = (a & 0xffffffff) * (b >> 32) + (middle & 0xffffffff);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

/**
 * The bits of the double nearest to digits · 10^exponent, or 0 if that is too near a tie to tell (Eisel and Lemire).
 * `leading` has the first 64 bits of the power. Both it and the product are truncated, so the truth is less than 2 above.
 */
function nearestBits(digits: u64, exponent: i32, leading: u64): u64 {
  const zeros = clz(digits);
  const product = inline.always(upperProduct(digits << zeros, leading));
  const dropped = 10 + (product >> 63);
  const half = (<u64>1) << (dropped - 1);
  if (((product + 1 - half) & (2 * half - 1)) < 2) return 0;
  const log2 = <i64>((217706 * exponent) >> 16); // ⌊exponent · log₂ 10⌋
  // The mantissa's leading bit, and a carry from its rounding, add themselves to the biased exponent.
  return ((1075 + log2 + dropped - zeros) << 52) + (((product >> (dropped - 1)) + 1) >> 1);
}

function isBlank(byte: u32): bool {
  return byte == SPACE || byte == TAB;
}

/**
 * Reads up to `most` lines, each of so many whole numbers and then so many reals, and returns how many it read.
 * The text must end in eight bytes that are neither digits nor white space. `ends` gets each line's end, from `origin`.
 * `tens` holds 10⁰ to 10¹⁹, and `powers` points at the middle of the leading bits of 10⁻²⁸⁰ to 10²⁸⁰.
 */
export function readRecords(
  at: usize,
  most: i32,
  wholeCount: i32,
  realCount: i32,
  wholes: usize,
  reals: usize,
  ends: usize,
  origin: usize,
  tens: usize,
  powers: usize,
): i32 {
  for (let record = 0; record < most; record++) {
    while (load<u8>(at) <= SPACE) at++;

    for (let k = 0; k < wholeCount; k++, wholes += 4) {
      const bytes = octet(at);
      const length = inline.always(digitsIn(bytes));
      at += length;
      if (length == 0 || load<u8>(at) > SPACE) return record;
      store<u32>(wholes, <u32>inline.always(valueOf(bytes, length)));
      while (isBlank(load<u8>(at))) at++;
    }

    for (let k = 0; k < realCount; k++, reals += 8) {
      const negative = load<u8>(at) == MINUS;
      at += <usize>negative;
      const first = at;
      let digits: u64 = 0;
      for (let digit: u32; (digit = <u32>load<u8>(at) - ZERO) < 10; at++) digits = 10 * digits + digit;
      if (at == first || at - first > <usize>MOST_DIGITS) return record;

      let exponent = 0;
      if (load<u8>(at) == POINT) {
        at++;
        for (let length: u32 = 8; length == 8; at += length) {
          const bytes = octet(at);
          length = inline.always(digitsIn(bytes));
          if (digits >= load<u64>(tens + 8 * (MOST_DIGITS - length))) return record;
          digits = digits * load<u64>(tens + 8 * length) + inline.always(valueOf(bytes, length));
          exponent -= length;
        }
      }

      if (((<u32>load<u8>(at)) | LOWER_CASE) - LETTER_D < 2) {
        const sign = <u32>load<u8>(++at);
        at += <usize>(sign == MINUS || sign == PLUS);
        const bytes = octet(at);
        const length = inline.always(digitsIn(bytes));
        if (length == 0) return record;
        const written = <i32>inline.always(valueOf(bytes, length));
        exponent += sign == MINUS ? -written : written;
        at += length;
      }
      if (load<u8>(at) > SPACE || abs(exponent) > RANGE) return record;

      let bits: u64 = 0;
      if (digits != 0) {
        bits = inline.always(nearestBits(digits, exponent, load<u64>(powers + 8 * exponent)));
        if (bits == 0) return record;
      }
      store<u64>(reals, bits | ((<u64>negative) << 63));
      while (isBlank(load<u8>(at))) at++;
    }

    const last = <u32>load<u8>(at);
    if (last != LINE_FEED && last != RETURN) return record;
    store<u32>(ends + 4 * record, <u32>(at - origin));
  }
  return most;
}
