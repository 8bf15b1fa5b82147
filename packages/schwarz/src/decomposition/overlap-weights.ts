// Weights on a subdomain's unknowns, by position. They become a partition of unity once they are normalized.
import type { DiscreteProblem } from '@schwarzkit/core';
import { lowerBound, pick } from '../distributed/indices.js';
import type { Subdomain } from './decomposition.js';

/** One on the unknowns that the subdomain owns. These sum to one as they are. */
export function ownerWeights({ unknowns, owned }: Subdomain): Float64Array {
  const weights = new Float64Array(unknowns.length);
  for (let k = 0; k < owned.length; k++) weights[owned[k]] = 1;
  return weights;
}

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

/** The distance from unknown k to the nearest of `others`, whose positions are in `at`. */
function distanceTo(at: Float64Array, k: number, others: Int32Array): number {
  let least = Infinity;
  for (const other of others) {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) squared += (at[3 * k + axis] - at[3 * other + axis]) ** 2;
    least = Math.min(least, squared);
  }
  return Math.sqrt(least);
}

/**
 * The square of the depth, which here rises within each cell of the overlap with the position of its nodes, and is level
 * on the part itself. At a high degree the local error gathers beside the rim, so a weight must leave zero flatly.
 * `positions` are those of all the problem's unknowns.
 */
export function gradedWeights(subdomain: Subdomain, problem: DiscreteProblem, positions: Float64Array): Float64Array {
  const { assembled, depth } = subdomain;
  if (!assembled) return depth;
  const { start, index } = problem.cellUnknowns;
  const at = pick(positions, assembled.unknowns, 3);
  const edge = Math.floor(depth.reduce((deepest, own) => Math.max(deepest, own), 0));
  const weights = depth.map((own) => Math.min(own, Math.max(edge, 0.5)));
  for (const cell of assembled.cells) {
    const members = index.slice(start[cell], start[cell + 1]).map((unknown) => lowerBound(assembled.unknowns, unknown));
    // Whole depths lie between the layers, and the others inside one.
    const within = members.filter((k) => depth[k] < edge && !Number.isInteger(depth[k]));
    if (within.length === 0) continue;
    const level = depth[within[0]];
    const [outer, inner] = [members.filter((k) => depth[k] < level), members.filter((k) => depth[k] > level)];
    for (const k of within) {
      const [behind, ahead] = [distanceTo(at, k, outer), distanceTo(at, k, inner)];
      const share = behind / (behind + ahead);
      if (share > 0 && share < 1) weights[k] = Math.floor(level) + share;
    }
  }
  return weights.map((weight) => weight * weight);
}
