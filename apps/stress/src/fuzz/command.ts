import { Command, Option } from 'commander';
import { whole } from '../flags.js';
import { fuzz } from './supervise.js';
import { KINDS } from './trials.js';

export const fuzzCommand = new Command('fuzz')
  .description('Reads, checks and solves mutated files. None may crash, hang or show a defect.')
  .option('--count <trials>', 'how many', whole, 100_000)
  .option('--seed <number>', 'chooses the mutations', whole, 1)
  .option('--from <trial>', 'the number of the first, to run one again', whole, 0)
  .addOption(new Option('--kind <kinds...>', 'only these kinds of file').choices(KINDS))
  .option('--seconds <cap>', 'the processor time that a trial may take', Number, 10)
  .option('--megabytes <cap>', 'the memory that the process may take', whole, 1000)
  .option('--out <folder>', 'where to keep the inputs that fail', 'results/fuzz')
  .action(fuzz);
