import { bundle } from '@schwarzkit/config/tsup';

export default bundle('src/index.ts');
