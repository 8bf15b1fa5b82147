/** The columns of a row under elimination, lowest first: a binary heap that takes each column once a row. */
export class ColumnQueue {
  size = 0;
  private readonly items: Int32Array;
  private readonly lastRow: Int32Array;

  constructor(columns: number) {
    this.items = new Int32Array(columns);
    this.lastRow = new Int32Array(columns).fill(-1);
  }

  /** Returns whether the column is new to this row. */
  offer(row: number, column: number): boolean {
    const { items, lastRow } = this;
    if (lastRow[column] === row) return false;
    lastRow[column] = row;
    let hole = this.size++;
    for (; hole > 0 && items[(hole - 1) >> 1] > column; hole = (hole - 1) >> 1) items[hole] = items[(hole - 1) >> 1];
    items[hole] = column;
    return true;
  }

  pop(): number {
    const { items } = this;
    const lowest = items[0];
    const size = --this.size;
    const moved = items[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && items[child + 1] < items[child]) child++;
      if (items[child] >= moved) break;
      items[hole] = items[child];
      hole = child;
    }
    items[hole] = moved;
    return lowest;
  }
}
