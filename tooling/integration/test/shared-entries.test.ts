import { overlapGrower } from '@schwarzkit/graph';
import { cellGraph } from '@schwarzkit/mesh';
import { launch } from '@schwarzkit/parallel/node';
import { expect, test } from 'vitest';
import { modelOn } from './programs/shared-entries.js';

test('pieces agree on their unknowns, bodies and width, with a rank that owns nothing', async () => {
  const results = await launch(new URL('./programs/shared-entries.js', import.meta.url), { workers: 4 });
  const { layerOf } = overlapGrower(cellGraph(modelOn().mesh))(Int32Array.of(0), 1000);
  const widest = Math.max(...Array.from(layerOf, (level) => layerOf.filter((other) => other === level).length));
  for (const result of results) {
    expect(result.coefficients).toMatchObject({ total: 37 * 28, unmatched: 0 });
    expect(result.unknowns).toMatchObject({ total: 35 * 26, unmatched: 0 });
    expect(Math.max(result.coefficients.error, result.unknowns.error)).toBeLessThan(1e-14);
    expect(result.widest).toBe(widest);
  }
  expect(results.map(({ bodies }) => bodies)).toEqual([[0, 8], [0, 8], [0, 8], [0]]);
});
