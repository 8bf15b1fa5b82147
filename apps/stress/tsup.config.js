import { bundle } from '@schwarzkit/config/tsup';

export default bundle('src/main.ts', 'src/fuzz-child.ts', 'src/answers-rank.ts');
