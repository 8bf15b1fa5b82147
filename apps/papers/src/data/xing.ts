/** The Robin parameters of Xing's tables. */
export const P_VALUES = [5, 10, 15, 20, 25, 30, 35, 40, 45, 50];

export type Solver = 'fixed point' | 'GMRES' | 'BiCGStab';

/** Iterations in the first step, for each of `P_VALUES`. */
export interface Counts {
  readonly plain: Readonly<Record<Solver, readonly number[]>>;
  readonly preconditioned?: Readonly<Record<Solver, readonly number[]>>;
}

const always = (count: number): number[] => P_VALUES.map(() => count);

/** V = −x², by the number of subdomains. */
export const TABLE_2: Readonly<Record<number, Counts>> = {
  2: { plain: { 'fixed point': [159, 83, 58, 45, 39, 35, 33, 32, 31, 32], GMRES: always(3), BiCGStab: always(3) } },
  256: {
    plain: {
      'fixed point': [185, 96, 67, 52, 44, 40, 37, 36, 35, 35],
      GMRES: [15, 15, 14, 14, 13, 13, 13, 13, 13, 13],
      BiCGStab: [9, 9, 8, 8, 8, 8, 8, 7, 7, 7],
    },
  },
};

/** V = 5 t x. */
export const TABLES_3_AND_4: Readonly<Record<number, Counts>> = {
  2: {
    plain: { 'fixed point': [158, 82, 58, 45, 39, 35, 33, 32, 31, 32], GMRES: always(3), BiCGStab: always(3) },
    preconditioned: { 'fixed point': always(3), GMRES: always(3), BiCGStab: always(2) },
  },
  256: {
    plain: {
      'fixed point': [184, 95, 66, 52, 44, 40, 37, 36, 35, 35],
      GMRES: [14, 12, 13, 12, 12, 12, 12, 12, 12, 12],
      BiCGStab: [8, 8, 7, 7, 7, 7, 7, 7, 7, 7],
    },
    preconditioned: {
      'fixed point': [4, 4, 4, 4, 4, 3, 4, 4, 4, 4],
      GMRES: [4, 4, 3, 4, 4, 4, 4, 4, 4, 4],
      BiCGStab: [3, 3, 3, 3, 3, 3, 3, 3, 3, 2],
    },
  },
};

/** V = x² / 10 − |u|², by the plain fixed point. */
export const TABLE_7: Readonly<Record<number, readonly number[]>> = {
  2: [147, 79, 55, 44, 38, 34, 32, 31, 30, 31],
  256: [170, 90, 63, 50, 43, 39, 36, 35, 34, 34],
};
