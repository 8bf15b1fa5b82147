import { overlapGrower, partMembers } from '@schwarzkit/graph';
import type { Context } from '../distributed/context.js';
import { Distribution } from '../distributed/distribution.js';
import { lazy, pick, range } from '../distributed/indices.js';
import { neighbourhood } from '../distributed/neighbourhood.js';
import type { DecomposedSystem, Decomposition, Level, Subdomain } from './decomposition.js';
import { graphRim } from './graph-rim.js';
import { rankOfPart } from './numbering.js';
import type { Growth, Parts } from './partitions.js';
import { spreadRows, type MatrixSystem } from './row-system.js';

/** Adds to each entry, in place. */
function shifted(list: Int32Array, shift: number): Int32Array {
  if (shift !== 0) for (let k = 0; k < list.length; k++) list[k] += shift;
  return list;
}

function depthOf(layerOf: Int32Array, overlap: number): Float64Array {
  const depth = new Float64Array(layerOf.length);
  for (let k = 0; k < depth.length; k++) depth[k] = Math.max(overlap, 1) - layerOf[k];
  return depth;
}

function seedsOf(layerOf: Int32Array, count: number): Int32Array {
  const seeds = new Int32Array(count);
  for (let k = 0, found = 0; found < count; k++) if (layerOf[k] === 0) seeds[found++] = k;
  return seeds;
}

export function decomposeRows(context: Context, source: MatrixSystem, parts: Parts, growth: Growth): DecomposedSystem {
  const { rank, size } = context.communicator;
  const [system, { owned, renumber }] = spreadRows(context, source, parts);
  const mine = range(parts.count).filter((part) => rankOfPart(part, parts.count, size) === rank);
  const partOf = shifted(pick(parts.partOf, owned), -mine[0]);
  const own = typeof growth === 'number' ? growth : Array.from(mine, (part) => pick(renumber, growth[part]).sort());
  return { ...system, ...growParts(system, { count: mine.length, partOf }, own) };
}

/**
 * Collective. Cuts any level into subdomains, from its matrix alone: each rank has cut its own unknowns into parts,
 * and these grow by layers of graph neighbours. What a given extent adds counts as one layer.
 */
export function growParts(level: Level, parts: Omit<Parts, 'choices'>, growth: Growth): Decomposition {
  const { matrix, nearNullSpace, nodeStart } = level;
  const ids = Distribution.of(matrix.context.communicator, parts.count);
  const [overlap, extents] = typeof growth === 'number' ? [growth, undefined] : [1, growth];
  // One layer more holds the couplings that a subdomain's rim cuts.
  const { halo, block } = neighbourhood(matrix, extents ?? [], extents ? 1 : overlap + 1);
  const members = partMembers(parts.partOf, parts.count);
  const grow = overlapGrower(block);

  function grown(part: number): { vertices: Int32Array; layerOf: Int32Array } {
    if (extents) {
      const vertices = halo.positions(extents[part]);
      return { vertices, layerOf: vertices.map((vertex) => Number(parts.partOf[vertex - halo.below] !== part)) };
    }
    return grow(shifted(members.index.slice(members.start[part], members.start[part + 1]), halo.below), overlap);
  }

  const subdomains = Array.from(range(parts.count), (part): Subdomain => {
    const { vertices, layerOf } = grown(part);
    const depth = lazy(() => depthOf(layerOf, overlap));
    return {
      id: ids.first + part,
      unknowns: halo.entries(vertices),
      interior: range(vertices.length),
      owned: seedsOf(layerOf, members.start[part + 1] - members.start[part]),
      get depth() {
        return depth();
      },
      operatorWith: (conditionOn) => graphRim(block, vertices, overlap, conditionOn),
    };
  });
  return { matrix, nearNullSpace, nodeStart, subdomains, count: ids.total, overlap, neighbourhood: { halo, block } };
}
