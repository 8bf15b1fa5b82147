const SHORT = 48;

/** Sorts `list[from..to)` in place. Rows are short and nearly in order, which suits insertion. */
export function sortRange(list: Int32Array, from: number, to: number): void {
  if (to - from > SHORT) {
    list.subarray(from, to).sort();
    return;
  }
  for (let p = from + 1; p < to; p++) {
    const item = list[p];
    let q = p;
    for (; q > from && list[q - 1] > item; q--) list[q] = list[q - 1];
    list[q] = item;
  }
}
