import { bundle, standalone } from '@schwarzkit/config/tsup';

export default [
  { ...bundle('src/index.ts', 'src/cli.ts', 'src/worker.ts', 'src/papers-worker.ts'), clean: ['!standalone/**'] },
  standalone('src/worker.ts'),
];
