// Weights on a subdomain's unknowns, by position. They become a partition of unity once they are normalized.
import type { DiscreteProblem } from '@schwarzkit/core';
import { lowerBound } from '../distributed/indices.js';
import type { Subdomain } from './decomposition.js';

/** One on the part that the subdomain grew from, its edge included, and zero on what was added. */
export function coreWeights({ depth }: Subdomain): Float64Array {
  // An unknown on the edge lies half a layer less deep than one within.
  const edge = Math.floor(depth.reduce((deepest, own) => Math.max(deepest, own), 0));
  return depth.map((own) => Number(own >= edge));
}

/**
 * The distance from the rim, in layers of cells; an unknown inside a cell is half way across it. Between two
 * subdomains, these make a straight ramp over the whole overlap. A bare matrix has no cells, and gives its own layers.
 */
export function rampWeights({ assembled, interior, depth }: Subdomain, problem?: DiscreteProblem): Float64Array {
  if (!assembled || !problem) return depth;
  const { start, index } = problem.cellUnknowns;
  const members = Array.from(assembled.cells, (cell) =>
    index.slice(start[cell], start[cell + 1]).map((unknown) => lowerBound(assembled.unknowns, unknown)),
  );
  const cellsAt = Array.from(depth, (): number[] => []);
  members.forEach((unknowns, cell) => unknowns.forEach((k) => cellsAt[k].push(cell)));

  const inside = new Set(interior);
  const layerOf = new Float64Array(members.length).fill(Infinity);
  let front = [...depth.keys()].filter((k) => !inside.has(k));
  let layer = 0;
  while (front.length > 0) {
    layer++;
    const reached = new Set(front.flatMap((k) => cellsAt[k].filter((cell) => layerOf[cell] === Infinity)));
    for (const cell of reached) layerOf[cell] = layer;
    front = [...new Set([...reached].flatMap((cell) => [...members[cell]]))];
  }
  return depth.map((_, k) => {
    // A piece of the mesh that has no rim is deeper than all the rest.
    const around = cellsAt[k].map((cell) => Math.min(layerOf[cell], layer + 1));
    return inside.has(k) ? (Math.min(...around) + Math.max(...around) - 1) / 2 : 0;
  });
}
