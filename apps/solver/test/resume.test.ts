import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { runCaseFile } from '../dist/index.js';
import { CLI, folderWith } from './schwarz.js';

const ROD = `
domains:
  rod: { mesh: { box: { min: 0, max: 1, cells: 40 } }, physics: diffusion, initial: x, probes: { tip: 1 } }
time: { end: 0.75, step: 0.125, integrator: bdf2 }
output: { every: 2, checkpointEvery: 2 }
`;
const posix = it.skipIf(process.platform === 'win32');

const TIMINGS = /"seconds": \{[^}]*\}|<dt>Took<.*?<\/dd>|<table class="shares">[^]*?<\/table>/g;
const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'latin1').replace(TIMINGS, '')]),
  );

posix('saves on Ctrl-C, and then dies of the signal', async () => {
  const cwd = folderWith({ 'rod.yaml': ROD });
  const endless = ['--set', 'time={ end: 1e5, step: 1 }', '--set', 'output={ every: 100000 }'];
  const child = spawn(process.execPath, [CLI, 'run', 'rod.yaml', '--out', '.', ...endless], { cwd });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  await vi.waitUntil(() => existsSync(join(cwd, 'partial')), { timeout: 100_000, interval: 10 });
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  const [, time] = /stopped at t = (\d+) of 100000, and a checkpoint was saved.*--resume/.exec(stderr);
  const manifest = join(cwd, 'partial', 'checkpoint', `window-${time.padStart(8, '0')}`, 'manifest.json');
  expect(JSON.parse(readFileSync(manifest, 'utf8')).time).toBe(Number(time));
});

posix('loses nothing to a changed case, a full disk or a damaged checkpoint', async () => {
  const cwd = folderWith({ 'rod.yaml': ROD });
  const [file, out] = [join(cwd, 'rod.yaml'), join(cwd, 'out')];
  await runCaseFile(file, { out });
  const before = contents(out);
  expect(readdirSync(join(out, 'checkpoint'))).toEqual(['window-00000004', 'window-00000006']);

  await expect(runCaseFile(file, { out, resume: true, set: ['domains.rod.initial=2 * x'] })).rejects.toThrow(
    /domains\.rod\.initial.*It is 2\*x, and was x/,
  );
  // No file may grow past one block.
  const longer = [process.execPath, CLI, 'run', file, '--out', out, '--resume', '--set', 'time.end=2'];
  const full = spawnSync('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...longer], { encoding: 'utf8' });
  expect([full.status, full.stderr]).toEqual([2, expect.stringMatching(/Cannot write[^]*Make room/)]);
  expect(contents(out)).toMatchObject(before);

  truncateSync(join(out, 'checkpoint', 'window-00000006', 'rank-0.bin'), 100);
  const warnings = [];
  await runCaseFile(file, { out, resume: true, onProgress: ({ warning }) => warning && warnings.push(warning) });
  expect(warnings).toEqual([expect.stringMatching(/rank-0\.bin has 100 bytes.*window-00000004", at t = 0\.5/)]);
  expect(contents(out)).toEqual(before);
});
