import { createHook } from 'node:async_hooks';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromTriplets, Heap, readCase, runCase, runCaseFile, solveMatrix } from '../dist/index.js';

const part = (from) => ({
  mesh: { box: { min: [from, 0], max: [from + 1, 1], cells: 6 } },
  physics: { type: 'diffusion', source: 1 },
  boundaries: { ymin: { dirichlet: 0 } },
});
const one = (solver) => ({ domains: { a: part(0) }, solver });
const two = (rest) => ({ domains: { a: part(0), b: part(1) }, interfaces: [{ between: ['a', 'b'] }], ...rest });

test.each([
  ...['direct', 'multigrid', 'oras', 'oas', 'bddc', 'strips'].map((method) => [method, one({ method })]),
  ['geneo', one({ method: 'as', coarse: 'geneo', subdomains: 4 })],
  ['a failed solve', one({ method: 'as', subdomains: 4, maxIterations: 1 })],
  ['a refused set-up', one({ method: 'trace-averaging', subdomains: 4 })],
  ['a coupling', two()],
  ['a failed coupling', two({ coupling: { maxIterations: 1 } })],
  ['steps', two({ time: { end: 1, step: 0.5 }, solver: { subdomains: 2 } })],
])('%s gives back every heap that it takes', async (_, given) => {
  const { case: read } = await readCase(JSON.stringify(given));
  const allocate = vi.spyOn(Heap.prototype, 'array');
  onTestFinished(() => allocate.mockRestore());
  try {
    runCase(read, { verify: true });
  } catch (error) {
    if (!error.code) throw error;
  }
  const heaps = [...new Set(allocate.mock.contexts)];
  expect(heaps.length).toBeGreaterThan(0);
  expect(heaps.filter((heap) => !heap.disposed)).toHaveLength(0);
});

test('no worker outlives a solve that ends, fails or is cancelled', async () => {
  const workers = [];
  const hook = createHook({
    init: (id, type, trigger, resource) => type === 'WORKER' && workers.push(resource),
  }).enable();
  onTestFinished(() => void hook.disable());
  const alive = () => process.report.getReport().workers.length;
  const matrix = (last) =>
    fromTriplets({ rows: 2, columns: 2, row: [0, 0, 1, 1], column: [0, 1, 0, 1], values: [1, 1, 1, last] });

  await solveMatrix(matrix(2), { workers: 2 });
  await expect(solveMatrix(matrix(1), { workers: 1 })).rejects.toMatchObject({ code: 'singular' });
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'starting workers' && void setTimeout(0).then(() => controller.abort());
  const file = fileURLToPath(new URL('../../../examples/plume.yaml', import.meta.url));
  await expect(runCaseFile(file, { workers: 1, signal: controller.signal, onProgress })).rejects.toMatchObject({
    code: 'cancelled',
  });
  expect(workers).toHaveLength(4);
  expect(alive()).toBe(0);
});
