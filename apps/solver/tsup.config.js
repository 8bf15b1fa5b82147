import { bundle, standalone } from '@schwarzkit/config/tsup';

export default [
  {
    ...bundle('src/index.ts', 'src/cli.ts', 'src/worker.ts', 'src/papers-worker.ts'),
    clean: ['!standalone/**'],
    external: ['@schwarzkit/mpi'],
  },
  standalone('src/worker.ts'),
];
