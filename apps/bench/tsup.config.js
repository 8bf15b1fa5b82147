import { bundle, standalone } from '@schwarzkit/config/tsup';

export default [
  { ...bundle('src/main.ts', 'src/measure.ts'), clean: ['!standalone/**'] },
  { ...standalone('src/rank.ts'), entry: ['src/rank.ts', 'src/scale/rank.ts'] },
];
