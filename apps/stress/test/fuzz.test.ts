import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';

const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url));

it('refuses or uses 400 mutated files, and shows no defect', () => {
  const out = mkdtempSync(join(tmpdir(), 'schwarz-fuzz-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, 'fuzz', '--count', '400', '--out', out], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);

  const rows = stdout.trim().split('\n').slice(2);
  expect(rows).toHaveLength(6);
  for (const row of rows) {
    const [trials, refused] = row.split('|').slice(2).map(Number);
    expect(refused, row).toBeGreaterThan(0);
    expect(refused, row).toBeLessThan(trials);
  }
});
