import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { ENGINES, FOR_NODE, OPEN_TO_ALL, ROWS } from './architecture.js';

const rowOf = (folder) =>
  ROWS.findIndex((row) => (row.endsWith('*') ? folder.startsWith(row.slice(0, -1)) : folder === row));

const packageOf = (specifier) =>
  specifier
    .split('/')
    .slice(0, specifier.startsWith('@') ? 2 : 1)
    .join('/');

function* ofManifest({ folder, manifest }, byName) {
  if (folder !== OPEN_TO_ALL && rowOf(folder) < 0) yield `${folder} has no row in the architecture`;
  const { dependencies, devDependencies, peerDependencies, optionalDependencies } = manifest;
  for (const name of Object.keys({
    ...dependencies,
    ...devDependencies,
    ...peerDependencies,
    ...optionalDependencies,
  })) {
    const used = byName.get(name)?.folder;
    if (used === undefined || used === OPEN_TO_ALL) continue;
    if (rowOf(used) >= rowOf(folder)) yield `${folder} depends on ${used}, which is not in a row above it`;
    if (folder.startsWith('packages/transmission-') && ENGINES.includes(used)) {
      yield `${folder} depends on the engine ${used}`;
    }
  }
}

function* ofImport({ folder, manifest }, file, specifier, byName) {
  const isSource = file.startsWith(`${folder}/src/`) && !folder.startsWith('tooling/');
  if (specifier.startsWith('.')) {
    if (!posix.join(posix.dirname(file), specifier).startsWith(`${folder}/`)) yield 'leaves its package';
    return;
  }
  const name = packageOf(specifier);
  if (isSource && !FOR_NODE.test(file) && (isBuiltin(specifier) || specifier === `${name}/node`)) yield 'needs Node';
  if (isBuiltin(specifier)) return;
  const exported = byName.get(name)?.manifest.exports;
  if (exported && !(`.${specifier.slice(name.length)}` in exported)) yield 'is no public entry point';
  const { dependencies, peerDependencies, optionalDependencies } = manifest;
  if (isSource && !(name in { ...dependencies, ...peerDependencies, ...optionalDependencies }))
    yield 'is not a dependency';
}

/** What is wrong with packages given as `{ folder, manifest, imports: [{ file, specifier }] }`. */
export function violations(packages) {
  const byName = new Map(packages.map((one) => [one.manifest.name, one]));
  return packages.flatMap((one) => [
    ...ofManifest(one, byName),
    ...one.imports.flatMap(({ file, specifier }) =>
      [...ofImport(one, file, specifier, byName)].map((fault) => `${file}: "${specifier}" ${fault}`),
    ),
  ]);
}
