import { bounds, findContact } from '@schwarzkit/mesh';
import type { Mesh } from '@schwarzkit/core';
import type { Case } from '../case/case.js';
import { isOverset } from '../overset/layout.js';

/** Whether the boxes around two meshes meet. */
function areNear(a: Mesh, b: Mesh): boolean {
  const [one, other] = [bounds(a), bounds(b)];
  const slack = 1e-6 * Math.max(...[0, 1, 2].map((axis) => one.max[axis] - one.min[axis]));
  return [0, 1, 2].every(
    (axis) => one.min[axis] <= other.max[axis] + slack && other.min[axis] <= one.max[axis] + slack,
  );
}

/** A warning for each two domains that touch and have no interface, unless another model on one's mesh has it. */
export function unjoinedContacts({ domains, interfaces }: Case): string[] {
  const meshOf = (name: string): Mesh | undefined => domains.find((domain) => domain.name === name)?.mesh;
  const isJoined = (a: Mesh, b: Mesh): boolean =>
    interfaces.some(({ between }) =>
      [a, b].every((mesh) => between.some((name) => meshOf(name)?.coordinates === mesh.coordinates)),
    );
  return domains.flatMap(({ name, mesh: a }, i) =>
    domains.slice(i + 1).flatMap(({ name: other, mesh: b }) => {
      if (a.dimension !== b.dimension || a.coordinates === b.coordinates || isJoined(a, b) || !areNear(a, b)) return [];
      if (isOverset(a) || isOverset(b) || !findContact(a, b)) return [];
      return `"${name}" and "${other}" touch, but no interface joins them, so nothing passes between them.`;
    }),
  );
}
