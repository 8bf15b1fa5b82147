import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

test('random problems agree with direct solves, or fail with a reason', () => {
  const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
  const words = ['answers', '--count', '30', '--nodes', '60', '--workers', '2'];
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...words], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const { problems, endings } = JSON.parse(stdout);
  expect(problems).toBe(30);
  expect(endings.agrees).toBeGreaterThan(15);
});
