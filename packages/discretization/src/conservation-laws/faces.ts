import { InputError, type ConservationBoundary } from '@schwarzkit/core';
import { depths } from '../finite-volumes/cell-points.js';
import type { VolumeGeometry } from '../finite-volumes/geometry.js';
import { describePosition } from '../integration/cell-point.js';
import { memoize } from '../memoize.js';
import { sidesOf, type Sampler } from './sampler.js';

/** By side: how far its cell's centroid lies behind it. */
export const depthsOf = memoize((geometry: VolumeGeometry) => depths(geometry, geometry.centroids));

/** The pieces in which a mesh touches another: for each, a side of either and the measure that they share. */
export interface Seam {
  readonly other: Sampler;
  readonly sides: Int32Array;
  readonly otherSides: Int32Array;
  readonly areas: Float64Array;
}

/** A run of faces, from `start` up to `end`. */
export interface Run {
  readonly start: number;
  readonly end: number;
}

/** The faces that carry a flux: those between cells, then each boundary's, then each seam's. Walls have none. */
export interface Faces {
  readonly inner: number;
  readonly boundaries: readonly (Run & ConservationBoundary)[];
  readonly seams: readonly (Run & Seam)[];
  /** By face: the side whose normal it takes, and the side across. That is −1 on a boundary, and on a seam the other mesh's. */
  readonly near: Int32Array;
  readonly far: Int32Array;
  readonly areas: Float64Array;
}

function refuseFace({ mesh, centres }: VolumeGeometry, side: number, key: string, fault: string, hint: string): never {
  const place = describePosition(centres.subarray(3 * side, 3 * side + 3), mesh.spaceDimension);
  throw new InputError('discretization-mismatch', { key, message: `The facet at ${place} ${fault}.`, hint });
}

export function facesOf({ geometry, law }: Sampler, joined: readonly Seam[]): Faces {
  const { across, faceOf } = geometry;
  const [near, far, areas]: number[][] = [[], [], []];
  function add(side: number, other: number, area = geometry.areas[faceOf[side]]): void {
    near.push(side);
    far.push(other);
    areas.push(area);
  }
  function run(work: () => void): Run {
    const start = near.length;
    work();
    return { start, end: near.length };
  }

  const depth = depthsOf(geometry);
  across.forEach((other, side) => {
    if (other >= 0 && across[other] !== side) {
      refuseFace(geometry, side, 'mesh', 'has more than two cells', 'A conservation law has no rule for a junction.');
    }
    if (!(depth[side] > 0)) refuseFace(geometry, side, 'mesh', "has its cell's centroid outside it", 'Mend that cell.');
    if (other > side) add(side, other);
  });
  const inner = near.length;
  const taken = new Set(joined.flatMap(({ sides }) => [...sides]));
  const boundaries = law.boundaries.map((boundary) => ({
    ...boundary,
    ...run(() => {
      for (const side of sidesOf(geometry, boundary.facets)) {
        const fault = across[side] >= 0 ? 'lies between two cells' : taken.has(side) && 'has another condition too';
        if (fault)
          refuseFace(geometry, side, `boundaries.${boundary.name}`, fault, 'Give each outer facet one condition.');
        taken.add(side);
        add(side, -1);
      }
    }),
  }));
  const seams = joined.map((seam) => ({
    ...seam,
    ...run(() => seam.sides.forEach((side, k) => add(side, seam.otherSides[k], seam.areas[k]))),
  }));
  return {
    inner,
    boundaries,
    seams,
    near: Int32Array.from(near),
    far: Int32Array.from(far),
    areas: Float64Array.from(areas),
  };
}
