import { defaultRegistry } from '@schwarzkit/cases';
import { InputError } from '@schwarzkit/core';
import { existsSync, readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pluginPackage } from '../files/plugin-package.js';
import { writeTogether, writing } from '../files/write.js';
import type { Action } from './command.js';

/** The condition's name, which is the folder's less any prefix that only says what it is. */
function nameFor(packageName: string): string {
  const name = packageName.replace(/^(schwarzkit-)?(transmission-)?(?=[a-z])/, '');
  const hint = 'Choose another folder: the condition and its package are named after it.';
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name)) {
    const message = `"${packageName}" is not a name like my-condition, of lower-case words joined by hyphens.`;
    throw new InputError('usage', { message, hint });
  }
  if (defaultRegistry().plugins.some((plugin) => plugin.kind === 'transmission' && plugin.name === name)) {
    throw new InputError('plugin-duplicate', { message: `"${name}" is a built-in condition.`, hint });
  }
  return name;
}

/** `schwarz new-plugin`: a package with a working transmission condition, its tests and its build. */
export const action: Action = (folder) => {
  const packageName = basename(resolve(folder));
  const name = nameFor(packageName);
  const held = existsSync(folder) ? writing(folder, () => readdirSync(folder)) : [];
  if (held.some((entry) => entry !== '.git')) {
    throw new InputError('file-unwritable', { message: `"${folder}" is not empty.`, hint: 'Name a new folder.' });
  }
  const files = pluginPackage(name, packageName);
  writeTogether(Object.entries(files).map(([path, bytes]) => ({ path: join(folder, path), bytes })));
  const text = [
    `Wrote the package ${packageName}. Its condition, "${name}", is in ${join(folder, 'src/index.ts')}.`,
    'In that folder, run:',
    '',
    '  npm install',
    '  npm test     # the conformance suite',
    '  npm start    # solves case.yaml with it',
  ].join('\n');
  return Promise.resolve({ json: { folder, name, package: packageName, files: Object.keys(files) }, text });
};
