import { expect, test } from 'vitest';
import { readSwept, settingsOf } from '../src/sweep/grid.js';
import { plotOf } from '../src/sweep/plot.js';
import { studyOf } from '../src/sweep/study.js';

const summaryOf = (iterations, tip = 1) => ({
  ...{ iterations, seconds: { solve: 1 } },
  domains: { rod: { u: { l2Norm: tip, max: tip, probes: { tip } }, flux: { l2Norm: 1, probes: { tip: 7 } } } },
});

/** The plot of a sweep whose runs give these summaries. One that gives none has failed. */
function plotted(over, run, automatic = [], wanted = []) {
  const swept = readSwept(over);
  const points = settingsOf(swept).map((setting) => ({
    setting,
    ...(run(...setting) && { summary: run(...setting) }),
  }));
  return plotOf(studyOf(swept, points, automatic, wanted));
}

test('maps two numeric keys, with a gap where a point failed and a mark at the automatic pair', () => {
  const chosen = { 'solver.transmission.p': [5, 5], 'solver.transmission.q': [0.25, 0.25] };
  const plot = plotted(
    ['solver.transmission.p=[1, 10, 100]', 'solver.transmission.q=[0, 1, 2]'],
    (p, q) => p + q !== 11 && summaryOf(p + q),
    [{ setting: [null, null], summary: summaryOf(3), chosen }],
  );
  expect(plot).toMatchObject({
    ...{ x: { log: true }, y: { log: false }, colour: { label: 'iterations' }, marks: [{ x: 5, y: 0.25 }] },
    values: [
      [1, 10, 100],
      [2, NaN, 101],
      [3, 12, 102],
    ],
  });
});

test('draws a curve for each value of a second key, over categories or sorted numbers', () => {
  const run = (a, b) => summaryOf(String(a).length * String(b).length);
  expect(plotted(['solver.overlap=[10, 2]', 'solver.method=[as, ras]'], run).curves).toMatchObject([
    { name: 'method = as', x: [2, 10], y: [2, 4] },
    { name: 'method = ras', x: [2, 10], y: [3, 6] },
  ]);
  expect(plotted(['solver.method=[ras, null]'], run).x.categories).toEqual(['ras', 'default']);
});

test('shows the probes if the answer changes, the iterations if not, and what is asked for in any case', () => {
  const over = ['parameters.a=[2, 3]'];
  expect(plotted(over, (a) => summaryOf(9, a)).curves).toMatchObject([{ name: 'tip', y: [2, 3] }]);
  expect(plotted(over, (a) => summaryOf(a)).curves).toMatchObject([{ name: 'iterations', y: [2, 3] }]);
  expect(plotted(over, (a) => summaryOf(a), [], ['flux.probes']).curves).toMatchObject([{ y: [7, 7] }]);
});
