/** u_t + a u_x = b u_xx − c u on one side. Without a it is Burgers' equation. */
export interface Equation {
  readonly a?: number;
  readonly b: number;
  readonly c: number;
}

export type Equations = readonly [Equation, Equation];

const linear = (a: number, b: number, c: number): Equation => ({ a, b, c });
const burgers = (b: number, c: number): Equation => ({ b, c });

/** Tables 1 and 6, by case. */
export const CASES: Readonly<Record<number, Equations>> = {
  1: [linear(0.01, 0.5, 0), linear(0.01, 0.5, 0)],
  2: [linear(0.5, 0.002, 0), linear(0.25, 0.001, 0)],
  3: [linear(0.25, 0.01, 0.25), linear(-0.25, 0.01, 0.5)],
  4: [burgers(0.5, 0), burgers(0.5, 0)],
  5: [burgers(0.02, 2), burgers(0.02, 3)],
  6: [burgers(0.1, 0.2), burgers(0.2, 0.1)],
  7: [burgers(0.5, 0), burgers(0.51, 0)],
};

/** The coefficients that give the published rows of Tables 4, 5, 9 and 10, where the printed ones do not. */
export const INFERRED: Readonly<Record<number, Equations>> = {
  3: [linear(0.25, 0.01, 0.5), linear(-0.25, 0.02, 0.25)],
  5: [burgers(0.05, 2), burgers(0.05, 3)],
};

/** Cases 1 to 3 of Table 2, with the exchange lagged and not; of Table 3; and of Tables 4 and 5. */
export const RADII = [
  [0.967363, 0.966594],
  [0.267145, 0.197162],
  [0.431927, 0.359324],
];
export const LOADS = ['8/43/102/131', '8/43/111/147', '8/43/115/152'];
export const OPTIMA = [
  { q: 0.691235, alpha: 0.202577, beta: -0.202988 },
  { q: -0.017007, alpha: 5.14615, beta: 10.5666 },
  { q: 0.082962, alpha: 1.74955, beta: -3.38389 },
];
/** Case 3 as it is printed, from an independent code. */
export const CASE_3 = { q: 0.0521534, alpha: 3.38389, beta: -3.37379 };

/** Tables 9 and 10: α at the levels 4, 9 and 14, and q and β at the first of them. */
export const BURGERS: Readonly<Record<number, { alphas: number[]; q: number; beta: number }>> = {
  4: { alphas: [0.19074, 0.194634, 0.197387], q: 0.689514, beta: -0.217642 },
  5: { alphas: [0.609587, 0.637715, 0.666389], q: 0.295124, beta: -0.099418 },
  6: { alphas: [0.758689], q: 0.457115, beta: -0.429258 },
  7: { alphas: [0.239686], q: 0.702824, beta: -0.147483 },
};

/** Table 7, at the levels 9, 29 and 49: Jacobi's K and ρ by case, and ρ of case 4 in pseudo-time with κ = 1.35. */
export const JACOBI: Readonly<Record<number, { K: number[]; rho: number[] }>> = {
  4: { K: [0.574468, 0.574468, 0.574468], rho: [0.558299, 0.566377, 0.568848] },
  6: { K: [0.350481, 0.350481, 0.350481], rho: [0.340231, 0.342112, 0.343251] },
};
export const PSEUDO_TIME = [0.568429, 0.569622, 0.570135];
