/** A fixed sequence of numbers in [−1, 1), by Marsaglia's xorshift. */
export function noise(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}
