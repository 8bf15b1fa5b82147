import { overlapJoint, patchJoint } from '@schwarzkit/coupling';
import { box, createMesh, withGroup } from '@schwarzkit/mesh';
import { exactly } from './coupled.js';

export const varying = (f) => exactly(f)[0];

/** A box from `min` to `max`, with this many cells to a unit of length. */
export const grid = (min, max, perUnit, more = {}) =>
  box({ min, max, cells: min.map((from, axis) => Math.round(perUnit * (max[axis] - from))), ...more });

/** An overlap, under its default condition unless one is given. */
export const overlap = (between, transmission, more = {}) => ({
  between,
  joint: { plugin: overlapJoint },
  ...(transmission ? { transmission } : { transmissionChosen: false }),
  ...more,
});

export const patch = (more = {}) => ({
  between: ['patch', 'global'],
  name: 'skin',
  joint: { plugin: patchJoint },
  ...more,
});

/** Triangles between two circles. The inner one is the group `wall`. */
export function annulus(inner, outer, rings, sectors) {
  const nodes = [];
  const cells = [];
  for (let i = 0; i <= rings; i++) {
    for (let j = 0; j < sectors; j++) {
      const [r, angle] = [inner + ((outer - inner) * i) / rings, (2 * Math.PI * j) / sectors];
      nodes.push([r * Math.cos(angle), r * Math.sin(angle)]);
      const [a, b] = [i * sectors + j, i * sectors + ((j + 1) % sectors)];
      if (i < rings) cells.push([a, a + sectors, b + sectors], [a, b + sectors, b]);
    }
  }
  return withGroup(createMesh({ nodes, cells }), 'wall', { facets: ([x, y]) => Math.hypot(x, y) < inner });
}

/** Steps to `end`, and gives the last solutions with the reports. */
export function stepped({ participants, coupling }, end, windows) {
  const reports = Array.from({ length: windows }, (_, n) => {
    const report = coupling.solve({ start: (end * n) / windows, end: (end * (n + 1)) / windows });
    coupling.commit();
    return report;
  });
  const solutions = participants.map((one) => one.solutions()[0]);
  const links = coupling.linkReports();
  coupling.dispose();
  return { solutions, reports, links };
}
