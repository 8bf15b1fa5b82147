import type { Paper } from '../paper.js';

export const ganderKwok: Paper = { name: 'gander-kwok-cross-points', citation: '', run: () => undefined };
