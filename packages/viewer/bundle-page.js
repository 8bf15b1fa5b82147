// Bundles the script that a report carries, as a string for the package to import.
import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';

const { outputFiles } = await build({
  entryPoints: ['src/report/page.ts'],
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  write: false,
});
writeFileSync(
  'src/report/page.generated.ts',
  `export const PAGE_SCRIPT: string = ${JSON.stringify(outputFiles[0].text)};\n`,
);
