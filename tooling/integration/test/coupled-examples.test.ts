import { fileURLToPath } from 'node:url';
import { runCaseFile } from 'schwarzkit';
import { describe, expect, it } from 'vitest';
import { expectFields, expectHeatedPlate, pairs, total } from './support/expected.js';

const run = (name, workers, options = {}) =>
  runCaseFile(fileURLToPath(new URL(`../../../examples/${name}.yaml`, import.meta.url)), { workers, ...options });

describe('the coupled examples', () => {
  it.each(['bracket-coupled', 'porous-bed', 'furnace-wall'])('%s, alike on one and two workers', async (name) => {
    const [one, two] = [await run(name, 1, { verify: true }), await run(name, 2)];
    expectFields(one, name, 1e-5);
    expect(one.iterations).toBeLessThanOrEqual(30);
    expect(one.verify.distance).toBeLessThan(1e-8);
    expect(Object.values(one.interfaces)[0].balance).toBeLessThan(1e-8);
    expect([two.domains, two.history]).toEqual([one.domains, one.history]);
  });

  it('four-boxes has the published error, on one and two workers', async () => {
    const [one, two] = [await run('four-boxes', 1), await run('four-boxes', 2)];
    expect(Math.abs(total(one, 'h1Error') / 2.4936875 / 1.085e-3 - 1)).toBeLessThan(0.01);
    expect(two.domains).toEqual(one.domains);
  });

  it('multirate is of second order, on one and two workers', async () => {
    const [one, two] = [await run('multirate', 1), await run('multirate', 2)];
    const halved = await run('multirate', 1, { set: ['domains.left.time.step=0.01', 'domains.right.time.step=0.025'] });
    expect(total(one, 'l2Error') / total(halved, 'l2Error')).toBeGreaterThan(3.4);
    expect(one.time).toEqual({ reached: 1, windows: 10, rejected: 0, steps: { left: 50, right: 20 } });
    expect(two.domains).toEqual(one.domains);
  });

  it('wave-packet, with one set-up for all its steps', async () => {
    const summary = await run('wave-packet', 1);
    expectFields(summary, 'wave-packet', 1e-4);
    expect(summary).toMatchObject({ subdomains: 32, linearSolves: { count: 1000, matrices: 1 } });
  });

  it('wave-packet starts alike on one and two workers', async () => {
    const set = ['time.end=0.03'];
    const [one, two] = [await run('wave-packet', 1, { set }), await run('wave-packet', 2, { set })];
    for (const { key, actual, expected } of pairs(two.domains, one.domains))
      expect(actual, key).toBeCloseTo(expected, 9);
  });

  it('heated-plate', async () => expectHeatedPlate(await run('heated-plate', 1)));
});
