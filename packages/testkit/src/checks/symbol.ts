import { agree, onMode, show, wavenumbersOf } from '../probes/modes.js';
import { samplesOf } from '../probes/sides.js';
import type { Subject } from '../subject.js';

/** Tuning reads the symbol and the solve uses the form, so a difference costs iterations and shows nowhere else. */
export function* symbolFaults(subject: Subject): Generator<string> {
  for (const sample of samplesOf(subject)) {
    const { symbol, side, where } = sample;
    if (!symbol) continue;
    for (const k of wavenumbersOf(side)) {
      // A form has no derivative in time, and cannot tell which way along the interface k counts.
      const measured = [onMode(sample, k), onMode(sample, -k)];
      for (const omega of [0, side.frequencies?.max ?? 0]) {
        const value = symbol(k, omega);
        const claimed = typeof value === 'number' ? { re: value, im: 0 } : value;
        if (measured.some((one) => agree(one, claimed))) continue;
        const mode = `k = ${show(k)}${omega ? ` and ω = ${omega}` : ''}`;
        yield `The symbol is ${show(claimed)} for ${mode} ${where}, but the form gives ${show(measured[0])}.`;
      }
    }
  }
}
