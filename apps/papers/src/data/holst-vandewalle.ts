import type { KrylovName } from '@schwarzkit/schwarz';

/** A method, the iterations that independent code takes on the stand-in problem, and those published for the paper's. */
export type Count = readonly [method: string, independent: number, published: number];

/** From Tables 1 to 4, with Galerkin coarse matrices unless the method says otherwise. */
export const COUNTS: readonly (readonly [KrylovName, readonly Count[]])[] = [
  [
    'none',
    [
      ['MG (f,0)', 52, 65],
      ['MG (f,b)', 36, 55],
      ['MG (f,f)', 33, 40],
      ['MG (fb,fb)', 22, 34],
      ['MG (ff,bb)', 22, 28],
      ['MG (ff,ff)', 20, 24],
      ['DD exact forw', 57, 40],
      ['DD exact forw/back', 51, 38],
      ['DD exact forw/forw', 29, 20],
    ],
  ],
  [
    'cg',
    [
      ['MG (f,b)', 13, 16],
      ['MG (fb,fb)', 10, 12],
      ['MG (ff,bb)', 10, 11],
      ['DD exact forw/back', 14, 13],
      ['DD symmetric forw/back', 21, 24],
      ['DD adjointed forw/back', 22, 21],
      ['additive MG fb', 31, 34],
      ['additive MG ffbb', 26, 27],
      ['additive MG fbfb', 26, 28],
      ['additive MG fb, rediscretized', 43, 54],
      ['additive MG ffbb, rediscretized', 39, 47],
      ['additive MG fbfb, rediscretized', 39, 48],
      ['additive DD exact', 33, 34],
      ['additive DD symmetric', 52, 57],
    ],
  ],
  [
    'bicgstab',
    [
      ['MG (f,0)', 14, 14],
      ['MG (f,f)', 9, 9],
      ['MG (ff,ff)', 7, 6],
      ['DD exact forw', 9, 9],
      ['DD exact forw/back', 8, 9],
      ['DD exact forw/forw', 6, 6],
    ],
  ],
];
