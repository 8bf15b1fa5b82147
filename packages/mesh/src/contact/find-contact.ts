import type { Facets, Mesh } from '@schwarzkit/core';
import { outerFacets } from '../structure/topology.js';
import { commonRefinement, type ContactOptions } from './common-refinement.js';
import { surfaceOf } from './surface.js';

export interface FindContactOptions extends Pick<ContactOptions, 'gap'> {
  /** Where to look on each mesh. Default: its outer facets. */
  readonly among?: readonly [Facets | undefined, Facets | undefined];
  /** Looks for facets that face the same way, as on a wall that two overlapping meshes share. */
  readonly alongside?: boolean;
}

/** Where two meshes touch. */
export interface Touching {
  /** The facets of each that the other covers, in whole or in part. */
  readonly facets: readonly [Facets, Facets];
  readonly measure: number;
}

/** A facet with less than this share covered is left out: so little cannot tell its basis functions apart. */
const GRAZED = 1e-3;

/** A facet with less than this share on another only juts over that one's edge. */
const JUTTING = 1e-2;

/** Finds where two meshes of one dimension touch, from their geometry alone. Undefined if they do not. */
export function findContact(a: Mesh, b: Mesh, options: FindContactOptions = {}): Touching | undefined {
  const { among, gap, alongside } = options;
  const candidates = [among?.[0] ?? outerFacets(a), among?.[1] ?? outerFacets(b)];
  const second = surfaceOf(b, candidates[1]);
  const normals = alongside ? second.normals?.map((n) => -n) : second.normals;
  const { sides, weights } = commonRefinement(surfaceOf(a, candidates[0]), { ...second, normals }, { gap, degree: 1 });
  const covered = sides.map(({ coverage }) => new Float64Array(coverage.length));
  const pairOf = (q: number): number => sides[0].cells[q] * covered[1].length + sides[1].cells[q];
  const shared = new Map<number, number>();
  weights.forEach((weight, q) => {
    shared.set(pairOf(q), (shared.get(pairOf(q)) ?? 0) + weight);
    sides.forEach(({ cells }, s) => (covered[s][cells[q]] += weight));
  });
  const shareOf = (s: number, q: number): number => sides[s].coverage[sides[s].cells[q]];
  // A large facet is kept for a small one that lies on it, but not for one that only juts over its edge.
  const liesOnOther = (s: number, q: number): boolean =>
    shareOf(s, q) > 1 - GRAZED && (shared.get(pairOf(q)) as number) > JUTTING * covered[s][sides[s].cells[q]];
  const counts = (q: number): boolean =>
    Math.min(shareOf(0, q), shareOf(1, q)) > GRAZED || liesOnOther(0, q) || liesOnOther(1, q);
  const points = [...weights.keys()].filter(counts);
  if (points.length === 0) return undefined;
  const [left, right] = candidates.map(({ cells, sides: sideOf }, s) => {
    const kept = Int32Array.from(new Set(points.map((q) => sides[s].cells[q]))).sort();
    return { cells: kept.map((k) => cells[k]), sides: Uint8Array.from(kept, (k) => sideOf[k]) };
  });
  return { facets: [left, right], measure: points.reduce((sum, q) => sum + weights[q], 0) };
}
