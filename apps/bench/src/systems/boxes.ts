import type { Communicator, SparseMatrix } from '@schwarzkit/core';

/** A grid of `across` × `up` boxes, each of `side` × `side` nodes. */
export interface Boxes {
  readonly across: number;
  readonly up: number;
  readonly side: number;
}

/** The grid of this many boxes that is nearest to a square. */
export function boxesOf(count: number, side: number): Boxes {
  let up = Math.floor(Math.sqrt(count));
  while (count % up !== 0) up--;
  return { across: count / up, up, side };
}

const STAR = [
  [0, -1, -1],
  [-1, 0, -1],
  [0, 0, 4],
  [1, 0, -1],
  [0, 1, -1],
];

/**
 * One rank's rows of the five-point Laplacian, with u = 0 around the grid. The nodes are numbered box by box, so equal
 * bands of rows are the boxes. A rank builds only its own.
 */
export function boxedLaplacian(boxes: Boxes, { rank, size }: Pick<Communicator, 'rank' | 'size'>): SparseMatrix {
  const { across, up, side } = boxes;
  const nodes = side * side;
  const [from, to] = [rank, rank + 1].map((edge) => Math.ceil((edge * across * up) / size));
  const rows = (to - from) * nodes;
  const start = new Int32Array(rows + 1);
  const index = new Int32Array(STAR.length * rows);
  const values = new Float64Array(index.length);
  let end = 0;
  for (let row = 0; row < rows; row++) {
    const box = from + Math.floor(row / nodes);
    const x = (box % across) * side + (row % side);
    const y = Math.floor(box / across) * side + Math.floor((row % nodes) / side);
    for (const [right, above, value] of STAR) {
      const [i, j] = [x + right, y + above];
      if (i < 0 || j < 0 || i >= across * side || j >= up * side) continue;
      const column = (Math.floor(j / side) * across + Math.floor(i / side)) * nodes + (j % side) * side + (i % side);
      let at = end++;
      for (; at > start[row] && index[at - 1] > column; at--) [index[at], values[at]] = [index[at - 1], values[at - 1]];
      [index[at], values[at]] = [column, value];
    }
    start[row + 1] = end;
  }
  const columns = across * up * nodes;
  return { rows, columns, start, index: index.slice(0, end), values: values.slice(0, end), complex: false };
}
