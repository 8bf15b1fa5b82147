import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const path = (relative) => fileURLToPath(new URL(`../../../../${relative}`, import.meta.url));

/** The summary that `schwarz run` prints for a case in examples/. */
export function runExample(name, ...flags) {
  const out = mkdtempSync(join(tmpdir(), 'example-'));
  const words = [path('apps/solver/dist/cli.js'), 'run', path(`examples/${name}.yaml`), '--json', '--out', out];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...words, ...flags], { encoding: 'utf8' });
  rmSync(out, { recursive: true });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
