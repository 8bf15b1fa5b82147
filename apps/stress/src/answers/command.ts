import { Command, InvalidArgumentError } from 'commander';
import { launch } from 'schwarzkit';
import type { Batch, Finding } from '../answers-rank.js';
import { BROKEN, SOUND } from './trial.js';

interface Options {
  readonly count: number;
  readonly from: number;
  readonly seed: number;
  readonly nodes: number;
  readonly workers: number;
  readonly list?: boolean;
}

function whole(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

const isBroken = ({ ending }: Finding): boolean => BROKEN.some((one) => one === ending);

/** The count of each ending and reason, and how far the answers were from the direct solves. */
function summarize(findings: readonly Finding[]): object {
  const endings = Object.fromEntries([...SOUND, ...BROKEN].map((ending) => [ending, 0]));
  const reasons: Record<string, number> = {};
  for (const { ending, reason } of findings) {
    endings[ending]++;
    if (reason) reasons[`${ending}: ${reason}`] = (reasons[`${ending}: ${reason}`] ?? 0) + 1;
  }
  const sorted = findings.flatMap(({ distance }) => distance ?? []).sort((a, b) => a - b);
  const [median, ninetyNinth, largest] = [0.5, 0.99, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1]);
  return { problems: findings.length, endings, reasons, distance: { median, ninetyNinth, largest } };
}

async function answers({ count, from, seed, nodes, workers: most, list }: Options): Promise<void> {
  const findings: Finding[] = [];
  function onMessage(message: unknown): void {
    const finding = message as Finding;
    findings.push(finding);
    if (list || isBroken(finding)) console.error(JSON.stringify(finding));
  }
  const numbers = Array.from({ length: count }, (_, k) => from + k);
  for (let workers = 1; workers <= most; workers++) {
    // Half of the problems run on one rank, and the rest on each number in turn.
    const trials = numbers.filter((trial) => workers === (trial % 2 === 0 ? 1 : 1 + ((trial >> 1) % most)));
    const data: Batch = { seed, nodes, trials };
    if (trials.length > 0) await launch(new URL('./answers-rank.js', import.meta.url), { workers, data, onMessage });
  }
  console.log(JSON.stringify(summarize(findings), undefined, 2));
  if (findings.some(isBroken)) process.exitCode = 1;
}

export const answersCommand = new Command('answers')
  .description('Solves random problems. Each must agree with a direct solve, or fail with a reason.')
  .option('--count <problems>', 'how many', whole, 1000)
  .option('--seed <number>', 'chooses the problems', whole, 1)
  .option('--from <trial>', 'the number of the first, to run one again', whole, 0)
  .option('--nodes <count>', 'about the most that a problem has', whole, 400)
  .option('--workers <count>', 'the most that a problem runs on', whole, 3)
  .option('--list', 'prints every problem, not only those that break a promise')
  .action(answers);
