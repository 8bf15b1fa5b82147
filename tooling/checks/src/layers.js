// Checks that packages import only in the direction of the architecture. Run it from the repository's root.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import typescript from 'typescript';
import { violations } from './violations.js';

function importsIn(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true })
    .filter((path) => /\.[jt]s$/.test(path))
    .flatMap((path) => {
      const file = `${folder}/${path.replaceAll('\\', '/')}`;
      const { importedFiles } = typescript.preProcessFile(readFileSync(file, 'utf8'));
      return importedFiles.map(({ fileName }) => ({ file, specifier: fileName }));
    });
}

const packages = ['packages', 'apps', 'tooling']
  .flatMap((group) => readdirSync(group).map((name) => `${group}/${name}`))
  .filter((folder) => existsSync(`${folder}/package.json`))
  .map((folder) => ({
    folder,
    manifest: JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')),
    imports: [...importsIn(`${folder}/src`), ...importsIn(`${folder}/test`)],
  }));

const faults = violations(packages);
console.log(
  faults.length > 0 ? faults.join('\n') : `The imports of ${packages.length} packages follow the architecture.`,
);
process.exitCode = faults.length > 0 ? 1 : 0;
