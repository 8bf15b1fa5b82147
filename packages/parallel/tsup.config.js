import { bundle } from '@schwarzkit/config/tsup';

// `launch` finds the workers' entry point beside its own bundle.
export default {
  ...bundle(),
  entry: { index: 'src/index.ts', node: 'src/node.ts', 'back-end': 'src/node/back-end.ts', rank: 'src/node/rank.ts' },
};
