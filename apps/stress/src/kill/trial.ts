import { createHash } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { differences, resultIn, type Stage, stageOf } from './results.js';
import { type Blow, OUT, run, type Setting } from './run.js';

/** The run that nothing stopped. */
export interface Reference {
  readonly result: ReadonlyMap<string, string>;
  readonly milliseconds: number;
}

export interface Verdict {
  /** The signals that stopped it, and what each left behind. */
  readonly stops: readonly { readonly signal: Blow['signal']; readonly stage: Stage }[];
  readonly fault?: string;
}

/** The share of trials in which the resumed run is stopped too, and by what. */
const AGAIN = 0.3;
const SIGNALS = ['SIGKILL', 'SIGINT', 'SIGTERM'] as const;

/** Uniform on [0, 1), and the same for the same words. */
function draw(...words: (string | number)[]): number {
  return createHash('sha1').update(words.join(' ')).digest().readUInt32LE() / 2 ** 32;
}

function empty(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}

export async function referenceFor(setting: Setting, cwd: string): Promise<Reference> {
  empty(cwd);
  const { succeeded, milliseconds, stderr } = await run(setting, cwd, false);
  if (!succeeded) throw new Error(`"${setting.name}" fails though nothing stops it.\n${stderr}`);
  return { result: resultIn(join(cwd, OUT)), milliseconds };
}

/** Kills a run at a moment that `seed` chooses, resumes it, and compares every file with the reference. */
export async function trial(setting: Setting, reference: Reference, cwd: string, seed: string): Promise<Verdict> {
  const out = join(cwd, OUT);
  const rank = Math.floor(draw(seed, 'rank') * setting.ranks);
  const share = draw(seed, 'moment');
  let span = reference.milliseconds;
  for (;;) {
    empty(cwd);
    const first = await run(setting, cwd, false, { signal: 'SIGKILL', after: share * span, rank });
    if (!first.succeeded && !first.struck) return { stops: [], fault: `It failed unprovoked. ${first.stderr}` };
    if (!first.succeeded) break;
    // It was quicker than the reference, and escaped.
    span = 0.9 * Math.min(span, first.milliseconds);
  }
  const stops: Verdict['stops'][number][] = [{ signal: 'SIGKILL', stage: stageOf(out) }];

  const signal = SIGNALS[Math.floor(draw(seed, 'signal') * SIGNALS.length)];
  const second = { signal, after: draw(seed, 'second moment') * (1 - share) * span, rank };
  let ending = await run(setting, cwd, true, draw(seed, 'again') < AGAIN ? second : undefined);
  if (ending.struck && !ending.succeeded) {
    stops.push({ signal, stage: stageOf(out) });
    ending = await run(setting, cwd, true);
  }
  if (!ending.succeeded) return { stops, fault: `It could not be resumed. ${ending.stderr}` };
  // A run that starts again would have the right bits too.
  const restarted = stops.at(-1)?.stage === 'between files' && ending.stderr.includes('from the beginning');
  if (restarted || /damaged|missing/.test(ending.stderr)) return { stops, fault: `Work was lost. ${ending.stderr}` };
  const wrong = differences(reference.result, resultIn(out));
  return { stops, fault: wrong.length > 0 ? `These differ: ${wrong.join(', ')}.` : undefined };
}
