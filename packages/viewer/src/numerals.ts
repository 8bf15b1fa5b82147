/** A number to `digits` figures, with an exponent only where that is easier to read. */
export function numeral(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text =
    size !== 0 && (size < 1e-3 || size >= 10 ** Math.max(digits, 6)) ? rounded.toExponential() : String(rounded);
  return text.replace('+', '').replaceAll('-', '−');
}

/** Some numbers with as few figures as keep each within a hundredth of the gap to its neighbours. */
export function numerals(values: readonly number[], fewest = 3): string[] {
  const gapAt = (k: number): number =>
    Math.min(...[k - 1, k + 1].map((other) => Math.abs(values[other] - values[k]) || Infinity));
  const suffice = (digits: number): boolean =>
    values.every((value, k) => Math.abs(Number(value.toPrecision(digits)) - value) <= gapAt(k) / 100);
  let digits = fewest;
  while (digits < 15 && !suffice(digits)) digits++;
  return values.map((value) => numeral(value, digits));
}
