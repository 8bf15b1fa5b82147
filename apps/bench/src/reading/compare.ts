import { Command } from 'commander';
import { availableParallelism } from 'node:os';
import { pythonWith } from '../harness/python.js';
import { table } from '../harness/table.js';
import { SAMPLES } from './files.js';
import { ours, type Reader, type Reading, timeReaders } from './timing.js';

function compare(only: string | undefined, options: { peer?: string; scale: number; repeats: number }): void {
  const python = pythonWith(options.peer, 'scipy, meshio', 'scipy meshio');
  const readers: Reader[] = [ours];
  if (python) readers.push((kind, file) => python('reading.py', [kind, file], availableParallelism()) as Reading);

  const row = table('Reading text', ['File', 'MB', 'Schwarzkit, s', 'Peer', 'Peer, s', 'Ratio', 'Ratio with tocsr']);
  for (const sample of SAMPLES) {
    const peer = { matrix: 'mmread', mesh: 'meshio' }[sample.kind as string];
    if (!peer || !new RegExp(only ?? '', 'i').test(sample.name)) continue;
    const { size, readings } = timeReaders(sample, options.scale, readers, options.repeats);
    const [own, other] = readings;
    if (python && !(Math.abs(own.sum / other.sum - 1) < 1e-9)) {
      throw new Error(`${sample.name}: our numbers sum to ${own.sum}, and those of ${peer} to ${other.sum}.`);
    }
    const ratio = (seconds?: number): string => (seconds ? (own.seconds / seconds).toFixed(2) : '');
    const theirs = python ? [peer, other.seconds.toFixed(3), ratio(other.seconds), ratio(other.withRows)] : [];
    row([sample.name, (size / 1e6).toFixed(0), own.seconds.toFixed(3), ...theirs]);
  }
}

export const readingCommand = new Command('reading')
  .description('Times our readers of text beside scipy.io.mmread and meshio.')
  .argument('[files]', 'only those whose name matches this pattern')
  .option('--peer <folder>', 'a conda environment with SciPy and meshio')
  .option('--scale <factor>', 'the size of the files; 1 is 250,000 entries or 60,000 cells', Number, 10)
  .option('--repeats <count>', 'runs of each reader; the median counts', Number, 3)
  .action(compare);
