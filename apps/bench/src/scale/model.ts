// Carries counts from the ranks that fit one machine to many more, at a fixed size per rank. A count is what one call
// of its kind is known to cost on P ranks, times a + b log₂ P calls: the levels, and the iterations, grow like that.
import { total, trafficOf, type Kind, type Load, type Traffic } from './counting.js';

export interface Sample<T> {
  readonly ranks: number;
  readonly value: T;
}

export interface Network {
  /** Microseconds for a message, the calls into MPI included. */
  readonly latency: number;
  /** Gigabytes a second, for each rank. */
  readonly bandwidth: number;
}

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The least-squares line a + b log₂ P at these ranks. A falling one is levelled at its highest sample. */
export function extrapolate(samples: readonly Sample<number>[], ranks: number): number {
  const x = samples.map((sample) => Math.log2(sample.ranks));
  const y = samples.map(({ value }) => value);
  const centred = x.map((each) => each - mean(x));
  const slope = mean(centred.map((each, k) => each * y[k])) / mean(centred.map((each) => each * each));
  return slope > 0 ? mean(y) + slope * (Math.log2(ranks) - mean(x)) : Math.max(...y);
}

function growth(kind: Kind, measure: keyof Load, ranks: number): number {
  if (kind === 'neighbours') return 1;
  return kind === 'gathering' && measure === 'bytes' ? ranks - 1 : Math.ceil(Math.log2(ranks));
}

export function trafficAt(samples: readonly Sample<Traffic>[], ranks: number): Traffic {
  return trafficOf((kind, measure) => {
    const calls = samples.map((sample) => ({
      ranks: sample.ranks,
      value: sample.value[kind][measure] / growth(kind, measure, sample.ranks),
    }));
    return extrapolate(calls, ranks) * growth(kind, measure, ranks);
  });
}

/** Messages go one after another, and no work hides them. */
export function secondsFor(traffic: Traffic, { latency, bandwidth }: Network): number {
  return 1e-6 * latency * total(traffic, 'messages') + total(traffic, 'bytes') / (1e9 * bandwidth);
}
