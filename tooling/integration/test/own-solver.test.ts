import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

test("the example of a user's own solver carries off all the heat", () => {
  const example = fileURLToPath(new URL('../../../examples/own-solver.js', import.meta.url));
  const printed = execFileSync(process.execPath, [example], { encoding: 'utf8' });
  expect(Number(/outlet (\S+)/.exec(printed)[1])).toBeCloseTo(15 + (5e4 * 0.2) / 400, 4);
});
