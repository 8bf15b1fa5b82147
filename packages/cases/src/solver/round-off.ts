// The forces inside a slender body, or the fluxes in a well insulated one, are far larger than its load, so their
// rounding alone can keep the residual above the default tolerance. Such an answer is handed over, but never called
// converged.

/** On a relative residual, where the settings give none. */
export const DEFAULT_TOLERANCE = 1e-8;

/** Above this residual, what rounding leaves is no longer taken for an answer. */
const USABLE = 1e-4;

/** Whether an answer that round-off stopped at this residual will do, given the tolerance that the user set. */
export function willDo(residual: number, tolerance: number | undefined): boolean {
  return tolerance === undefined && residual <= USABLE;
}

/** What round-off left, and how to set the tolerance under `key` so that it is met. */
export function describeRoundOff(residual: number, tolerance = DEFAULT_TOLERANCE, key = 'solver.tolerance'): string {
  const reachable = `1e${Math.ceil(Math.log10(2 * residual))}`;
  const advice = residual < 0.05 ? `Set ${key} to ${reachable} to accept that.` : 'The system is close to singular.';
  return `Round-off allows no relative residual below about ${residual.toExponential(1)} here (wanted ${tolerance}). ${advice}`;
}
