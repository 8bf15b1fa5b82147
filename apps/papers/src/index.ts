import type { Paper } from './paper.js';
import { axelssonGustafsson } from './papers/axelsson-gustafsson-coarse-fine.js';
import { ganderKwok } from './papers/gander-kwok-cross-points.js';
import { ganderLoiselSzyld } from './papers/gander-loisel-szyld-algebraic-optimal.js';
import { guHu } from './papers/gu-hu-trace-averaging.js';
import { holstVandewalle } from './papers/holst-vandewalle-symmetrize.js';
import { stCyrGanderThomas } from './papers/stcyr-gander-thomas-oras.js';

export type { Check, Difference, Origin } from './ledger.js';
export { reproduce, type Effort, type Paper, type Reproduction } from './paper.js';

/** Every paper that can be reproduced. */
export const papers: readonly Paper[] = [
  stCyrGanderThomas,
  ganderKwok,
  ganderLoiselSzyld,
  axelssonGustafsson,
  holstVandewalle,
  guHu,
];
