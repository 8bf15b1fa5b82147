import { launch } from '@schwarzkit/parallel/node';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCaseFile } from '../dist/index.js';
import { folderWith } from './schwarz.js';

const CASE = `
version: 1
domains:
  plate:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [12, 12] } }
    physics: { type: diffusion, source: 1 + x }
    discretization: { degree: 2 }
    boundaries: { xmin: { dirichlet: t * y } }
time: { end: 0.4, step: 0.1, integrator: bdf2 }
output: { every: 2, checkpointEvery: 1 }
`;

/** Threads that stand for the processes of an MPI job. */
const world = (size) => ({ size, launch: (module, options) => launch(module, { ...options, workers: size }) });

test('ranks write their own pieces, and another number of them goes on from the checkpoint', async () => {
  const folder = folderWith({ 'case.yaml': CASE });
  const [file, out] = [join(folder, 'case.yaml'), join(folder, 'out')];
  await runCaseFile(file, { out, ranks: world(3), set: ['time.end=0.2'] });
  await expect(runCaseFile(file, { out, resume: true })).rejects.toThrow(/was in pieces[^]*--mpi/);
  const resumed = await runCaseFile(file, { out, ranks: world(2), resume: true });
  const { u } = (await runCaseFile(file, { workers: 1 })).domains.plate;
  for (const figure of ['max', 'integral', 'l2Norm'])
    expect(resumed.domains.plate.u[figure]).toBeCloseTo(u[figure], 11);

  const found = (name, pattern) => [...readFileSync(join(out, name), 'latin1').matchAll(pattern)].map((one) => one[1]);
  const indexes = found('solution.pvd', /file="(.*?)"/g);
  expect(indexes).toEqual(['plate-0000.pvtu', 'plate-0001.pvtu', 'plate.pvtu']);
  const pieces = indexes.map((name) => found(name, /Source="(.*?)"/g));
  expect(pieces.map(({ length }) => length)).toEqual([3, 2, 2]);
  for (const names of pieces) {
    const cells = names.flatMap((name) => found(name, /NumberOfCells="(\d+)"/g)).map(Number);
    expect(cells.reduce((a, b) => a + b)).toBe(2 * 12 * 12);
  }
  // The report has both ranks' pieces, and the times since they took over.
  const { patches, frames } = JSON.parse(found('report.html', /data-scene>(.*)/g)[0]);
  expect(patches.reduce((sum, { cells }) => sum + cells.length / 3, 0)).toBe(4 * 2 * 12 * 12);
  expect(frames.map(({ time, quantities }) => [time, quantities.length])).toEqual([
    [0.2, 2],
    [0.4, 2],
  ]);
  expect(existsSync(join(out, 'partial'))).toBe(false);
});
