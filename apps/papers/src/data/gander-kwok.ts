// Figures for Gander and Kwok (2012). "Independent" values come from a separate implementation of the paper.

/** Independent spectral radii on 2 × 2 subdomains, for p = 1.65 h^(−power) and p_C = 1.7 / h. */
export const RADII = {
  cells: [16, 32, 64, 128],
  byPower: [
    { power: 0.5, label: '1.65/√h', radii: [0.77056, 0.82332, 0.86803, 0.9034] },
    { power: 0, label: '1.65', radii: [0.93004, 0.96424, 0.98194, 0.99093] },
    { power: 1, label: '1.65/h', radii: [0.84675, 0.92378, 0.962, 0.98103] },
  ],
};

/** Table 5: residuals of GMRES on the cube, by step, with the weights at cross points and without. */
export const TABLE_5 = [
  { perUnit: 8, weighted: { 15: 2.92e-6, 20: 1.98e-7, 25: 1.32e-8 }, plain: { 15: 2.98e-5, 20: 4.43e-6, 25: 5.39e-7 } },
  { perUnit: 16, weighted: { 15: 2.3e-6, 20: 2.36e-7, 25: 2.19e-8 }, plain: { 15: 1.69e-5, 20: 2.84e-6, 25: 5.44e-7 } },
  { perUnit: 32, weighted: { 15: 1.06e-6, 20: 1.69e-7, 25: 2.45e-8 }, plain: { 15: 5.8e-6, 20: 1.18e-6, 25: 3.02e-7 } },
];

/** Section 5.2: diffusivities in m²/s, and the time step in seconds. */
export const DEFROSTING = { chicken: 1.2e-6, water: 1.4e-7, step: 60 };
