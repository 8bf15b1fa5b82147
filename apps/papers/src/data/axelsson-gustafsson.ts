/** A setting and the outer iterations published for it. */
export type Row = readonly [cells: number, strips: number, rho: number, iterations: number];

const byRho = (cells: number, strips: number, rhos: number[], counts: number[]): Row[] =>
  rhos.map((rho, k) => [cells, strips, rho, counts[k]]);
const FIVE = [1, 2, 5, 10, 100];
const THREE = [1, 10, 100];

/** Tables 1 to 4: one level, method (a). */
export const ONE_LEVEL: readonly Row[] = [
  ...byRho(32, 8, FIVE, [48, 51, 63, 74, 94]),
  ...byRho(64, 8, THREE, [49, 76, 96]),
  ...byRho(128, 8, FIVE, [50, 54, 66, 77, 99]),
  ...byRho(128, 16, THREE, [195, 295, 377]),
  [128, 32, 1, 761],
  ...byRho(256, 8, THREE, [51, 79, 101]),
  ...byRho(256, 16, THREE, [200, 301, 386]),
];

/** Tables 1 to 3: the coarse-fine method (c), with the tighter inner tolerances. */
export const COARSE_FINE: readonly Row[] = [
  ...byRho(32, 8, FIVE, [4, 4, 4, 3, 4]),
  ...byRho(128, 8, FIVE, [4, 4, 4, 4, 4]),
  ...byRho(128, 16, THREE, [4, 4, 4]),
  [128, 32, 1, 4],
  ...byRho(256, 8, THREE, [5, 4, 3]),
  ...byRho(256, 16, THREE, [4, 4, 5]),
];

/** Tables 1 and 2: method (c) with a correction in every second iteration. */
export const EVERY_SECOND: readonly Row[] = [
  ...byRho(32, 8, FIVE, [5, 5, 5, 5, 5]),
  ...byRho(128, 8, FIVE, [7, 7, 7, 7, 5]),
  [128, 16, 1, 5],
  [128, 32, 1, 5],
];

/** Table 8: method (a) from a random start in [0, 0.01]. */
export const RANDOM_START: readonly Row[] = byRho(128, 8, THREE, [33, 39, 40]);

/** Table 1: the coarse-mesh method (b), with the inner tolerance 1e-6. */
export const COARSE_MESH: readonly Row[] = [
  [128, 8, 1, 32],
  [128, 16, 1, 49],
  [128, 32, 1, 30],
];
