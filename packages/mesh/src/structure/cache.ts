import type { Mesh } from '@schwarzkit/core';

const caches = new WeakMap<Mesh, Map<unknown, unknown>>();

function cacheOf(mesh: Mesh): Map<unknown, unknown> {
  let cache = caches.get(mesh);
  if (cache === undefined) caches.set(mesh, (cache = new Map()));
  return cache;
}

/** Computes something about a mesh's nodes and cells once, and keeps it for as long as the mesh lives. */
export function perMesh<T>(compute: (mesh: Mesh) => T): (mesh: Mesh) => T {
  return (mesh) => {
    const cache = cacheOf(mesh);
    if (!cache.has(compute)) cache.set(compute, compute(mesh));
    return cache.get(compute) as T;
  };
}

/** Returns `copy`, which has the same nodes and cells as `mesh` and so shares what is known about them. */
export function sharingCache(mesh: Mesh, copy: Mesh): Mesh {
  caches.set(copy, cacheOf(mesh));
  return copy;
}
