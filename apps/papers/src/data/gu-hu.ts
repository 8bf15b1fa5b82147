// The paper has no experiments. These values come from an independent implementation, for −Δu + a₀u on the unit square.

export type ElementName = 'Wilson' | 'Carey' | 'Q1' | 'P1';

/** The element, subdomains along a side, H/h, the largest eigenvalue of M S, and CG steps to 1e-8. Here a₀ = 1. */
export const SPECTRA: readonly (readonly [ElementName, number, number, number, number])[] = [
  ['Wilson', 2, 4, 1.59866, 4],
  ['Wilson', 2, 8, 2.17708, 4],
  ['Wilson', 2, 16, 2.92428, 5],
  ['Wilson', 2, 32, 3.83463, 5],
  ['Wilson', 4, 4, 47.3707, 15],
  ['Wilson', 4, 8, 65.2197, 18],
  ['Wilson', 4, 16, 83.2791, 19],
  ['Wilson', 4, 32, 101.505, 20],
  ['Wilson', 3, 4, 22.3267, 10],
  ['Wilson', 8, 4, 255.124, 40],
  ['Wilson', 16, 4, 1085.54, 103],
  ['Q1', 4, 4, 47.3405, 15],
  ['Q1', 4, 8, 65.2093, 18],
  ['Carey', 4, 4, 52.4635, 16],
  ['Carey', 4, 8, 70.5987, 18],
  ['Carey', 4, 16, 88.7877, 21],
  ['P1', 4, 8, 70.5861, 19],
];

/** Cells along a side, and the ends of the spectrum for two halves with the coefficients 1 and 10. */
export const HALVES = [
  [8, 2.9461, 3.0226],
  [64, 2.9468, 3.025],
] as const;

/** a₀ and the largest eigenvalue, for Wilson's element on 4 × 4 subdomains with H/h = 4. */
export const REACTIONS = [
  [100, 1.432],
  [1, 47.3707],
  [0.01, 4636.1],
] as const;

/** The element, cells along a side, and the errors in L2 and in the broken H1 seminorm for u = sin πx sin πy. */
export const ERRORS: readonly (readonly [ElementName, number, number, number])[] = [
  ['Wilson', 8, 1.8532e-2, 0.25057],
  ['Wilson', 16, 4.6816e-3, 0.12575],
  ['Wilson', 32, 1.1735e-3, 0.062937],
  ['Carey', 8, 1.3672e-2, 0.52904],
  ['Carey', 16, 3.4117e-3, 0.26645],
  ['Carey', 32, 8.5266e-4, 0.13347],
];
