import { connectedComponents, partMembers, subgraph } from '@schwarzkit/graph';
import { singleRank } from '@schwarzkit/parallel';
import { expect, test } from 'vitest';
import { partitionInSlabs } from '../src/decomposition/slabs.js';

const SIDE = 640;
const ROWS = SIDE * SIDE;

/** The five-point pattern, in which node k has the number `stride` · k modulo the count. */
function lattice(stride) {
  const nodeOf = new Int32Array(ROWS);
  for (let k = 0; k < ROWS; k++) nodeOf[(stride * k) % ROWS] = k;
  const start = new Int32Array(ROWS + 1);
  const index = new Int32Array(4 * ROWS);
  for (let row = 0, end = 0; row < ROWS; start[++row] = end) {
    const k = nodeOf[row];
    for (const step of [-SIDE, k % SIDE > 0 ? -1 : NaN, k % SIDE < SIDE - 1 ? 1 : NaN, SIDE]) {
      if (k + step >= 0 && k + step < ROWS) index[end++] = (stride * (k + step)) % ROWS;
    }
  }
  return { rows: ROWS, columns: ROWS, start, index };
}

test.each([1, 150_001])('slabs give even, connected and compact parts, when numbered with stride %i', (stride) => {
  const matrix = lattice(stride);
  const { partOf, order } = partitionInSlabs(matrix, 25, singleRank());
  expect(order !== undefined).toBe(stride > 1);
  const { start, index } = partMembers(partOf, 25);
  let inside = 0;
  for (let part = 0; part < 25; part++) {
    const members = index.subarray(start[part], start[part + 1]);
    const piece = subgraph(matrix, members);
    expect(members.length).toBeLessThan((1.04 * ROWS) / 25);
    expect(connectedComponents(piece).count).toBe(1);
    inside += piece.index.length;
  }
  // Five by five squares cut 8 · SIDE edges.
  expect((matrix.start[ROWS] - inside) / 2).toBeLessThan(1.5 * 8 * SIDE);
});
