import { locator } from '@schwarzkit/mesh';
import type { Domain } from '../case/case.js';
import { inSpace, pointsOn } from '../run/sampling.js';

/** A point of a probe or of a line, and the layer of the cell that a piece has it in. */
export interface Sample {
  readonly x: Float64Array;
  readonly layer: number;
  readonly probed: boolean;
}

const known = new WeakMap<Domain, ReadonlyMap<string, Sample>>();

/** A point's name, the same on every rank. */
export function sampleKey(x: ArrayLike<number>): string {
  return inSpace(Array.from(x)).join();
}

/**
 * The points that a piece can evaluate its fields at, by name. The first ghosts count, since a point on a cut may be
 * found in a ghost on either side.
 */
export function samplesIn(domain: Domain): ReadonlyMap<string, Sample> {
  const cached = known.get(domain);
  if (cached) return cached;
  const { mesh, probes, lines } = domain;
  const points = [
    ...[...lines.values()].flatMap(pointsOn).map((x) => ({ x, probed: false })),
    ...[...probes.values()].map((x) => ({ x: inSpace(x), probed: true })),
  ];
  const locate = points.length > 0 ? locator(mesh) : undefined;
  const samples = new Map<string, Sample>();
  for (const point of points) {
    const layer = mesh.piece?.layerOf[locate?.(point.x)?.cell ?? -1] ?? Infinity;
    if (layer <= 1) samples.set(sampleKey(point.x), { ...point, layer });
  }
  known.set(domain, samples);
  return samples;
}
