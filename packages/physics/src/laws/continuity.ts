import { CONTRACT, defineLaw, type LawSide } from '@schwarzkit/core';
import { strict } from '../schemas.js';
import { requireAlike } from './alike.js';

const SIDE: LawSide = { trace: 'value', relation: [1, 0, 0, -1] };

/** The field is the same on both sides, and what leaves one enters the other. */
export const continuity = defineLaw({
  name: 'continuity',
  contract: CONTRACT,
  description: 'Perfect contact: the field and its flux are continuous.',
  options: strict({}),
  create(_, sides) {
    requireAlike('continuity', sides);
    return [SIDE, SIDE];
  },
});
