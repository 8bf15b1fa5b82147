import type { Paper } from '../paper.js';

export const holstVandewalle: Paper = { name: 'holst-vandewalle-symmetrize', citation: '', run: () => undefined };
