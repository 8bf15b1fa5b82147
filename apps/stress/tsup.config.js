import { bundle } from '@schwarzkit/config/tsup';

export default bundle('src/main.ts', 'src/answers-rank.ts');
