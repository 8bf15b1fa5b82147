import type { FreeParameter, InterfaceSide } from './transmission.js';

/** The size of the other side's symbol on the mode exp(i (k τ + ω t)): the real Λ that suits that mode best. */
export function symbolSize({ other }: InterfaceSide, k: number, omega = 0): number {
  const { re, im } = other.symbol(k, omega);
  return Math.hypot(re, im);
}

/** Where to look for a weight of the trace: among the sizes of the other side's symbol over the band, where it may dip. */
export function traceRange(side: InterfaceSide): FreeParameter {
  const { wavenumbers, frequencies = { min: 0, max: 0 } } = side;
  const sizes = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    symbolSize(
      side,
      wavenumbers.min ** (1 - share) * wavenumbers.max ** share,
      share < 1 ? frequencies.min : frequencies.max,
    ),
  );
  const max = Math.max(...sizes);
  return { min: Math.max(Math.min(...sizes), 1e-6 * max) / 2, max: 2 * max };
}
