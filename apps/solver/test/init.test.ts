import { readCase, runCase } from '@schwarzkit/cases';
import { readGmsh } from '@schwarzkit/io';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { caseForMesh } from '../src/init/mesh-case.js';
import { folderWith, schwarz } from './schwarz.js';

/** Unit squares in a row, each a region, with these lines. A gap parts the second square from the first. */
function squares({ names = [], lines = [], gap = false } = {}) {
  const nodes = ['0 0', '1 0', '2 0', '0 1', '1 1', '2 1', '1.5 0', '1.5 1'].map((xy, k) => `${k + 1} ${xy} 0`);
  const cells = ['3 2 1 1 1 2 5 4', gap ? '3 2 2 2 7 3 6 8' : '3 2 2 2 2 3 6 5'];
  const elements = [...lines.map((ends, k) => `1 2 ${k + 3} ${k + 3} ${ends}`), ...cells].map(
    (one, k) => `${k + 1} ${one}`,
  );
  const block = (name, rows) => `$${name}\n${rows.length}\n${rows.join('\n')}\n$End${name}\n`;
  const named = names.length > 0 ? block('PhysicalNames', names) : '';
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${named}${block('Nodes', nodes)}${block('Elements', elements)}`;
}

const AWKWARD = squares({
  names: ['2 1 "true"', '2 2 "part #2: steel"', '1 3 "cold end"', '1 4 "hot"', '1 5 "seam"'],
  lines: ['1 4', '3 6', '2 5', '1 2'],
});

async function solved(mesh, options = {}) {
  const text = caseForMesh(readGmsh(mesh), { file: 'my part.msh', ...options });
  const { case: given } = await readCase(text, { readFile: () => Buffer.from(mesh) });
  return { text, data: parse(text), summary: runCase(given).summary };
}

test('names the regions and boundaries of a mesh, and solves between its ends', async () => {
  const { text, data, summary } = await solved(AWKWARD);
  expect(data.domains.my_part.physics.conductivity.regions).toEqual({ true: 45, 'part #2: steel': 45 });
  expect(data.domains.my_part.boundaries).toEqual({ hot: { temperature: 100 }, 'cold end': { temperature: 20 } });
  expect(text).toMatch(/outer boundary: seam\..*# 6: \{ convection/s);
  expect(summary.domains.my_part.temperature.flows.hot).toBeCloseTo((45 * 80) / 2, 6);
});

test('gives the same flow when it splits the mesh', async () => {
  const { data, summary } = await solved(AWKWARD, { split: true });
  expect(data.interfaces).toEqual([{ between: ['true', 'part_2_steel'] }]);
  expect(summary.domains.part_2_steel.temperature.flows.hot).toBeCloseTo((45 * 80) / 2, 3);
});

test.each(['heat', 'diffusion', 'darcy', 'elasticity', 'stokes'])(
  'runs %s on a mesh with no boundaries',
  async (physics) => {
    const { summary } = await solved(squares(), { physics });
    expect(Object.values(summary.domains.my_part)[0].max).toBeGreaterThan(0);
  },
);

test('writes a case that runs, beside its schema, and never replaces one', async () => {
  const folder = folderWith();
  const { json } = await schwarz(folder, 'init', '--json');
  expect(json).toEqual({ files: ['case.yaml', 'case.schema.json'], ready: true, faults: [] });
  const text = readFileSync(join(folder, 'case.yaml'), 'utf8');
  expect(runCase((await readCase(text)).case).summary.domains.plate.temperature.max).toBe(100);
  const again = await schwarz(folder, 'init', 'flow');
  expect([again.code, readFileSync(join(folder, 'case.yaml'), 'utf8')]).toEqual([2, text]);
});

test('says what is left to settle, and finds the mesh from another folder', async () => {
  const folder = folderWith({ 'two.msh': squares({ gap: true }) });
  const { json } = await schwarz(folder, 'init', 'two.msh', '--physics', 'elasticity', '--out', 'in/a.yaml', '--json');
  expect(json).toMatchObject({
    ready: false,
    faults: [{ file: 'in/a.yaml', key: expect.stringContaining('domains.two') }],
  });
  expect(json.faults[0].message).toMatch(/slide|turn|free/);
});

test.each(['transient', 'coupled', 'poisson', 'elasticity', 'flow'])('the template %s runs', async (name) => {
  const text = readFileSync(new URL(`../src/init/templates/${name}.yaml`, import.meta.url));
  const set = { transient: ['time.end=20'], flow: ['domains.channel.mesh.box.cells=[8, 4]'] }[name];
  expect(runCase((await readCase(text, { set })).case).summary.converged).toBe(true);
});
