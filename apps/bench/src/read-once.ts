// `node read-once.js KIND FILE` times one reading, and prints it as JSON.
import { readFileSync } from 'node:fs';
import { checkCase, readAsciiGrid, readCase, readGmsh, readMatrixMarket, readTable } from 'schwarzkit';
import { peakMemory } from './harness/peak-memory.js';
import type { Kind } from './reading/files.js';
import type { Reading } from './reading/timing.js';

type Numbers = Iterable<number>[];

const READERS: Record<Kind, (bytes: Uint8Array) => Numbers | Promise<Numbers>> = {
  matrix(bytes) {
    const { index, values } = readMatrixMarket(bytes);
    return [index, values];
  },
  mesh(bytes) {
    const { coordinates, elements, dimension } = readGmsh(bytes);
    return [coordinates, elements[dimension].nodes.index];
  },
  table: (bytes) => [readTable(bytes).column('level')],
  raster: (bytes) => [readAsciiGrid(bytes).values],
  async case(bytes) {
    const { case: given, registry } = await readCase(bytes);
    checkCase(given, registry);
    return [given.parameters.values()];
  },
};

const [kind, file] = process.argv.slice(2);
const [before, began] = [process.memoryUsage.rss(), performance.now()];
const numbers = await READERS[kind as Kind](readFileSync(file));
const seconds = (performance.now() - began) / 1000;
const peak = peakMemory();

let sum = 0;
for (const list of numbers) for (const value of list) sum += Math.abs(value);
const reading: Reading = { seconds, sum, bytes: peak - before };
console.log(JSON.stringify(reading));
