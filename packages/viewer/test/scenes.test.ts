import { box, mapNodes } from '@schwarzkit/mesh';
import { describe, expect, it } from 'vitest';
import { reportHtml, sceneOf, sketch } from '../src/index.js';
import { packedLength, packScene, unpackScene } from '../src/report/packing.js';
import { valueOf } from '../src/scene/scene.js';
import { boxOf, cameraOf, FROM_ABOVE, OBLIQUE, project } from '../src/view/camera.js';
import { draw } from '../src/view/draw.js';
import { layersOf, legendOf, profileOf, regionsOf } from '../src/view/selection.js';

const linear = ([x, y, z]) => 1 + x + 2 * y + 3 * z;
const unit = (cell, ...cells) => box({ min: cells.map(() => 0), max: cells.map(() => 1), cells, cell });

function pictureOf(mesh, f = linear) {
  const { coordinates } = mesh;
  const values = Float64Array.from({ length: coordinates.length / 3 }, (_, k) =>
    f(coordinates.subarray(3 * k, 3 * k + 3)),
  );
  return { mesh, data: [{ name: 'u', on: 'nodes', components: 1, values }] };
}

const nodeOf = ({ points, origin, size }, node) => origin.map((start, axis) => start + size * points[3 * node + axis]);

function surfaceArea(patch) {
  let area = 0;
  for (let k = 0; k < patch.surface.length; k += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => nodeOf(patch, patch.surface[k + corner]));
    const normal = [1, 2, 0].map(
      (i) => (b[i] - a[i]) * (c[(i + 1) % 3] - a[(i + 1) % 3]) - (c[i] - a[i]) * (b[(i + 1) % 3] - a[(i + 1) % 3]),
    );
    area += Math.hypot(...normal) / 2;
  }
  return area;
}

/** The value that is drawn where a point falls. */
function drawnAt(scene, slice) {
  const flat = scene.patches[0].spaceDimension === 2;
  const camera = cameraOf(boxOf(scene.patches), flat, flat ? FROM_ABOVE : OBLIQUE, 300, 300);
  const layers = layersOf(scene, regionsOf(scene), { quantity: 'u', frame: 0 });
  const { values, regions } = draw(layers, { camera, share: (value) => value, slice, stroke: 1 });
  return (point) => {
    const [x, y] = project(camera, point).map(Math.floor);
    return regions[300 * y + x] ? values[300 * y + x] : undefined;
  };
}

describe.each(['tetrahedron', 'hexahedron', 'prism'])('a cube of %s cells', (cell) => {
  const picture = pictureOf(unit(cell, 14, 12, 13));
  it.each([1, 0.025])('keeps its shape and its field in a share of %d', (share) => {
    const made = sketch(picture, { name: 'cube', share });
    const [patch, quantities] = [made.patch(picture.data), made.quantities(picture.data)];
    expect(patch.thinned).toBe(share < 1);
    expect(patch.points.length / 3).toBeLessThanOrEqual(24_000 * share);
    expect(surfaceArea(patch)).toBeCloseTo(6, 5);
    expect(quantities).toMatchObject([{ name: 'u', min: 1, max: 7 }]);
    const errors = Array.from(quantities[0].levels, (_, k) =>
      Math.abs(valueOf(quantities[0], k) - linear(nodeOf(patch, k))),
    );
    expect(Math.max(...errors)).toBeLessThan(6 / 65534);

    // A pixel is 1/200 wide, and the gradient is under 4.
    const scene = { patches: [patch], frames: [{ time: 0, quantities: [quantities] }] };
    const [whole, cut] = [drawnAt(scene), drawnAt(scene, { axis: 1, at: 0.41 })];
    for (const point of [
      [1, 0.3, 0.6],
      [0.2, 0, 0.7],
      [0.5, 0.5, 1],
    ])
      expect(whole(point)).toBeCloseTo(linear(point), 1);
    for (const x of [0.1, 0.45, 0.9]) expect(cut([x, 0.41, 1 - x])).toBeCloseTo(linear([x, 0.41, 1 - x]), 1);
    expect(cut([0.02, 0, 0.02])).toBeUndefined();
  });
});

it('draws a thinned plate without holes, though it lies far from the origin', () => {
  const mesh = mapNodes(unit('triangle', 300, 250), ([x, y]) => [5e6 + x * x, y]);
  const scene = sceneOf({ plate: pictureOf(mesh, ([x, y]) => x - 5e6 + y) });
  expect(scene.patches[0].thinned).toBe(true);
  const at = drawnAt(scene);
  const points = Array.from({ length: 2500 }, (_, k) => [((k % 50) + 0.5) / 50, (Math.floor(k / 50) + 0.5) / 50]);
  expect(Math.max(...points.map(([x, y]) => Math.abs(at([5e6 + x, y, 0]) - x - y)))).toBeLessThan(0.005);
});

it('shows a vector by magnitude and component, values by cell as steps, and zero in the middle of both signs', () => {
  const data = [{ name: 'v', on: 'cells', components: 3, values: Float64Array.of(-3, 4, 0, 2, 0, 0, NaN, 0, 0) }];
  const scene = sceneOf({ rod: { mesh: box({ min: [0], max: [3], cells: [3] }), data } });
  expect(scene.frames[0].quantities[0]).toMatchObject([
    { name: 'v', min: 2, max: 5 },
    { name: 'v_x', min: -3, max: 2 },
  ]);
  const shown = [scene, regionsOf(scene), { quantity: 'v_x', frame: 0 }];
  expect(profileOf(...shown).curves[0].y).toEqual([-3, -3, 2, 2, NaN, NaN]);
  expect(legendOf(...shown)).toMatchObject({ min: -3, max: 3 });
});

describe('a report', () => {
  const name = '</script><img src=x> \ud800';
  const scene = sceneOf({ [name]: pictureOf(unit('triangle', 3, 2)) });
  const reportOf = (...blocks) =>
    reportHtml({
      title: name,
      outcome: { failed: true, label: name, message: name },
      facts: [[name, name]],
      sections: blocks.map((own) => ({ title: name, blocks: own })),
    });
  const plotOf = (x) => ({
    plot: { title: name, x: { label: name }, y: { label: name }, curves: [{ name, x, y: x }] },
  });

  it('packs a scene without loss', () => {
    expect(unpackScene(packScene(scene))).toEqual(scene);
    expect(packScene(scene).length).toBeLessThan(packedLength(scene));
  });

  it('keeps every name as text', () => {
    const html = reportOf([
      { scene },
      plotOf([1]),
      { table: { caption: name, head: [name], rows: [[name]] } },
      { note: name },
    ]);
    expect(html).not.toContain('<img');
    expect(html.match(/<\/script/g)).toHaveLength(2);
  });

  it('stays under 20 MB, with the last time and the later sections', () => {
    const levels = new Uint16Array(1e6);
    const frames = Array.from({ length: 12 }, (_, time) => ({
      time,
      quantities: [[{ name: 'u', on: 'nodes', min: 0, max: 1, levels }]],
    }));
    const table = { head: ['a'], rows: Array(600).fill(['é'.repeat(2000)]) };
    const long = plotOf(Float64Array.from({ length: 3e5 }, (_, k) => k / 7));
    const html = reportOf([{ scene: { ...scene, frames } }, long], Array(12).fill({ table }), [{ note: 'The end' }]);
    expect(Buffer.byteLength(html)).toBeLessThan(20e6);
    for (const part of ['"time":11', 'Some times or fields are left out', 'The rest is left out', 'The end'])
      expect(html.includes(part), part).toBe(true);
  });
});
