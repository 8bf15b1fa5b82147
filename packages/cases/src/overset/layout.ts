// Meshes that are overset grids. A case keeps their picture as the mesh, with the plain data that makes them again.
import { InputError, type Mesh, within } from '@schwarzkit/core';
import { circleArcs, type Overset, oversetPicture, planePatches, yinYang } from '@schwarzkit/overset';
import type { z } from 'zod';
import type * as sections from '../schema/sections.js';

type MeshEntry = z.output<typeof sections.mesh>;

/** The keys of a mesh that ask for overset grids. */
export const LAYOUT_KEYS = ['sphere', 'circle', 'patches'] as const;

/** One of those keys, with its options. */
export type OversetLayout = Pick<MeshEntry, (typeof LAYOUT_KEYS)[number]>;

export interface OversetMesh extends Mesh {
  readonly layout: OversetLayout;
}

export function isOverset(mesh: Mesh | undefined): mesh is OversetMesh {
  return mesh !== undefined && 'layout' in mesh;
}

export function gridsOf({ sphere, circle, patches = [] }: OversetLayout): Overset {
  if (sphere) return within({ key: 'sphere' }, () => yinYang(sphere));
  if (circle) return within({ key: 'circle' }, () => circleArcs(circle));
  return planePatches(patches);
}

export function oversetMesh({ sphere, circle, patches }: MeshEntry): OversetMesh {
  const layout = { sphere, circle, patches };
  return { ...oversetPicture(gridsOf(layout)).mesh, layout };
}

/** Refuses the keys that would change the picture and not the grids. */
export function checkUnshaped(entry: MeshEntry): void {
  const key = (['region', 'scale', 'translate', 'refine'] as const).find((name) => entry[name] !== undefined);
  if (key === undefined) return;
  const hint = 'Change their size and their cells instead.';
  throw new InputError('invalid-option', { key, message: `Overset grids take no ${key}.`, hint });
}
