import { bundle } from '@schwarzkit/config/tsup';

// The check on workers finds their program beside its own bundle.
export default bundle('src/index.ts', 'src/rank.ts');
