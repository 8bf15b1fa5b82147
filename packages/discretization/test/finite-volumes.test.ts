import { box, cellMeasures } from '@schwarzkit/mesh';
import { expect, test } from 'vitest';
import { volumeGeometry } from '../src/index.js';
import { dimensionOf, layouts, scrambled } from './support/meshes.js';

test.each(layouts)('the sides of a %s cell close it, and enclose its measure', (layout) => {
  const mesh = scrambled(layout, 2);
  const { sideStart, faceOf, areas, normals, centres, centroids, across } = volumeGeometry(mesh);
  cellMeasures(mesh).forEach((measure, cell) => {
    const closure = [0, 0, 0];
    let enclosed = 0;
    for (let side = sideStart[cell]; side < sideStart[cell + 1]; side++) {
      for (let axis = 0; axis < 3; axis++) {
        const outward = areas[faceOf[side]] * normals[3 * side + axis];
        closure[axis] += outward;
        enclosed += outward * (centres[3 * side + axis] - centroids[3 * cell + axis]);
      }
      if (across[side] >= 0) expect(faceOf[across[side]]).toBe(faceOf[side]);
    }
    expect(Math.hypot(...closure)).toBeLessThan(1e-13);
    // Only flat faces have x · n constant.
    expect(enclosed / dimensionOf(layout) / measure).toBeCloseTo(1, /hexahedron|prism/.test(layout) ? 2 : 12);
  });
});

test('opposite sides of a periodic box are one face', () => {
  const mesh = box({ min: [0, 0], max: [1, 1], cells: [3, 2], cell: 'quadrilateral', periodic: [true, false] });
  const { areas, across } = volumeGeometry(mesh);
  expect([areas.length, across.filter((side) => side < 0).length]).toEqual([15, 6]);
});
