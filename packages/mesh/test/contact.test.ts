import { expect, test } from 'vitest';
import { box, cellMap, commonRefinement, findContact, mapNodes, surfaceOf } from '../src/index.js';

function contactOf(a, b, options = {}) {
  const { facets } = findContact(a, b, options);
  const surfaces = [surfaceOf(a, facets[0]), surfaceOf(b, facets[1])];
  return { surfaces, ...commonRefinement(...surfaces, options) };
}

function integral({ surfaces, sides, weights }, side, mesh, f) {
  const map = cellMap(mesh);
  const { cells, reference } = surfaces[side].inCells(sides[side]);
  return weights.reduce((sum, weight, q) => sum + weight * f(map.setCell(cells[q]).at(reference, 3 * q).x), 0);
}

test('intervals touch in a point', () => {
  const [a, b] = [box({ min: [0], max: [1], cells: [3] }), box({ min: [1], max: [3], cells: [5] })];
  const contact = contactOf(a, b);
  expect([...contact.weights]).toEqual([1]);
  expect(integral(contact, 1, b, ([x]) => x)).toBeCloseTo(1, 14);
});

test('a partial contact that ends inside facets is integrated exactly from both sides', () => {
  const a = box({ min: [0, 0], max: [1, 1], cells: [3, 7] });
  const b = box({ min: [1, 0.33], max: [2, 1.5], cells: [2, 5], cell: 'quadrilateral' });
  const contact = contactOf(a, b, { degree: 3 });
  [a, b].forEach((mesh, s) =>
    expect(integral(contact, s, mesh, ([, y]) => y ** 3)).toBeCloseTo((1 - 0.33 ** 4) / 4, 13),
  );
  expect(contact.sides[0].coverage[0]).toBeCloseTo(3 - 7 * 0.33, 12);
});

test.each([
  ['tetrahedron', 'hexahedron'],
  ['hexahedron', 'prism'],
  ['tetrahedron', 'tetrahedron'],
])('a face of %s cells meets one of %s cells', (left, right) => {
  const a = box({ min: [0, 0, 0], max: [1, 1, 1], cells: [3, 2, 2], cell: left });
  const b = box({ min: [0.25, -1, 1], max: [2, 0.6, 2], cells: [4, 5, 1], cell: right });
  const contact = contactOf(a, b);
  const exact = ((1 - 0.25 ** 2) / 2) * (0.6 ** 2 / 2);
  [a, b].forEach((mesh, s) => expect(integral(contact, s, mesh, ([x, y]) => x * y)).toBeCloseTo(exact, 13));
});

test('two polygons for one arc touch all along it', () => {
  const ring = (inner, cells) =>
    mapNodes(box({ min: [inner, 0], max: [inner + 1, 3], cells: [2, cells] }), ([r, a]) => [
      r * Math.cos(a),
      r * Math.sin(a),
    ]);
  const { weights, sides } = contactOf(ring(1, 9), ring(2, 23));
  expect(weights.reduce((a, b) => a + b)).toBeCloseTo(9 * 4 * Math.sin(1 / 6), 1);
  expect(sides.map(({ coverage }) => coverage.length)).toEqual([9, 23]);
  expect(Math.min(...sides[0].coverage)).toBeGreaterThan(0.99);
});

test('flat faces with a narrow gap, and boxes that share a corner, do not touch unless told', () => {
  const a = box({ min: [0, 0], max: [1, 1], cells: [4, 4] });
  const b = box({ min: [1.001, 0], max: [2, 1], cells: [4, 4] });
  expect(findContact(a, b)).toBeUndefined();
  expect(findContact(a, b, { gap: 0.002 }).measure).toBeCloseTo(1, 13);
  expect(findContact(a, box({ min: [1, 1], max: [2, 2], cells: [4, 4] }))).toBeUndefined();
});
