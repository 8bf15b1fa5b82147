import { bundle, standalone } from '@schwarzkit/config/tsup';

export default [
  {
    ...bundle(),
    entry: {
      main: 'src/main.ts',
      measure: 'src/solvers/measure.ts',
      'read-once': 'src/read-once.ts',
      'peak-memory': 'src/memory/peak.ts',
    },
    clean: ['!standalone/**'],
  },
  {
    ...standalone(),
    entry: {
      rank: 'src/solvers/rank.ts',
      'kernel-rates': 'src/solvers/kernel-rates.ts',
      'scale/rank': 'src/scale/rank.ts',
    },
  },
];
