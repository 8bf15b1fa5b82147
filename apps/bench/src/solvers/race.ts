import { inTurns, medianBy } from '../harness/turns.js';
import type { Contender, StoredSystem } from './contenders.js';
import type { Measurement } from './measurement.js';

/** Single runs vary by about this much, so all within it of the best go on to the race. */
const CLOSE = 1.3;
const LONGEST_SECONDS = 60;

export type Result = Measurement & { readonly name: string };

/** Runs each once, for no longer than it could still win, and returns those that might be the fastest. */
export function shortlist(contenders: readonly Contender[], system: StoredSystem): Contender[] {
  let best = LONGEST_SECONDS / CLOSE;
  const times = contenders.map((contender) => {
    const { seconds = Infinity } = contender.run(system, CLOSE * best) ?? {};
    console.error(`${system.problem}, ${contender.name}: ${seconds < Infinity ? `${seconds.toFixed(2)} s` : 'out'}`);
    best = Math.min(best, seconds);
    return seconds;
  });
  return contenders.filter((_, k) => times[k] <= CLOSE * best);
}

/** All take turns. Returns, for each team, the median run of its fastest member; nothing if none solves the system. */
export function race(
  teams: readonly (readonly Contender[])[],
  system: StoredSystem,
  repeats: number,
): (Result | undefined)[] {
  const all = teams.flat();
  const runs = inTurns(
    all.map((contender) => () => contender.run(system)),
    repeats,
  );
  return teams.map((team) => {
    const medians = team.flatMap((contender) => {
      const middle = medianBy(runs[all.indexOf(contender)], (run) => run?.seconds ?? Infinity);
      return middle ? [{ ...middle, name: contender.name }] : [];
    });
    return medians.sort((a, b) => a.seconds - b.seconds).at(0);
  });
}

/** Seconds, with iterations in brackets. */
export function timeOf(result?: Measurement): string {
  return result ? `${result.seconds.toFixed(2)} (${result.iterations})` : 'none';
}

export function ratioOf(result?: Measurement, rival?: Measurement): number {
  return (result?.seconds ?? NaN) / (rival?.seconds ?? NaN);
}
