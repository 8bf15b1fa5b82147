/** A growing oscillation is called one after this many steps, and this much growth. */
const [STEPS, GROWTH] = [8, 100];

/** A run of steps of which each reversed the one before and exceeded it: the latest's time, and the first and last size. */
export interface Oscillation {
  readonly time: number;
  readonly steps: number;
  readonly first: number;
  readonly last: number;
}

export const CALM: Oscillation = { time: -Infinity, steps: 0, first: 0, last: 0 };

/** The run after one more step. */
export function withStep(run: Oscillation, time: number, change: Float64Array, predicted: Float64Array): Oscillation {
  if (time === run.time) return run;
  let [size, agreement] = [0, 0];
  for (let i = 0; i < change.length; i++) {
    size = Math.max(size, Math.abs(change[i]));
    agreement += change[i] * predicted[i];
  }
  const continues = time > run.time && agreement < 0 && size > run.last;
  return { time, steps: continues ? run.steps + 1 : 0, first: continues ? run.first : size, last: size };
}

/** Whether too few sweeps are making the scheme unstable. That would take hundreds of steps to overflow. */
export function isGrowing({ steps, first, last }: Oscillation): boolean {
  return steps >= STEPS && last > GROWTH * first;
}
