import { bundle } from '@schwarzkit/config/tsup';

export default bundle('src/index.ts', 'src/cli.ts', 'src/worker.ts', 'src/papers-worker.ts');
