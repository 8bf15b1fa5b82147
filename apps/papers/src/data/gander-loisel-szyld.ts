/**
 * Section 7.1, on the square in two blocks. `published` are the additive steps quoted in the text, where O0s has only
 * "over 200". The rest come from an independent implementation: the additive rate, the multiplicative steps, and the
 * additive steps on four blocks, where O0s diverges.
 */
export const SQUARE = [
  { name: 'block Jacobi', published: 179, allowance: 4, rate: 0.8922, swept: 89, fourBlocks: 305 },
  { name: 'RAS', published: 59, allowance: 2, rate: 0.705, swept: 30, fourBlocks: 87 },
  { name: 'O0s', published: undefined, allowance: 4, rate: 0.918, swept: 109, fourBlocks: undefined },
  { name: 'O0', published: 22, allowance: 1, rate: 0.372, swept: 11, fourBlocks: 26 },
  { name: 'O2', published: 12, allowance: 1, rate: 0.1651, swept: 7, fourBlocks: 17 },
] as const;

export type MethodName = (typeof SQUARE)[number]['name'] | 'Optimal';

/** Section 7.3, from an independent implementation: 1/h, the scalar of (4.8), and the additive rate. */
export const RECTANGLE = [
  [10, 0.6464, 0.086],
  [20, 0.7199, 0.2552],
  [40, 0.755, 0.4784],
  [80, 0.7719, 0.6789],
] as const;
