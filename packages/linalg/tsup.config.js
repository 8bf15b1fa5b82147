import { bundle } from '@schwarzkit/config/tsup';

// Bundlers drop an unused dependency only with the whole file that imports it. The further entries put ml-matrix, zod
// and the graph package in chunks of their own, so that importing `cg` brings none of them.
export default bundle('src/index.ts', 'src/eigen/index.ts', 'src/local/plugins.ts', 'src/direct/index.ts');
