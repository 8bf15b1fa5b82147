// The paper has figures and no tables, so these values come from an independent implementation.

/** Spectral radii of I − B A on two strips. */
export const RADII = [
  { method: 'ORAS', overlap: 1, radii: { classical: 0.7008, TO0: 0.5925, TO2: 0.4764, OO0: 0.3051, OO2: 0.1258 } },
  { method: 'OMS', overlap: 1, radii: { classical: 0.4912, TO0: 0.3511, TO2: 0.2269, OO0: 0.0931, OO2: 0.0158 } },
  { method: 'OMS', overlap: 0, radii: { classical: 0.6229, TO0: 0.9539, TO2: 0.828, OO0: 0.4414, OO2: 0.0689 } },
] as const;

/** Table 4.1 on those strips. */
export const PARAMETERS = [
  { overlap: 1, choice: 'OO0', values: { p: 5.463 } },
  { overlap: 1, choice: 'OO2', values: { p: 3.3829, q: 0.07019 } },
  { overlap: 0, choice: 'OO0', values: { p: 17.6274 } },
  { overlap: 0, choice: 'OO2', values: { p: 5.3905, q: 0.01735 } },
] as const;

/** GMRES counts on 8 spectral elements (Figure 4.4), with the paper's exponents of their growth. */
export const DEGREES = [4, 8, 12, 16, 20];
export const BY_DEGREE = [
  { choice: 'classical', counts: [23, 40, 56, 73, 86], exponent: 1 },
  { choice: 'OO0', counts: [25, 35, 42, 47, 53], exponent: 1 / 2 },
  { choice: 'OO2', counts: [20, 22, 24, 26, 27], exponent: 1 / 4 },
] as const;

/** GMRES counts at degree 5 (Figure 4.5), with η = 1 or scaled as a time step would scale it. */
export const ELEMENTS = [8, 32, 128, 512];
export const BY_ELEMENTS = [
  { choice: 'classical', scaled: false, counts: [27, 41, 71, 130] },
  { choice: 'OO2', scaled: false, counts: [21, 29, 49, 90] },
  { choice: 'classical', scaled: true, counts: [23, 26, 27, 27] },
  { choice: 'OO2', scaled: true, counts: [17, 19, 20, 20] },
] as const;
