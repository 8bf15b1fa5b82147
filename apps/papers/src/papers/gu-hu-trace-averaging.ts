import type { Paper } from '../paper.js';

export const guHu: Paper = { name: 'gu-hu-trace-averaging', citation: '', run: () => undefined };
