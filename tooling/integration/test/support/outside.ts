import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inRepository = (path) => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));

/** Gives a folder what a plugin imports. Its `core` is a copy, so it is not the one that the toolkit runs on. */
export function installInto(folder) {
  const place = (name) => join(folder, 'node_modules', name);
  for (const part of ['package.json', 'dist']) {
    cpSync(inRepository(`packages/core/${part}`), place(`@schwarzkit/core/${part}`), { recursive: true });
  }
  const links = {
    leven: 'packages/core/node_modules/leven',
    zod: 'packages/core/node_modules/zod',
    '@schwarzkit/physics': 'packages/physics',
    '@schwarzkit/testkit': 'packages/testkit',
    '@schwarzkit/time-integrators': 'packages/time-integrators',
  };
  for (const [name, path] of Object.entries(links)) {
    mkdirSync(dirname(place(name)), { recursive: true });
    symlinkSync(realpathSync(inRepository(path)), place(name), 'junction');
  }
}

/** A copy of examples/plugins outside the repository. */
export function examplesOutside() {
  const folder = mkdtempSync(join(tmpdir(), 'schwarz plugins '));
  cpSync(inRepository('examples/plugins'), folder, {
    recursive: true,
    filter: (path) => !path.endsWith('node_modules'),
  });
  installInto(folder);
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}
