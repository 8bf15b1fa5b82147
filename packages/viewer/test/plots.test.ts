import { describe, expect, it } from 'vitest';
import { plotCsv, plotSvg, powerLaw } from '../src/index.js';
import { scaleOf } from '../src/plots/scale.js';

const axes = { title: 'T', x: { label: 'x' }, y: { label: 'y' } };
const lineOf = (svg) => /<path d="([^"]*)" fill="none" stroke="#0072b2"/.exec(svg)[1];
const pointsOf = (svg) => [...lineOf(svg).matchAll(/[ML]([\d.-]+) ([\d.-]+)/g)].map(([, x, y]) => [+x, +y]);

describe('an axis', () => {
  it.each([
    [{}, [0, 1], ['0', '0.2', '0.4', '0.6', '0.8', '1'], [0.5]],
    [{}, [0, 3], ['0', '1', '2', '3'], []],
    [{}, [300.001, 300.004], ['300.001', '300.002', '300.003', '300.004'], []],
    [{ log: true }, [1e-8, 1], ['1e−8', '1e−6', '1e−4', '1e−2', '1'], [0, -1, NaN]],
    [{ log: true }, [1, 20], ['1', '2', '5', '10', '20'], []],
  ])('%j over %j has round ticks', (axis, ends, texts, more) => {
    expect(scaleOf({ label: '', ...axis }, [ends, more], 5).ticks.map(({ text }) => text)).toEqual(texts);
  });

  it.each([[[]], [[0]], [[7, 7]], [[NaN, Infinity]], [[-1.7e308, 1.7e308]], [[5e-324, 1e-323]], [[1, 1 + 2e-16]]])(
    'draws %j with finite numbers',
    (y) => {
      for (const log of [false, true]) {
        const svg = plotSvg({ ...axes, y: { label: 'y', log }, curves: [{ name: 'a', x: y.map((_, k) => k), y }] });
        expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      }
    },
  );
});

describe('a line plot', () => {
  it('makes a power law straight on log axes', () => {
    const x = [1, 2, 4, 8];
    const curves = [{ name: 'a', x, y: x.map((h) => h ** 2) }];
    const points = pointsOf(plotSvg({ title: '', x: { label: '', log: true }, y: { label: '', log: true }, curves }));
    const slopes = points.slice(1).map(([x, y], k) => (y - points[k][1]) / (x - points[k][0]));
    expect(slopes[0]).toBeLessThan(0);
    for (const slope of slopes) expect(slope).toBeCloseTo(slopes[0], 2);
  });

  it('breaks at a gap, and keeps a spike among many points', () => {
    const x = Float64Array.from({ length: 50_000 }, (_, k) => k);
    const y = x.map((k) => (k === 31_234 ? 1 : k === 100 ? NaN : 0));
    const svg = plotSvg({ ...axes, curves: [{ name: 'a', x, y }] });
    expect(lineOf(svg).match(/M/g)).toHaveLength(2);
    expect(pointsOf(svg).filter(([, up]) => up < 100)).toHaveLength(1);
    expect(svg.length).toBeLessThan(20_000);
  });

  it('keeps names as text', () => {
    const plot = { ...axes, title: '<script>\u0001', curves: [{ name: '=a"<b>', x: [0.1], y: [1 / 3] }] };
    expect(plotSvg(plot)).not.toMatch(/<script|<b>/);
    expect(plotSvg(plot)).toContain('&#60;script&#62;\uFFFD');
    expect(plotCsv(plot)).toBe(`"series","x","y"\n"'=a""<b>",0.1,${1 / 3}\n`);
  });

  it('refuses a curve of unequal lengths', () => {
    expect(() => plotSvg({ ...axes, curves: [{ name: 'a', x: [1, 2], y: [1] }] })).toThrow(/curves.0.y/);
  });
});

it('colours a map from its least value to its greatest, and greys what is missing', () => {
  const grid = {
    colour: { label: 'n' },
    columns: [2, 1],
    rows: [5, 6],
    values: [
      [10, 30],
      [NaN, 20],
    ],
  };
  const plot = { ...axes, ...grid, marks: [{ name: 'best', x: 2, y: 5 }] };
  const cells = [...plotSvg(plot).matchAll(/fill="(#\w+)"><title>(\w+)/g)].map(([, fill, value]) => `${value} ${fill}`);
  expect(cells).toEqual(['10 #440154', '30 #fde725', 'NaN #d9dde2', '20 #21918c']);
  expect(plotCsv(plot).split('\n').slice(3)).toEqual(['"grid",2,6,', '"grid",1,6,20', '"best",2,5,', '']);
});

it('fits a power law, and none to a single abscissa', () => {
  const x = [0.3, 2, 7];
  const { factor, exponent } = powerLaw(
    x,
    x.map((value) => 5 * value ** -1.5),
  );
  expect([factor, exponent]).toEqual([expect.closeTo(5, 12), expect.closeTo(-1.5, 12)]);
  expect(powerLaw([0.1, 0.1, 0.1], x).exponent).toBeNaN();
});
