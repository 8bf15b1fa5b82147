/** Table 5.1, by degree. The scan has lost one α, which is taken to be 17. `radius` is independent, at α_min. */
export const TABLE_5_1 = [
  { alphaMin: 17.818, radius: 0.7277, alphas: [10, 15, 17.818, 20, 25, 30], sweeps: [57, 40, 36, 39, 40, 58] },
  { alphaMin: 25.198, radius: 0.7914, alphas: [17, 22, 25.198, 27, 32], sweeps: [63, 51, 49, 52, 61] },
  { alphaMin: 30.861, radius: 0.8627, alphas: [23, 28, 30.861, 33, 35, 40], sweeps: [88, 74, 68, 66, 68, 77] },
] as const;

/** The segment length that gives the first α_min. */
export const SHORTEST_SEGMENT = 0.032626;

/** Independent, by degree: relative H1 errors on four boxes of 24, 32, 40 and 56 cells a side, with α = 10. */
export const FOUR_BOX_ERRORS = [5.585e-2, 1.085e-3, 1.469e-5] as const;
