import type { Paper } from '../paper.js';

export const axelssonGustafsson: Paper = {
  name: 'axelsson-gustafsson-coarse-fine',
  citation: '',
  run: () => undefined,
};
