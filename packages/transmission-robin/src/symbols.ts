import type { InterfaceSide } from '@schwarzkit/core';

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
