import { InputError } from '@schwarzkit/core';
import { gridOf, type Participant, type StepLimit, type TimeWindow } from '../participants/participant.js';
import type { Link } from './link.js';

/** A step may pass its limit by this share, which is rounding. */
const SLACK = 1e-8;

/** Whether a step is longer than a limit allows. */
export const exceeds = (step: number, limit: StepLimit | undefined): limit is StepLimit =>
  limit !== undefined && step > limit.step * (1 + SLACK);

/** What to say of such a step. The limit is rounded down, so that it can be copied. */
export function describeExcess(step: number, { step: safe, why }: StepLimit): string {
  const unit = 10 ** (Math.floor(Math.log10(safe)) - 2);
  const shown = safe > 0 ? Number((Math.floor((safe / unit) * (1 + SLACK / 2)) * unit).toPrecision(3)) : 0;
  return `The step ${Number(step.toPrecision(6))} is above the stability limit, because ${why}. The largest safe step is ${shown}.`;
}

/** The shortest of some limits. */
export function strictest(limits: readonly (StepLimit | undefined)[]): StepLimit | undefined {
  return limits.reduce((least, one) => (one && one.step < (least?.step ?? Infinity) ? one : least), undefined);
}

/** The limit of each participant that has one: its own, or that of a link which feeds it. */
export function stepLimits(participants: readonly Participant[], links: readonly Link[]): [string, StepLimit][] {
  const limiting = links.filter((link) => link.stepLimit !== undefined);
  return participants.flatMap((one): [string, StepLimit][] => {
    const feeding = limiting.filter(({ channels }) => channels.some(({ to }) => to === one.name));
    const limit = strictest([one.stepLimit?.(), ...feeding.map((link) => link.stepLimit?.())]);
    return limit ? [[one.name, limit]] : [];
  });
}

/** Refuses a window in which a participant would take a step above its limit. */
export function requireSafeSteps(
  participants: readonly Participant[],
  limits: readonly (readonly [string, StepLimit])[],
  window: TimeWindow,
): void {
  const faults = limits.flatMap(([name, limit]) => {
    const { steps } = gridOf(participants.find((one) => one.name === name) as Participant, window);
    let longest = 0;
    for (let n = 1; n < steps.length; n++) longest = Math.max(longest, steps[n] - steps[n - 1]);
    if (!exceeds(longest, limit)) return [];
    const hint = 'Give such a step, or step: auto, or an implicit scheme.';
    return { key: `domains.${name}.time.step`, message: `In "${name}": ${describeExcess(longest, limit)}`, hint };
  });
  if (faults.length > 0) throw new InputError('step-unstable', faults);
}
