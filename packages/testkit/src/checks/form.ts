import type { Complex, ScalarArgument } from '@schwarzkit/core';
import { agree, argument, FRAME, integrand, onMode } from '../probes/modes.js';
import { type Sample, samplesOf } from '../probes/sides.js';
import type { Subject } from '../subject.js';

/** An assembler probes a form on unit values and slopes, so it would turn any other function into something else. */
function isLinear(form: (w: ScalarArgument) => Complex): boolean {
  const [byValue, bySlope] = [form(argument(FRAME, 1, 0)), form(argument(FRAME, 0, 1))];
  return [
    [2, 3],
    [-3, 0],
    [0, -2],
  ].every(([value, slope]) =>
    agree(form(argument(FRAME, value, slope)), {
      re: value * byValue.re + slope * bySlope.re,
      im: value * byValue.im + slope * bySlope.im,
    }),
  );
}

function* faultsOf(sample: Sample, { plugin: { needs = [] } }: Subject): Generator<string> {
  const { form, side, where } = sample;
  const fixed = argument(FRAME, 1.5, 0.5);
  if (!isLinear((u) => integrand(sample, FRAME, u, fixed))) yield `It is not linear in u ${where}.`;
  if (!isLinear((v) => integrand(sample, FRAME, fixed, v))) yield `It is not linear in v ${where}.`;
  if (typeof form !== 'function' && !side.complex) {
    yield "It is complex for a real problem. Look at side.complex, or add 'complex' to needs.";
  }
  if (!needs.includes('tangential-gradient') && !agree(onMode(sample, 0), onMode(sample, side.wavenumbers.max))) {
    yield "It uses derivatives along the interface. Add 'tangential-gradient' to needs.";
  }
}

export function* formFaults(subject: Subject): Generator<string> {
  for (const sample of samplesOf(subject)) yield* faultsOf(sample, subject);
}
