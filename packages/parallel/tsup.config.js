import { bundle } from '@schwarzkit/config/tsup';

export default bundle('src/index.ts', 'src/node.ts');
