import type { FreeParameter, InterfaceSide } from '@schwarzkit/core';

/** The size of the other side's symbol on the mode k. */
export function symbolSize({ other }: InterfaceSide, k: number, omega = 0): number {
  const { re, im } = other.symbol(k, omega);
  return Math.hypot(re, im);
}

/** Whether waves travel on the other side: its symbol is then imaginary at normal incidence. */
export const carriesWaves = ({ other }: InterfaceSide): boolean => other.symbol(0).im !== 0;

/**
 * Whether the other side disperses in time, as Schrödinger's equation does. Diffusion turns the symbol by as much one
 * way as the other over the frequencies ±ω, and this turns it towards −i.
 */
export function disperses({ complex, timeStep, frequencies, other }: InterfaceSide): boolean {
  if (!complex || timeStep === undefined) return false;
  const [up, down] = [1, -1].map((sign) => other.symbol(0, sign * (frequencies?.max ?? 0)));
  return up.im + down.im < -1e-9 * Math.hypot(up.re, up.im, down.re, down.im);
}

/** The best weight of the trace lies among the sizes of the other side's symbol over the band, where it may dip. */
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

/** The value for a parameter that no strategy has tuned. */
export const middle = ({ min, max }: FreeParameter): number => Math.sqrt(min * max);
