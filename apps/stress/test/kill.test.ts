import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { readCaseFile, runCase } from 'schwarzkit';
import { expect, it, onTestFinished } from 'vitest';
import { CASES } from '../src/kill/cases.js';

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

it('kills a run with two rates and iterative solves on two threads, and resumes it to the same bits', async () => {
  const out = mkdtempSync(join(tmpdir(), 'schwarz-kill-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  const command = [at('../dist/main.js'), 'kill', '--from', '3', '--count', '1', '--out', out];
  const { stdout } = await promisify(execFile)(process.execPath, command);
  expect(stdout).toContain('| 2 thread | 1 | 1 |');
});

// The dearest are left to the full trial.
const QUICK = CASES.filter(({ name }) => !/iterative|Aitken|Stokes|law, cut/.test(name));

it.each(QUICK)('$name: a resumed run comes to the same state, byte for byte', async ({ example, set }) => {
  const file = at(`../../../examples/${example}.yaml`);
  const { case: given, registry } = await readCaseFile(file, { set: [...set, 'output.checkpointEvery=1'] });
  function upToThree(resume) {
    const [saved, options] = [[], { registry, resume }];
    let windows = resume ? 2 : 0;
    const onCheckpoint = (one) => (saved[one.windows] = { ...saved[one.windows], [one.name]: Buffer.from(one.bytes) });
    expect(() => runCase(given, { ...options, onCheckpoint, shouldStop: () => ++windows === 3 })).toThrow(/stopped/);
    return saved;
  }
  const whole = upToThree();
  const resumed = upToThree({ name: 'second', read: (name) => whole[2][name] });
  expect(Object.keys(resumed)).toEqual(['3']);
  expect(resumed[3]['rank-0.bin'].toString('latin1')).toBe(whole[3]['rank-0.bin'].toString('latin1'));
});
