/** Digits that a double holds exactly: 10¹⁵ < 2⁵³. */
export const EXACT_DIGITS = 15;

/** 10²² is the last power of ten that is a double. */
const LAST_EXACT_POWER = 22;
/** Within 10^±250, no term below overflows or becomes subnormal. */
const RANGE = 250;
/** Bounds the relative error of the double-double product (about 2⁻¹⁰³) plus that of digits past the 30th (2⁻⁹⁶). */
const ERROR_BOUND = 2 ** -90;
const SPLITTER = 2 ** 27 + 1;

/** 10ᵉ as the sum of two doubles, at 2 (e + RANGE) and the place after. */
function tabulatePowers(): Float64Array {
  const table = new Float64Array(2 * (2 * RANGE + 1));
  for (let e = -RANGE; e <= RANGE; e++) {
    const shift = e < 0 ? 128 + Math.ceil(-e * Math.log2(10)) : 0;
    const scaled = e < 0 ? (1n << BigInt(shift)) / 10n ** BigInt(-e) : 10n ** BigInt(e);
    const unit = Number(1n << BigInt(shift));
    const high = Number(scaled);
    table.set([high / unit, Number(scaled - BigInt(high)) / unit], 2 * (e + RANGE));
  }
  return table;
}

const POWERS = /* @__PURE__ */ tabulatePowers();

/** a b − fl(a b), exactly, by Dekker's splitting of each factor into halves. */
function productError(a: number, b: number): number {
  const sa = SPLITTER * a;
  const sb = SPLITTER * b;
  const a1 = sa - (sa - a);
  const b1 = sb - (sb - b);
  const a2 = a - a1;
  const b2 = b - b1;
  return a1 * b1 - a * b + a1 * b2 + a2 * b1 + a2 * b2;
}

/**
 * The double nearest to (head · 10^tailDigits + tail) · 10^exponent, where head and tail have up to 15 digits each.
 * NaN when that cannot be settled here, near a tie or the ends of the range; the caller then takes a slow path.
 *
 * With two exact operands, one operation rounds correctly (Clinger). Otherwise the product is formed in double-double
 * arithmetic and accepted if both ends of its error interval round to the same double (Ziv).
 */
export function nearestDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (head === 0) return 0;
  if (tailDigits === 0 && Math.abs(exponent) <= LAST_EXACT_POWER) {
    return exponent < 0 ? head / POWERS[2 * (RANGE - exponent)] : head * POWERS[2 * (RANGE + exponent)];
  }
  if (Math.abs(exponent) > RANGE) return NaN;

  const shift = POWERS[2 * (RANGE + tailDigits)];
  const shifted = head * shift;
  const digits = shifted + tail;
  const digitsLow = tail - (digits - shifted) + productError(head, shift);

  const power = POWERS[2 * (RANGE + exponent)];
  const powerLow = POWERS[2 * (RANGE + exponent) + 1];
  const high = digits * power;
  const low = productError(digits, power) + (digits * powerLow + digitsLow * power);

  const margin = high * ERROR_BOUND;
  const above = high + (low + margin);
  return above === high + (low - margin) ? above : NaN;
}
