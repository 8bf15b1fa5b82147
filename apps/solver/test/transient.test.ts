import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, schwarz } from './schwarz.js';

const RODS = `
domains:
  a: { mesh: { box: { min: 0, max: 1, cells: 8 } }, physics: diffusion, boundaries: { xmin: { dirichlet: 1 } } }
  b: { mesh: { box: { min: 1, max: 2, cells: 5 } }, physics: diffusion, probes: { tip: 2 } }
interfaces: [{ between: [a, b] }]
time: { end: 1, step: 0.1 }
output: { every: 5 }
`;

const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(join(folder, name), 'latin1')]),
  );

it('writes a time series, and keeps it apart from that of a run that fails', async () => {
  const folder = folderWith({ 'rods.yaml': RODS });
  const out = join(folder, 'results', 'rods');
  const solved = await schwarz(folder, 'run', 'rods.yaml', '--workers', '2');
  expect(solved.stdout).toMatch(/to 1 in 10 steps[^]*Interface a-b[^]*peak[^]*Wrote 6 VTU files/);
  const pictures = ['a', 'b'].flatMap((name) => ['-0000', '-0001', ''].map((frame) => `${name}${frame}.vtu`));
  expect(readdirSync(out).sort()).toEqual(
    [...pictures, 'history.csv', 'report.html', 'solution.pvd', 'summary.json'].sort(),
  );
  const before = contents(out);
  expect(before['history.csv'].trim().split('\n')).toHaveLength(12);

  // u' = u² from u = 3 blows up near t = 1/3.
  const runaway = [
    'domains.b.physics.source=u^2',
    'domains.b.initial=3',
    'domains.b.physics.diffusivity=1e-3',
    'time.step=0.05',
  ];
  const { code, json } = await schwarz(
    folder,
    'run',
    'rods.yaml',
    '--json',
    '--workers',
    '2',
    ...runaway.flatMap((one) => ['--set', one]),
  );
  expect([code, json.converged]).toEqual([3, false]);
  expect(json.error.message).toMatch(/From t = 0\.[23]\d* to .*Domain "b".*partial/);
  expect(json.domains.b.u.probes.tip).toBeGreaterThan(3);
  expect(contents(out)).toEqual(before);
  const kept = contents(join(out, 'partial'));
  expect(kept['history.csv'].trim().split('\n')).toHaveLength(json.time.windows + 2);
  for (const [, file] of kept['solution.pvd'].matchAll(/file="(.*?)"/g)) expect(kept).toHaveProperty([file]);
});
