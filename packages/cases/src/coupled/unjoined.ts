import { type Bounds, bounds, findContact } from '@schwarzkit/mesh';
import type { Case } from '../case/case.js';
import { isOverset } from '../overset/layout.js';

/** Whether the boxes around two meshes meet. */
function areNear(one: Bounds, other: Bounds): boolean {
  const slack = 1e-6 * Math.max(...[0, 1, 2].map((axis) => one.max[axis] - one.min[axis]));
  return [0, 1, 2].every(
    (axis) => one.min[axis] <= other.max[axis] + slack && other.min[axis] <= one.max[axis] + slack,
  );
}

/** A warning for each two domains that touch and have no interface, unless another model on one's mesh has it. */
export function unjoinedContacts({ domains, interfaces }: Case): string[] {
  // Domains that share a mesh share its coordinates.
  const meshOf = new Map(domains.map(({ name, mesh }) => [name, mesh.coordinates]));
  const joined = new Map<unknown, Set<unknown>>(
    domains.map(({ mesh }) => [mesh.coordinates, new Set([mesh.coordinates])]),
  );
  for (const { between } of interfaces) {
    for (const one of between) for (const other of between) joined.get(meshOf.get(one))?.add(meshOf.get(other));
  }
  const placed = domains
    .filter(({ mesh }) => !isOverset(mesh))
    .map(({ name, mesh }) => ({ name, mesh, box: bounds(mesh) }));
  return placed.flatMap(({ name, mesh: a, box }, i) =>
    placed.slice(i + 1).flatMap(({ name: other, mesh: b, box: otherBox }) => {
      if (a.dimension !== b.dimension || joined.get(a.coordinates)?.has(b.coordinates)) return [];
      if (!areNear(box, otherBox) || !findContact(a, b)) return [];
      return `"${name}" and "${other}" touch, but no interface joins them, so nothing passes between them.`;
    }),
  );
}
