import { overlapGrower, partMembers } from '@schwarzkit/graph';
import type { Context } from '../distributed/context.js';
import { Distribution } from '../distributed/distribution.js';
import { pick, positionsWhere, range } from '../distributed/indices.js';
import { neighbourhood } from '../distributed/neighbourhood.js';
import type { DecomposedSystem, Decomposition, Level, Subdomain } from './decomposition.js';
import { graphRim } from './graph-rim.js';
import { rankOfPart } from './numbering.js';
import type { Growth, Parts } from './partitions.js';
import { spreadRows, type MatrixSystem } from './row-system.js';

export function decomposeRows(context: Context, source: MatrixSystem, parts: Parts, growth: Growth): DecomposedSystem {
  const { rank, size } = context.communicator;
  const [system, { owned, renumber }] = spreadRows(context, source, parts);
  const mine = range(parts.count).filter((part) => rankOfPart(part, parts.count, size) === rank);
  const partOf = pick(parts.partOf, owned).map((part) => part - mine[0]);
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
      const vertices = extents[part].map((unknown) => halo.position(unknown));
      return { vertices, layerOf: vertices.map((vertex) => Number(parts.partOf[vertex - halo.below] !== part)) };
    }
    const seeds = members.index.slice(members.start[part], members.start[part + 1]).map((i) => halo.below + i);
    return grow(seeds, overlap);
  }

  const subdomains = Array.from(range(parts.count), (part): Subdomain => {
    const { vertices, layerOf } = grown(part);
    return {
      id: ids.first + part,
      unknowns: vertices.map((vertex) => halo.entry(vertex)),
      interior: range(vertices.length),
      owned: positionsWhere(vertices.length, (k) => layerOf[k] === 0),
      depth: new Float64Array(layerOf).map((layer) => Math.max(overlap, 1) - layer),
      operatorWith: (conditionOn) => graphRim(block, vertices, overlap, conditionOn),
    };
  });
  return { matrix, nearNullSpace, nodeStart, subdomains, count: ids.total, overlap };
}
