import type { Adjacency } from '@schwarzkit/core';
import { withRoom } from '../../sparse/growth.js';
import { ColumnQueue } from './column-queue.js';

/**
 * The pattern of ILU(k), diagonal included (Saad 2003, section 10.3.3). Entries of A have level 0, fill from (i, m) and
 * (m, j) has the sum of their levels plus 1, and what is above `most` is left out.
 */
export function fillPattern(pattern: Adjacency, most: number): Adjacency {
  const size = pattern.start.length - 1;
  const start = new Int32Array(size + 1);
  const middle = new Int32Array(size);
  let index = new Int32Array(pattern.index.length + size);
  let levels = new Int32Array(index.length);
  const levelOf = new Int32Array(size);
  const queue = new ColumnQueue(size);
  for (let i = 0, count = 0; i < size; i++) {
    for (let p = pattern.start[i]; p < pattern.start[i + 1]; p++) {
      queue.offer(i, pattern.index[p]);
      levelOf[pattern.index[p]] = 0;
    }
    queue.offer(i, i);
    levelOf[i] = 0;
    while (queue.size > 0) {
      const m = queue.pop();
      if (count === index.length) [index, levels] = [withRoom(index, count + 1), withRoom(levels, count + 1)];
      if (m === i) middle[i] = count;
      index[count] = m;
      levels[count++] = levelOf[m];
      if (m >= i || levelOf[m] >= most) continue;
      for (let q = middle[m] + 1; q < start[m + 1]; q++) {
        const level = levelOf[m] + levels[q] + 1;
        if (level <= most && (queue.offer(i, index[q]) || level < levelOf[index[q]])) levelOf[index[q]] = level;
      }
    }
    start[i + 1] = count;
  }
  return { start, index: index.subarray(0, start[size]) };
}
