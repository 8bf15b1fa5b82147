import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { family, mpiexec } from '../support/mpi.js';
import { CLI, folderWith, schwarz, startSchwarz } from './schwarz.js';

const RANK = 'process.env.PMI_RANK ?? process.env.OMPI_COMM_WORLD_RANK';

/** −Δu + u = 5. On rank 1 it does what MISHAP says, and with "loops" all ranks leave their process id and never return. */
const PLUGIN = `
import { renameSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
const rank = ${RANK};
const mishap = rank === '1' ? process.env.MISHAP : undefined;
if (mishap === 'unloadable') throw new Error('Not on this machine.');
if (process.env.MISHAP === 'loops' && !isMainThread) {
  writeFileSync('draft' + rank, String(process.pid));
  for (renameSync('draft' + rank, 'pid' + rank); ; );
}
const any = { '~standard': { version: 1, vendor: 'none', validate: (value) => ({ value }) } };
export const screened = {
  kind: 'physics', name: 'screened', contract: 1, options: any, boundary: any,
  create() {
    console.log('created on', rank);
    return {
      field: 'c', rank: 'scalar', traits: { symmetric: true, definite: true }, boundaries: [],
      bilinear(u, v) {
        if (mishap === 'throws') throw new Error('Rank one gives up.');
        return u.grad[0] * v.grad[0] + u.grad[1] * v.grad[1] + u.value * v.value;
      },
      linear: (v) => 5 * v.value,
    };
  },
};`;
const FILES = {
  'screened.mjs': PLUGIN,
  'case.yaml': `plugins: [screened.mjs]
domains: { a: { mesh: { box: { min: [0, 0], max: [1, 1], cells: 24 } }, physics: { type: screened } } }
solver: { method: ras, subdomains: 9, coarse: none }`,
};
const RUN = ['run', 'case.yaml', '--out', 'out'];
const errorsIn = (stderr) => stderr.match(/^error: /gm)?.length ?? 0;

test('a plugin loads on every rank, and what it prints stays out of the document', async () => {
  const { json, stderr } = await schwarz(3, RUN, { cwd: folderWith(FILES) });
  expect(json.domains.a.c.integral).toBeCloseTo(5, 6);
  for (const rank of [0, 1, 2]) expect(stderr).toContain(`created on ${rank}`);
});

test.each([
  ['a wrong flag', ['--sideways'], {}, 2, /unknown option/],
  ['threads as well', ['--workers', '2'], {}, 2, /--workers cannot/],
  ['a wrong key', ['--set', 'solver.overlop=1'], {}, 2, /overlop/],
  ['too few iterations', ['--set', 'solver.maxIterations=1'], {}, 3, /max-iterations/],
  ['a plugin that one rank cannot load', [], { MISHAP: 'unloadable' }, 2, /Not on this machine/],
  ['a plugin that throws on one rank', [], { MISHAP: 'throws' }, 2, /"screened".*Rank one gives up/],
])('%s ends all ranks with one message', async (_, flags, env, exitCode, message) => {
  const { code, json, stderr } = await schwarz(3, [...RUN, ...flags], { cwd: folderWith(FILES), env });
  expect([code, json.converged, errorsIn(stderr)]).toEqual([exitCode, false, 1]);
  expect(stderr).toMatch(message);
});

test('a missing library is named once, with what to install', async () => {
  const env = { SCHWARZ_MPI_LIBRARY: 'no-such-libmpi.so' };
  const { code, json, stderr } = await schwarz(3, RUN, { cwd: folderWith(FILES), env });
  expect([code, json.error.code, errorsIn(stderr)]).toEqual([2, 'mpi-unavailable', 1]);
  expect(stderr).toMatch(/no-such-libmpi.so[^]*Install MPICH or Open MPI/);
});

test('a library that one rank lacks ends those that wait for it', async () => {
  const cwd = folderWith({ 'lacks.cjs': `if ((${RANK}) === '1') process.env.SCHWARZ_MPI_LIBRARY = 'not-here.so';` });
  const { code, json, stderr } = await schwarz(2, RUN, { cwd, env: { NODE_OPTIONS: '--require ./lacks.cjs' } });
  expect([code, json.error.code, errorsIn(stderr)]).toEqual([2, 'mpi-unavailable', 1]);
});

