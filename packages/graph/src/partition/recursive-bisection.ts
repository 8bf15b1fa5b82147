import { Bisector } from '../multilevel/bisect.js';
import { extract, type Level, wholeOf } from '../multilevel/level.js';
import type { Random } from '../multilevel/random.js';
import { partMembers } from '../structure/parts.js';

/** Splits a graph of at least `parts` vertices into non-empty parts of roughly equal weight. */
export function recursiveBisection(graph: Level, parts: number, imbalance: number, random: Random): Int32Array {
  const partOf = new Int32Array(graph.n);
  const rank = new Int32Array(graph.n);
  const bisector = new Bisector(graph.n, random);
  const tasks = [{ piece: wholeOf(graph), first: 0, count: parts }];
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { piece, first, count } = task;
    const { level, names } = piece;
    if (count === 1 || count === level.n) {
      for (let v = 0; v < level.n; v++) partOf[names[v]] = count === 1 ? first : first + v;
      continue;
    }
    const half = count >> 1;
    const target = (level.totalWeight * half) / count;
    // The bisections that lead to one part share the allowance.
    const slack = Math.max((target * imbalance) / Math.log2(parts), level.heaviest / 2);
    const sideOf = bisector.bisect(level, target, slack, count > 4 ? 2 : 1);
    ensureVertices(level, sideOf, 0, half);
    ensureVertices(level, sideOf, 1, count - half);
    const { start, index } = partMembers(sideOf, 2);
    tasks.push(
      { piece: extract(piece, index.subarray(0, start[1]), sideOf, rank), first, count: half },
      { piece: extract(piece, index.subarray(start[1]), sideOf, rank), first: first + half, count: count - half },
    );
  }
  return partOf;
}

/** Uneven weights can leave a side with fewer vertices than parts; it then takes the lightest of the other's. */
function ensureVertices({ n, vertexWeights }: Level, sideOf: Int32Array, side: number, least: number): void {
  let missing = least;
  for (let v = 0; v < n && missing > 0; v++) if (sideOf[v] === side) missing--;
  if (missing === 0) return;
  const others = [...sideOf.keys()].filter((v) => sideOf[v] !== side);
  others.sort((u, v) => vertexWeights[u] - vertexWeights[v]);
  for (const v of others.slice(0, missing)) sideOf[v] = side;
}
