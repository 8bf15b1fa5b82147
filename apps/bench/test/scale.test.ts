import { multiply } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';
import { expect, test } from 'vitest';
import { counting, trafficOf } from '../src/scale/counting.js';
import { extrapolate, secondsFor, trafficAt } from '../src/scale/model.js';
import { boxedLaplacian, boxesOf } from '../src/systems/boxes.js';

test("the ranks' rows of the boxed Laplacian have the grid's lowest eigenvector", () => {
  const boxes = boxesOf(6, 4);
  const [width, height] = [12, 8];
  const mode = Float64Array.from({ length: width * height }, (_, row) => {
    const [x, y] = [4 * ((row >> 4) % 3) + (row % 4), 4 * Math.floor(row / 48) + ((row >> 2) % 4)];
    return Math.sin((Math.PI * (x + 1)) / (width + 1)) * Math.sin((Math.PI * (y + 1)) / (height + 1));
  });
  const eigenvalue = 4 - 2 * Math.cos(Math.PI / (width + 1)) - 2 * Math.cos(Math.PI / (height + 1));
  const image = [0, 1, 2, 3].flatMap((rank) => [...multiply(boxedLaplacian(boxes, { rank, size: 4 }), mode)]);
  expect(image).toHaveLength(mode.length);
  image.forEach((value, row) => expect(value).toBeCloseTo(eigenvalue * mode[row], 13));
});

test('the messages inside a reduction are counted, and apart from those of neighbours', () => {
  const { communicator, soFar } = counting({ ...singleRank(), size: 1024, exchange: () => undefined });
  communicator.allReduce(new Float64Array(3), 'sum');
  const parcel = (rank: number, length: number) => ({ rank, data: new Float64Array(length) });
  communicator.exchange([parcel(1, 2), parcel(2, 2)], [parcel(1, 5)]);
  expect(soFar()).toEqual({
    neighbours: { messages: 2, bytes: 40 },
    tree: { messages: 10, bytes: 240 },
    gathering: { messages: 0, bytes: 0 },
  });
});

test('the model carries each kind of traffic by its own law', () => {
  const exact = (ranks: number) => {
    const rounds = Math.log2(ranks);
    const laws = { neighbours: [1, 100], tree: [rounds, 8 * rounds], gathering: [2 * rounds, 4 * (ranks - 1)] };
    return trafficOf((kind, measure) => (3 + rounds) * laws[kind][measure === 'bytes' ? 1 : 0]);
  };
  const samples = [16, 32, 64].map((ranks) => ({ ranks, value: exact(ranks) }));
  expect(trafficAt(samples, 1024)).toEqual(exact(1024));
  expect(secondsFor(exact(1024), { latency: 10, bandwidth: 2 })).toBeCloseTo(13 * (31e-5 + 4272 / 2e9), 12);
});

test('a count that falls with the ranks is not trusted to go on falling', () => {
  const samples = [9, 8, 7].map((value, k) => ({ ranks: 16 << k, value }));
  expect(extrapolate(samples, 10_000)).toBe(9);
});
