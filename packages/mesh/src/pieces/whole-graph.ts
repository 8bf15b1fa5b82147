// The graph in which facets join the cells of a whole mesh, searched from its pieces.
import type { Communicator, Mesh } from '@schwarzkit/core';
import { cellGraph } from '../structure/adjacency.js';
import { range } from '../structure/elements.js';
import { pieceIn, sharedCells } from './shared-entries.js';

/**
 * Collective. Gives each cell the least of its own value and, plus `step`, those of its neighbours, until none changes.
 * Each rank settles its whole piece between exchanges, so the rounds count the ranks that a path crosses, not its cells.
 */
function spreadLeast(mesh: Mesh, communicator: Communicator, values: Float64Array, step: 0 | 1): void {
  const { start, index } = cellGraph(mesh);
  const { fill } = sharedCells(mesh, communicator);
  const queue = new Int32Array(values.length);
  const settled = new Float64Array(values.length).fill(Infinity);
  for (const changed = Float64Array.of(1); changed[0] > 0; communicator.allReduce(changed, 'max')) {
    const seeds = range(values.length).filter((cell) => values[cell] < settled[cell]);
    seeds.sort((a, b) => values[a] - values[b]);
    // Taken in ascending order, from the seeds or from the queue, a cell is final when it is first reached.
    for (let seed = 0, head = 0, end = 0; seed < seeds.length || head < end;) {
      const next = seeds[seed];
      const queued = head < end && (seed === seeds.length || values[queue[head]] <= values[next]);
      const cell = queued ? queue[head++] : seeds[seed++];
      for (let at = start[cell]; at < start[cell + 1]; at++) {
        if (values[cell] + step >= values[index[at]]) continue;
        values[index[at]] = values[cell] + step;
        queue[end++] = index[at];
      }
    }
    settled.set(values);
    fill(values);
    changed[0] = 0;
    for (let cell = 0; cell < values.length; cell++) {
      if (values[cell] < settled[cell]) changed[0] = 1;
      else values[cell] = settled[cell];
    }
  }
}

/** Collective. For each cell of a piece, the whole's number for the first cell of its body: all that facets join to it. */
export function wholeBodies(mesh: Mesh, communicator: Communicator): Float64Array {
  const first = pieceIn(mesh).cells.slice();
  spreadLeast(mesh, communicator, first, 0);
  return first;
}

/** Collective. Whether each body of the whole has a cell that is owned by a rank which passes `true`. */
export function inEveryBody(mesh: Mesh, communicator: Communicator, holds: boolean): boolean {
  const all = (test: boolean): boolean => {
    const votes = Float64Array.of(Number(test));
    communicator.allReduce(votes, 'min');
    return votes[0] === 1;
  };
  if (all(holds)) return true;
  const lacking = Float64Array.from(pieceIn(mesh).layerOf, (layer) => Number(!holds || layer > 0));
  spreadLeast(mesh, communicator, lacking, 0);
  return all(!lacking.includes(1));
}

/** Collective. The most cells in one level of a breadth-first search of the whole, from the first cell of each body. */
export function widestWholeLevel(mesh: Mesh, communicator: Communicator): number {
  const { cells, layerOf } = pieceIn(mesh);
  const levels = wholeBodies(mesh, communicator).map((first, cell) => (first === cells[cell] ? 0 : Infinity));
  spreadLeast(mesh, communicator, levels, 1);
  const deepest = Float64Array.of(levels.reduce((most, level) => Math.max(most, level), 0));
  communicator.allReduce(deepest, 'max');
  const widths = new Float64Array(deepest[0] + 1);
  levels.forEach((level, cell) => (widths[level] += Number(layerOf[cell] === 0)));
  communicator.allReduce(widths, 'sum');
  return widths.reduce((most, width) => Math.max(most, width));
}
