import { bundle } from '@schwarzkit/config/tsup';

// The supervisor finds the worker's entry point beside its own bundle.
export default { ...bundle(), entry: { index: 'src/index.ts', rank: 'src/rank/main.ts' } };
