import type { Paper } from './paper.js';
import { axelssonGustafsson } from './papers/axelsson-gustafsson-coarse-fine.js';
import { discacciatiVanzan } from './papers/discacciati-vanzan-stokes-darcy.js';
import { dongTangLiu } from './papers/dong-tang-liu-coupled-swr.js';
import { ganderKwok } from './papers/gander-kwok-cross-points.js';
import { ganderLoiselSzyld } from './papers/gander-loisel-szyld-algebraic-optimal.js';
import { ganderLunowaRohde } from './papers/gander-lunowa-rohde-nonlinear-swr.js';
import { guHu } from './papers/gu-hu-trace-averaging.js';
import { holstVandewalle } from './papers/holst-vandewalle-symmetrize.js';
import { japhetMadayNataf } from './papers/japhet-maday-nataf-nicem.js';
import { leTallecTidriri } from './papers/letallec-tidriri-full-overlap.js';
import { maSun } from './papers/ma-sun-explicit-implicit.js';
import { qaddouri } from './papers/qaddouri-yin-yang-shallow-water.js';
import { stCyrGanderThomas } from './papers/stcyr-gander-thomas-oras.js';
import { toselli } from './papers/toselli-nonmatching-hp.js';
import { viallonJunctions } from './papers/viallon-multiscale-junctions.js';
import { viallonUpstream } from './papers/viallon-upstream-weighting.js';
import { tai } from './papers/tai-space-decomposition.js';
import { xing } from './papers/xing-schrodinger.js';
import { zhangFuGuo } from './papers/zhang-fu-guo-subspace-correction.js';

export type { Figure } from './figures.js';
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
  tai,
  maSun,
  zhangFuGuo,
  dongTangLiu,
  leTallecTidriri,
  viallonJunctions,
  japhetMadayNataf,
  toselli,
  discacciatiVanzan,
  ganderLunowaRohde,
  viallonUpstream,
  qaddouri,
  xing,
];