test('through a wrapper such as npx, it works under Open MPI and says why not under MPICH', async () => {
  const wrapper = `
    const [, , ...words] = process.argv;
    process.exitCode = require('node:child_process').spawnSync(process.execPath, words, { stdio: 'inherit' }).status;`;
  const cwd = folderWith({ ...FILES, 'wrapper.cjs': wrapper });
  const { code, stderr } = await mpiexec(2, ['wrapper.cjs', CLI, ...RUN, '--mpi'], { cwd }).ended;
  expect([code, stderr.match(/not through npx/g)?.length]).toEqual(family === 'MPICH' ? [2, 1] : [0, undefined]);
});

test('warns once when --mpi is forgotten', async () => {
  const { code, stderr } = await mpiexec(3, [CLI, '--version']).ended;
  expect([code, stderr.match(/Add --mpi/g)?.length]).toEqual([0, 1]);
});

// A rank that is alone in its world, with the variables of a Slurm step of two: so it is when srun's protocol is wrong.
test('refuses ranks that do not find each other', async () => {
  const script = `
    process.env.SLURM_PROCID = '0';
    process.env.SLURM_STEP_NUM_TASKS = '2';
    delete process.env.MPI_LOCALRANKID;
    delete process.env.OMPI_COMM_WORLD_SIZE;`;
  const cwd = folderWith({ 'srun.cjs': script });
  const { code, json } = await schwarz(1, RUN, { cwd, env: { NODE_OPTIONS: '--require ./srun.cjs' } });
  expect([code, json.error.code]).toEqual([2, 'mpi-mismatch']);
  expect(json.error.message).toMatch(/srun.*rank 0 of 1/);
});

test.skipIf(!process.env.OTHER_MPI_LIBRARY)("refuses the other MPI's library", async () => {
  const env = { SCHWARZ_MPI_LIBRARY: process.env.OTHER_MPI_LIBRARY };
  const { code, json, stderr } = await schwarz(2, RUN, { cwd: folderWith(FILES), env });
  expect([code, json.error.code, errorsIn(stderr)]).toEqual([2, 'mpi-mismatch', 1]);
});

function isAlive(pid) {
  const status = spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout.trim();
  return status !== '' && !status.startsWith('Z');
}

/** Signals some processes of a job whose ranks never yield, and waits until all are gone, leaving no file. */
async function signalled(signal, choose) {
  const cwd = folderWith(FILES);
  const { child, ended } = startSchwarz(2, RUN, { cwd, env: { MISHAP: 'loops' } });
  const read = () => ['pid0', 'pid1'].map((name) => readFileSync(join(cwd, name), 'utf8'));
  const pids = await vi.waitFor(read, { timeout: 100_000 });
  for (const pid of choose(pids, child.pid)) process.kill(Number(pid), signal);
  const outcome = await ended;
  await vi.waitFor(() => expect(pids.filter(isAlive)).toEqual([]), { timeout: 30_000 });
  expect(existsSync(join(cwd, 'out')) ? readdirSync(join(cwd, 'out')) : []).toEqual([]);
  return outcome;
}

test.each([
  ['SIGINT', [0], 130],
  ['SIGTERM', [0, 1], 143],
  ['SIGTERM', [1], 3],
])('%s at the ranks %j ends all with one message', async (signal, ranks, exitCode) => {
  const { code, stdout, stderr } = await signalled(signal, (pids) => ranks.map((rank) => pids[rank]));
  expect([code, JSON.parse(stdout).reason, errorsIn(stderr)]).toEqual([exitCode, 'cancelled', 1]);
});

test('a rank that is killed takes the others with it', async () => {
  expect((await signalled('SIGKILL', (pids) => [pids[1]])).code).not.toBe(0);
});

test('Ctrl-C at the launcher ends all', async () => {
  const { code, stderr } = await signalled('SIGINT', (_, launcher) => [launcher]);
  expect(code).not.toBe(0);
  // Open MPI's launcher kills the ranks without waiting to hear from them.
  expect(family === 'MPICH' ? [1] : [0, 1]).toContain(errorsIn(stderr));
});
