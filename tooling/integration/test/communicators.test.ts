import { singleRank } from '@schwarzkit/parallel';
import { launch, share } from '@schwarzkit/parallel/node';
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import conformance from './programs/conformance.js';
import { CONFORMANCE, expectConformance, MISHAPS } from './support/conformance.js';
import { family, launchOnMpi } from './support/mpi.js';

const program = (name) => new URL(`./programs/${name}.js`, import.meta.url);
const onThreads = (workers) => launch(program('conformance'), { workers, data: CONFORMANCE.data });

if (!family) process.stderr.write('The MPI tests are skipped: there is no mpiexec of MPICH or Open MPI on the path.\n');

describe('every call of the communicator', () => {
  test('on one rank', () => expectConformance([conformance(singleRank(), CONFORMANCE.data)], 1));

  test.each([1, 2, 3, 11])('on %i threads', async (workers) => expectConformance(await onThreads(workers), workers));

  test.skipIf(!family)('on 3 MPI ranks, with the same bits as on threads', async () => {
    const [results] = await launchOnMpi(3, [CONFORMANCE]);
    expectConformance(results, 3);
    expect(results).toEqual(await onThreads(3));
  });
});

describe('launch', () => {
  const run = (data, options = {}) => launch(program('mishaps'), { workers: 2, data, ...options });

  test.each(MISHAPS)('ends all ranks on %j', async (data, error) => {
    const controller = new AbortController();
    const running = run(data, { signal: controller.signal, onMessage: () => controller.abort() });
    await expect(running).rejects.toMatchObject(error);
  });

  test('a rank that outgrows its heap fails the solve, and the process goes on to its natural end', () => {
    const script = `import(${JSON.stringify(new URL('../../../packages/parallel/dist/node.js', import.meta.url))})
      .then(({ launch }) => launch(${JSON.stringify(program('mishaps'))}, { workers: 2, data: { mishap: 'hoards' } }))
      .catch(({ code, message }) => console.log(code, message))`;
    const printed = execFileSync(process.execPath, ['--max-old-space-size=32', '-e', script], { encoding: 'utf8' });
    expect(printed).toMatch(/^out-of-memory Rank 1 ran out of memory/);
  });

  test('a listener that throws ends the run', async () => {
    const onMessage = () => JSON.parse('{');
    await expect(run({ mishap: 'loops' }, { onMessage })).rejects.toThrow(SyntaxError);
  });

  test('hands shared arrays over uncopied', async () => {
    const data = share({ mishap: 'writes', cells: new Int32Array(1) });
    await run(data);
    expect(data.cells[0]).toBe(42);
  });

  test('refuses a number of workers that makes no sense', async () => {
    await expect(launch(program('mishaps'), { workers: 0 })).rejects.toThrow('workers: Cannot start 0 workers.');
  });
});
