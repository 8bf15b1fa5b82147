import { bundle, standalone } from '@schwarzkit/config/tsup';

export default [
  {
    ...bundle('src/index.ts', 'src/cli.ts', 'src/worker.ts', 'src/papers-worker.ts'),
    clean: ['!standalone/**'],
    loader: { '.yaml': 'text' },
    external: ['@schwarzkit/mpi'],
  },
  standalone('src/worker.ts'),
];
