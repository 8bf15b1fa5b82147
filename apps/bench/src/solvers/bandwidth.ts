import { launch } from '@schwarzkit/parallel/node';
import { table } from '../harness/table.js';
import type { Rates } from './kernel-rates.js';

/** Prints the bytes that each main kernel moves in a second, beside the most that any stream reaches. */
export async function measureBandwidth({ workers }: { readonly workers: number }): Promise<void> {
  const module = new URL('./standalone/kernel-rates.js', import.meta.url);
  const runs: Rates[] = [];
  for (const count of [1, workers]) runs.push((await launch<Rates>(module, { workers: count }))[0]);
  const row = table('GB/s, and the share of the best', ['Kernel', 'One worker', `${workers} workers`]);
  for (const kernel of Object.keys(runs[0])) {
    const share = (rates: Rates): number => (100 * rates[kernel]) / Math.max(...Object.values(rates));
    row([kernel, ...runs.map((rates) => `${(rates[kernel] / 1e9).toFixed(1)} (${share(rates).toFixed(0)}%)`)]);
  }
}
