// What a step's error is measured against. A field's largest value would not do: 300 K would hide a change of 1 K.
import type { LocalError } from '../participants/participant.js';
import type { Coupling } from './coupling.js';

/** By quantity: its largest size so far, and a value that it began with. `errorOf` fills in those that are missing. */
interface Scales {
  readonly peaks: Record<string, number>;
  readonly origins: Record<string, number>;
}

/** A quantity counts as no smaller than this share of its largest so far. */
const FLOOR = 1e-3;
/** An error of this share of the offset may be the noise of the solves, which no step removes. */
const NOISE = 1e-8;

/** The spread of a quantity's values and its origin, where that is less than its largest value. */
function sizeOf(estimates: readonly LocalError[], tolerance: number, origins: Scales['origins']): number {
  const largest = Math.max(...estimates.map(({ size }) => size));
  const ranges = estimates.map(({ size, range = [-size, size] }) => range);
  const [low, high] = [Math.min(...ranges.map(([end]) => end)), Math.max(...ranges.map(([, end]) => end))];
  if (!(low <= high)) return largest;
  const origin = (origins[estimates[0].quantity] ??= Math.min(Math.max(0, low), high));
  const spread = Math.max(high, origin) - Math.min(low, origin);
  return Math.min(largest, Math.max(spread, (NOISE / tolerance) * largest));
}

/** Collective: the worst relative error of the window last solved. Domains with one quantity share its size. */
export function errorOf(
  coupling: Coupling,
  tolerance: number,
  { peaks, origins }: Scales,
): { error: number; sizes: Map<string, number> } {
  const own = coupling.owned().flatMap((one) => one.localError?.() ?? []);
  const estimates: LocalError[] = coupling.communicator.allGather(own).flat();
  const sizes = new Map<string, number>();
  for (const quantity of new Set(estimates.map((one) => one.quantity))) {
    const size = sizeOf(
      estimates.filter((one) => one.quantity === quantity),
      tolerance,
      origins,
    );
    sizes.set(quantity, size);
    // From rest, even a rejected try tells how large the solution is going to be.
    peaks[quantity] ||= size;
  }
  const relative = ({ quantity, error }: LocalError): number =>
    error === 0 ? 0 : error / Math.max(sizes.get(quantity) ?? 0, FLOOR * peaks[quantity]);
  return { error: Math.max(0, ...estimates.map(relative)), sizes };
}
