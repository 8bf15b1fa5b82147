import { launch } from '@schwarzkit/parallel/node';
import { expect, test } from 'vitest';

test('on a long mesh each rank assembles a run of the undivided rows: real, complex and vector', async () => {
  const ranks = await launch(new URL('./programs/bands.js', import.meta.url), { workers: 3 });
  for (const [p, { size }] of ranks[0].entries()) {
    expect(ranks.flatMap((results) => results[p].unknowns)).toEqual(Array.from({ length: size }, (_, k) => k));
    for (const { unknowns, rows, load } of ranks.map((results) => results[p])) {
      expect(Math.abs(unknowns.length - size / 3)).toBeLessThan(3);
      expect(Math.max(rows, load)).toBeLessThan(1e-12);
    }
  }
});
