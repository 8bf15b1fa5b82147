/** Tables 1 to 4: fitted slopes as [DG norm, L2 norm]. Table 4 has the penalties 1 and 0. */
export const SLOPES = [
  {
    partition: 'I',
    m: 2,
    smooth: [1.57, 2.08],
    kinked: [1.13, 1.36],
    aligned: [1.57, 2.06],
    elliptic: [
      [1.01, 1.74],
      [1.09, 1.7],
    ],
  },
  {
    partition: 'I',
    m: 4,
    smooth: [1.59, 2.04],
    kinked: [1.13, 1.46],
    aligned: [1.59, 2.04],
    elliptic: [
      [0.93, 1.78],
      [0.99, 1.73],
    ],
  },
  {
    partition: 'II',
    m: 1,
    smooth: [1.56, 2.04],
    kinked: [1.2, 1.22],
    aligned: undefined,
    elliptic: [
      [1.02, 1.85],
      [1.08, 1.89],
    ],
  },
  {
    partition: 'II',
    m: 2,
    smooth: [1.58, 2.04],
    kinked: [1.16, 1.04],
    aligned: [1.58, 1.96],
    elliptic: [
      [0.92, 1.87],
      [0.95, 1.83],
    ],
  },
] as const;

/** Independent: [DG norm, L2 norm] of the error on Partition I with m = 2, and 32 and 48 cells. */
export const ERRORS = { smooth: [3.331e-3, 1.219e-4], elliptic: [6.087e-2, 2.814e-4] } as const;

/** Section 7.5. Independent are u(0.45, 0.55) for each diffusivity; `integral` is exact, with none. */
export const MIXED = {
  diffusivities: [0.1, 0.01, 0],
  integral: 0.5984,
  meshes: [
    { partition: 'I', m: 5, cells: [16, 24], triangles: 20480, probes: [0.488, 0.155, 0.007] },
    { partition: 'II', m: 2, cells: [40, 24, 16], triangles: 32768, probes: [0.487, 0.156, 0.007] },
  ],
} as const;
