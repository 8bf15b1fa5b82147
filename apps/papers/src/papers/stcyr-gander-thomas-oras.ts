import type { Paper } from '../paper.js';

export const stCyrGanderThomas: Paper = { name: 'stcyr-gander-thomas-oras', citation: '', run: () => undefined };
