import { Command } from 'commander';
import { table } from '../harness/table.js';
import { SAMPLES } from './files.js';
import { ours, timeReaders } from './timing.js';

function measureGrowth(only: string | undefined, { scale, repeats }: { scale: number; repeats: number }): void {
  const row = table('Growth of reading', ['File', 'Size, MB', 'Seconds', 'Memory, MB']);
  for (const sample of SAMPLES.filter(({ name }) => new RegExp(only ?? '', 'i').test(name))) {
    const [small, large] = [scale, 10 * scale].map((factor) => {
      const { size, readings } = timeReaders(sample, factor, [ours], repeats);
      return [size / 1e6, readings[0].seconds, (readings[0].bytes ?? NaN) / 1e6];
    });
    const short = (value: number): number => Number(value.toPrecision(2));
    row([sample.name, ...small.map((value, k) => `${short(value)} → ${short(large[k])}`)]);
  }
}

export const growthCommand = new Command('growth')
  .description(
    'Measures the time and memory that each kind of file takes to read, at a usual size and at ten times it.',
  )
  .argument('[files]', 'only those whose name matches this pattern')
  .option('--scale <factor>', 'the size of the smaller files', Number, 1)
  .option('--repeats <count>', 'runs at each size; the median counts', Number, 3)
  .action(measureGrowth);
