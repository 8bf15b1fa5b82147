import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { expect, test } from 'vitest';
import solveFlows from './programs/flows.js';

test('classical multigrid solves a recirculating flow in about as many iterations on three ranks as on one', async () => {
  const data = [{ n: 90, scheme: 'upwind', settings: { method: { type: 'multigrid', coarsening: 'classical' } } }];
  const [alone] = solveFlows(singleRank(), data);
  for (const [{ report, error }] of await launch(new URL('./programs/flows.js', import.meta.url), {
    workers: 3,
    data,
  })) {
    expect(error).toBeLessThan(1e-5);
    expect(report.iterations).toBeLessThanOrEqual(alone.report.iterations + 4);
  }
});

test.each([
  ['upwind', 'multigrid + gmres'],
  ['central', 'direct + lu'],
])('auto gives a large flow by %s differences to %s, with no fallback', (scheme, method) => {
  const [{ report, error }] = solveFlows(singleRank(), [{ n: 320, scheme }]);
  expect(report.method).toBe(method);
  expect(report.choices.map(({ what }) => what)).not.toContain('fallback');
  expect(error).toBeLessThan(1e-5);
});
