import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

interface Manifest {
  readonly version: string;
  readonly dependencies: Record<string, string>;
  readonly devDependencies: Record<string, string>;
}

/** This package's folder, from its bundles. */
const HOME = new URL('../', import.meta.url);
const TEMPLATE = new URL('templates/plugin/', HOME);
const PLACEHOLDER = 'my-condition';
const FILES = ['README.md', 'case.yaml', 'tsconfig.json', 'src/index.ts', 'test/condition.test.js'];

const manifestIn = (folder: URL): Manifest =>
  JSON.parse(readFileSync(new URL('package.json', folder), 'utf8')) as Manifest;

/** The versions of the toolkit that go with this command. A checkout's may be on no registry, so they are linked. */
function toolkit(): { peer: string; packages: Record<string, string> } {
  const { version, dependencies, devDependencies } = manifestIn(HOME);
  const [core, testkit] = [dependencies['@schwarzkit/core'], devDependencies['@schwarzkit/testkit']];
  if (!core.startsWith('workspace:')) {
    return {
      peer: core,
      packages: { '@schwarzkit/core': core, '@schwarzkit/testkit': testkit, schwarzkit: `^${version}` },
    };
  }
  const link = (path: string): string => `file:${fileURLToPath(new URL(path, HOME))}`;
  return {
    peer: `^${manifestIn(new URL('../../packages/core/', HOME)).version}`,
    packages: {
      '@schwarzkit/core': link('../../packages/core'),
      '@schwarzkit/testkit': link('../../packages/testkit'),
      schwarzkit: link('../solver'),
    },
  };
}

/** The text of each file of a new package, by path, for a transmission condition of this name. */
export function pluginPackage(name: string, packageName: string): Record<string, string> {
  const { peer, packages } = toolkit();
  const template = manifestIn(TEMPLATE);
  const manifest = {
    ...template,
    name: packageName,
    peerDependencies: { '@schwarzkit/core': peer },
    devDependencies: { ...packages, ...template.devDependencies },
  };
  const filled = (path: string): string =>
    readFileSync(new URL(path, TEMPLATE), 'utf8').replace(
      new RegExp(`${PLACEHOLDER}(-package)?`, 'g'),
      (_, isPackage) => (isPackage ? packageName : name),
    );
  return {
    'package.json': `${JSON.stringify(manifest, null, 2)}\n`,
    // npm would leave this one out of the template when it packs.
    '.gitignore': 'node_modules/\ndist/\nresults/\n',
    ...Object.fromEntries(FILES.map((path) => [path, filled(path)])),
  };
}
