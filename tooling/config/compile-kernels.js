// Compiles each module in assembly/ to src/kernels/NAME.generated.ts: its bytes and the types of its exports.
// Run it in a package. Given names, it compiles only those.
import asc from 'assemblyscript/asc';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

// The memory is shared only so that growing it leaves existing views valid.
const FLAGS = [
  ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd,threads'],
  ...['--importMemory', '--noExportMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];

async function compile(name) {
  const files = {};
  const { error, stderr } = await asc.main([`assembly/${name}.ts`, ...FLAGS, '--bindings', 'raw', '-o', 'out.wasm'], {
    writeFile: (file, contents) => (files[basename(file)] = contents),
  });
  if (error) throw new Error(`assembly/${name}.ts does not compile:\n${stderr}`);
  // Properties and not methods, since kernels have no `this` and callers take them apart.
  const signatures = [...files['out.d.ts'].matchAll(/export function (\w+)(\(.*\)): (.*);/g)].map(
    ([, kernel, parameters, result]) => `  readonly ${kernel}: ${parameters} => ${result};`,
  );
  const source = [
    `// Generated from assembly/${name}.ts.`,
    `export interface Kernels {\n${signatures.join('\n')}\n}`,
    `export const binary: string = '${Buffer.from(files['out.wasm']).toString('base64')}';\n`,
  ];
  writeFileSync(`src/kernels/${name}.generated.ts`, source.join('\n'));
}

const modules = readdirSync('assembly').flatMap((file) => (file.endsWith('.ts') ? [basename(file, '.ts')] : []));
mkdirSync('src/kernels', { recursive: true });
for (const name of process.argv.length > 2 ? process.argv.slice(2) : modules) await compile(name);
