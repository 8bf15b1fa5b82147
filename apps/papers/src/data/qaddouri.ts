/** The conditions of Table 1, and the second-order one that the paper shows only in a figure. */
export const METHODS = ['classical', 'Taylor 0', 'Taylor 2', 'Optimized 0', 'Optimized 2'] as const;
export type MethodName = (typeof METHODS)[number];

/** Table 1: sweeps on N × N nodes a panel, with the overlap π / 50 and with π / N. */
export const TABLE_1: readonly (readonly [nodes: number, Partial<Record<MethodName, readonly [number, number]>>])[] = [
  [50, { classical: [184, 184], 'Taylor 0': [22, 22], 'Taylor 2': [16, 16], 'Optimized 0': [12, 12] }],
  [100, { classical: [184, 284], 'Taylor 0': [22, 27], 'Taylor 2': [16, 19], 'Optimized 0': [12, 16] }],
  [150, { classical: [183, 389], 'Taylor 0': [21, 31], 'Taylor 2': [15, 21], 'Optimized 0': [11, 19] }],
  [200, { classical: [184, 497], 'Taylor 0': [22, 36], 'Taylor 2': [16, 24], 'Optimized 0': [12, 22] }],
];

/** Independent values: the spectral radius of a sweep for N = 100 and the overlap π / 50. */
export const RADII: Readonly<Record<MethodName, number>> = {
  classical: 0.94,
  'Taylor 0': 0.415,
  'Taylor 2': 0.376,
  'Optimized 0': 0.407,
  'Optimized 2': 0.269,
};

/** Independent values: the largest error of the converged classical solution, by N. */
export const ERRORS: ReadonlyMap<number, number> = new Map([
  [50, 4.32e-4],
  [100, 1.08e-4],
]);

/** Independent values: the classical factor of two sweeps on the circle, by overlap. */
export const CIRCLE_FACTORS = [
  [0, 1],
  [0.1, 0.83243],
  [1, 0.16375],
] as const;
