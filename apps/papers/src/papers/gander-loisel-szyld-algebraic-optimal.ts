import type { Paper } from '../paper.js';

export const ganderLoiselSzyld: Paper = {
  name: 'gander-loisel-szyld-algebraic-optimal',
  citation: '',
  run: () => undefined,
};
