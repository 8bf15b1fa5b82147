/** A weight, as a share of the simplex, and barycentric coordinates. Each distinct permutation of those is a point. */
export type Orbit = readonly [weight: number, barycentric: readonly number[]];

const s3 = (weight: number): Orbit => [weight, [1 / 3, 1 / 3, 1 / 3]];
const s21 = (weight: number, a: number): Orbit => [weight, [a, a, 1 - 2 * a]];
const s111 = (weight: number, a: number, b: number): Orbit => [weight, [a, b, 1 - a - b]];
const s4 = (weight: number): Orbit => [weight, [1 / 4, 1 / 4, 1 / 4, 1 / 4]];
const s31 = (weight: number, a: number): Orbit => [weight, [a, a, a, 1 - 3 * a]];
const s22 = (weight: number, a: number): Orbit => [weight, [a, a, 1 / 2 - a, 1 / 2 - a]];
const s211 = (weight: number, a: number, b: number): Orbit => [weight, [a, a, b, 1 - 2 * a - b]];

const ROOT_5 = Math.sqrt(5);
const ROOT_15 = Math.sqrt(15);

/** The classical fully symmetric rules with positive weights and interior points, by ascending degree. */
export const SYMMETRIC_RULES: readonly { dimension: number; degree: number; orbits: readonly Orbit[] }[] = [
  { dimension: 2, degree: 1, orbits: [s3(1)] },
  { dimension: 2, degree: 2, orbits: [s21(1 / 3, 1 / 6)] },
  {
    dimension: 2,
    degree: 4,
    orbits: [s21(0.22338158967801147, 0.4459484909159649), s21(0.10995174365532187, 0.09157621350977074)],
  },
  {
    dimension: 2,
    degree: 5,
    orbits: [
      s3(9 / 40),
      s21((155 - ROOT_15) / 1200, (6 - ROOT_15) / 21),
      s21((155 + ROOT_15) / 1200, (6 + ROOT_15) / 21),
    ],
  },
  {
    dimension: 2,
    degree: 6,
    orbits: [
      s21(0.11678627572637937, 0.24928674517091043),
      s21(0.05084490637020682, 0.06308901449150223),
      s111(0.08285107561837357, 0.3103524510337844, 0.053145049844816945),
    ],
  },
  {
    dimension: 2,
    degree: 8,
    orbits: [
      s3(0.14431560767778717),
      s21(0.10321737053471824, 0.1705693077517602),
      s21(0.03245849762319808, 0.05054722831703098),
      s21(0.09509163426728462, 0.4592925882927232),
      s111(0.027230314174434993, 0.2631128296346381, 0.008394777409957605),
    ],
  },
  { dimension: 3, degree: 1, orbits: [s4(1)] },
  { dimension: 3, degree: 2, orbits: [s31(1 / 4, (5 - ROOT_5) / 20)] },
  {
    dimension: 3,
    degree: 3,
    orbits: [s31(0.1362178425370874, 0.3281633025163817), s31(0.1137821574629126, 0.1080472498984286)],
  },
  {
    dimension: 3,
    degree: 5,
    orbits: [
      s31(0.11268792571801585, 0.3108859192633006),
      s31(0.07349304311636196, 0.09273525031089122),
      s22(0.042546020777081466, 0.04550370412564965),
    ],
  },
  {
    dimension: 3,
    degree: 6,
    orbits: [
      s31(0.039922750258167494, 0.21460287125915203),
      s31(0.010077211055320643, 0.04067395853461135),
      s31(0.05535718154365472, 0.3223378901422755),
      s211(27 / 560, (3 - ROOT_5) / 12, (1 + ROOT_5) / 12),
    ],
  },
];
