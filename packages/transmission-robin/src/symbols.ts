import type { FreeParameter, InterfaceSide } from '@schwarzkit/core';

/** The size of the other side's symbol on the mode k. */
export function symbolSize({ other }: InterfaceSide, k: number): number {
  const { re, im } = other.symbol(k);
  return Math.hypot(re, im);
}

/** Whether waves travel on the other side: its symbol is then imaginary at normal incidence. */
export const carriesWaves = ({ other }: InterfaceSide): boolean => other.symbol(0).im !== 0;

/** The best weight of the trace lies between the sizes of the other side's symbol at the two ends of the band. */
export function traceRange(side: InterfaceSide): FreeParameter {
  const sizes = [side.wavenumbers.min, side.wavenumbers.max].map((k) => symbolSize(side, k));
  const max = Math.max(...sizes);
  return { min: Math.max(Math.min(...sizes), 1e-6 * max) / 2, max: 2 * max };
}

/** The value for a parameter that no strategy has tuned. */
export const middle = ({ min, max }: FreeParameter): number => Math.sqrt(min * max);
