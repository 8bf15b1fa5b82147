/** The one whose figure is the median. */
export function medianBy<T>(values: readonly T[], figure: (value: T) => number): T {
  return [...values].sort((a, b) => figure(a) - figure(b))[values.length >> 1];
}

export function median(values: readonly number[]): number {
  return medianBy(values, (value) => value);
}

/** Runs each in turn, so that a slow spell of the machine falls on all alike. Returns each one's results. */
export function inTurns<T>(runs: readonly (() => T)[], repeats: number): T[][] {
  const rounds = Array.from({ length: repeats }, () => runs.map((run) => run()));
  return runs.map((_, k) => rounds.map((round) => round[k]));
}
