import { componentsWithin } from '../structure/components.js';
import { partMembers } from '../structure/parts.js';
import { balance } from './balance.js';
import type { Division } from './division.js';
import type { Refiner } from './refine.js';

/** How far a part may pass the limit, besides one vertex, for the sake of being connected. */
const TOLERATED = 1.25;

/**
 * Leaves each part with at most one piece in each component of the graph, and balances again. Some graphs, such as
 * a star, have no parts that are both connected and balanced; the division then stays as it was.
 */
export function connect(division: Division, refiner: Refiner): void {
  const { level, partOf, load, limit } = division;
  const earlier = partOf.slice();
  const heaviestLoad = (): number => load.reduce((a, b) => Math.max(a, b));
  const tolerated = Math.max(TOLERATED * limit + level.heaviest, heaviestLoad());
  if (!mergeStrays(division)) return;
  balance(division, true);
  if (heaviestLoad() <= tolerated) refiner.smooth(division, earlier);
  else for (let v = 0; v < level.n; v++) if (partOf[v] !== earlier[v]) division.move(v, earlier[v]);
}

/** Gives each stray piece to the settled neighbour that it touches most. False if there is no stray. */
function mergeStrays(division: Division): boolean {
  const { level, partOf, parts } = division;
  const { start, index, edgeWeights } = level;
  const { count, componentOf: pieceOf } = componentsWithin(level, partOf);
  if (count === parts) return false;
  const pieces = partMembers(pieceOf, count);
  const membersOf = (piece: number): Int32Array => pieces.index.subarray(pieces.start[piece], pieces.start[piece + 1]);
  const queue = mainPieces(division, pieceOf, count);
  if (queue.length === count) return false;

  const settled = new Uint8Array(count);
  for (const piece of queue) settled[piece] = 1;
  const link = new Map<number, number>();
  const settle = (piece: number): void => {
    const members = membersOf(piece);
    let best = -1;
    let strongest = 0;
    link.clear();
    for (const v of members) {
      for (let p = start[v]; p < start[v + 1]; p++) {
        if (!settled[pieceOf[index[p]]]) continue;
        const part = partOf[index[p]];
        const strength = (link.get(part) ?? 0) + edgeWeights[p];
        link.set(part, strength);
        if (strength <= strongest) continue;
        best = part;
        strongest = strength;
      }
    }
    for (const v of members) if (partOf[v] !== best) division.move(v, best);
    settled[piece] = 1;
    queue.push(piece);
  };
  for (let k = 0; queue.length < count; k++) {
    for (const v of membersOf(queue[k])) {
      for (let p = start[v]; p < start[v + 1]; p++) if (!settled[pieceOf[index[p]]]) settle(pieceOf[index[p]]);
    }
  }
  return true;
}

/** The heaviest piece of each part in each component of the graph. */
function mainPieces({ level, partOf, parts }: Division, pieceOf: Int32Array, count: number): number[] {
  const { componentOf } = componentsWithin(level, undefined);
  const weight = new Float64Array(count);
  const home = new Float64Array(count);
  for (let v = 0; v < level.n; v++) {
    weight[pieceOf[v]] += level.vertexWeights[v];
    home[pieceOf[v]] = componentOf[v] * parts + partOf[v];
  }
  const main = new Map<number, number>();
  for (let piece = 0; piece < count; piece++) {
    const rival = main.get(home[piece]);
    if (rival === undefined || weight[piece] > weight[rival]) main.set(home[piece], piece);
  }
  return [...main.values()];
}
