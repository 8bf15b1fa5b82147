/** A growing oscillation is called one after this many steps, and this much growth. */
const [STEPS, GROWTH] = [8, 100];

/**
 * Watches for the way in which too few sweeps make a scheme unstable: every step reverses the one before, and exceeds
 * it. That would take hundreds of steps to overflow. The function returned tells whether it is under way.
 */
export function oscillationWatch(): (time: number, change: Float64Array, predicted: Float64Array) => boolean {
  let [latest, steps, first, last] = [-Infinity, 0, 0, 0];
  return (time, change, predicted) => {
    if (time === latest) return false;
    let [size, agreement] = [0, 0];
    for (let i = 0; i < change.length; i++) {
      size = Math.max(size, Math.abs(change[i]));
      agreement += change[i] * predicted[i];
    }
    if (time > latest && agreement < 0 && size > last) steps++;
    else [steps, first] = [0, size];
    [latest, last] = [time, size];
    return steps >= STEPS && size > GROWTH * first;
  };
}
