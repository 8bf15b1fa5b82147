/** What stands between the whole part of a number and its fraction. */
export type DecimalMark = '.' | ',';

/** A number with this decimal mark. Its thousands may be set apart by the other mark, spaces or apostrophes. */
function numeral(mark: string, other: string): RegExp {
  const whole = `\\d+|[1-9]\\d{0,2}(?:[${other}'’ \\u00a0\\u2009\\u202f]\\d{3})+`;
  return new RegExp(`^([+−-]?)(?=[${mark}]?\\d)(${whole})?(?:[${mark}](\\d*))?(?:[ed]([+−-]?\\d+))?$`, 'i');
}

const NUMERALS = { '.': /* @__PURE__ */ numeral('.', ','), ',': /* @__PURE__ */ numeral(',', '.') };
const PLAIN = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** The value of a cell that is written with `mark`, or NaN. */
export function parseNumeral(cell: string, mark: DecimalMark): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  const match = NUMERALS[mark].exec(cell);
  if (!match) return NaN;
  const [, sign, whole = '0', fraction = '', exponent = '0'] = match;
  return Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}e${exponent}`.replaceAll('−', '-'));
}

/** Whether the cell is a number with either mark. */
export function isNumeral(cell: string): boolean {
  return NUMERALS['.'].test(cell) || NUMERALS[','].test(cell);
}

/** The only mark with which the cell is a number: a comma for 0,5 and 1.234,5, but none for 12 or 1,234. */
export function provenMark(cell: string): DecimalMark | undefined {
  const point = NUMERALS['.'].test(cell);
  if (point !== NUMERALS[','].test(cell)) return point ? '.' : ',';
  // Nobody groups the thousands of a mantissa.
  return point && /[ed]/i.test(cell) ? (/[.,]/.exec(cell)?.[0] as DecimalMark | undefined) : undefined;
}
