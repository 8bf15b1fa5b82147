import { Command } from 'commander';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { SAMPLES } from './files.js';
import { ours, peers, printHead, printRow, timeReaders } from './timing.js';

const INSTALL = `SciPy and meshio were not found, so only Schwarzkit is timed. To compare, install them and name their folder:
  micromamba create -y -p PEER -c conda-forge python=3.12 scipy meshio
  pnpm bench reading --peer PEER`;

function compare(only: string | undefined, options: { peer?: string; scale: number; repeats: number }): void {
  const python = options.peer === undefined ? 'python3' : join(options.peer, 'bin', 'python');
  const found = spawnSync(python, ['-c', 'import meshio, scipy']).status === 0;
  if (!found) console.error(INSTALL);
  const readers = found ? [ours, peers(python)] : [ours];

  printHead('File', 'MB', 'Schwarzkit, s', 'Peer', 'Peer, s', 'Ratio', 'Ratio with tocsr');
  for (const sample of SAMPLES) {
    const peer = { matrix: 'mmread', mesh: 'meshio' }[sample.kind as string];
    if (!peer || !new RegExp(only ?? '', 'i').test(sample.name)) continue;
    const { size, readings } = timeReaders(sample, options.scale, readers, options.repeats);
    const [own, other] = readings;
    if (found && !(Math.abs(own.sum / other.sum - 1) < 1e-9)) {
      throw new Error(`${sample.name}: our numbers sum to ${own.sum}, and those of ${peer} to ${other.sum}.`);
    }
    const ratio = (seconds?: number): string => (seconds ? (own.seconds / seconds).toFixed(2) : '');
    const theirs = found ? [peer, other.seconds.toFixed(3), ratio(other.seconds), ratio(other.withRows)] : [];
    printRow(sample.name, (size / 1e6).toFixed(0), own.seconds.toFixed(3), ...theirs);
  }
}

export const readingCommand = new Command('reading')
  .description('Times our readers of text beside scipy.io.mmread and meshio.')
  .argument('[files]', 'only those whose name matches this pattern')
  .option('--peer <folder>', 'a Python environment with SciPy and meshio')
  .option('--scale <factor>', 'the size of the files; 1 is 250,000 entries or 60,000 cells', Number, 10)
  .option('--repeats <count>', 'runs of each reader; the median counts', Number, 3)
  .action(compare);
