import { defaultRegistry, pluginsIn } from '@schwarzkit/cases';
import { InputError, type Registry } from '@schwarzkit/core';
import { resolve as resolveImport } from 'import-meta-resolve';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

function isFile(path: string | URL): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A file in `folder`, or else what an import from there would find. */
function findFrom(folder: string, specifier: string): string | undefined {
  if (isFile(resolve(folder, specifier))) return pathToFileURL(resolve(folder, specifier)).href;
  try {
    const url = resolveImport(specifier, pathToFileURL(resolve(folder, 'case')).href);
    return isFile(new URL(url)) ? url : undefined;
  } catch {
    return undefined;
  }
}

/** Imports plugin modules, and remembers where it found them so that every rank can import the same ones. */
export class PluginModules {
  readonly urls: string[] = [];

  /** The exports of a file or a package, looked for from each of `folders` in turn. */
  async import(specifier: string, folders: readonly string[]): Promise<object> {
    const url = folders.map((folder) => findFrom(folder, specifier)).find(Boolean);
    if (url === undefined) {
      const places = [...new Set(folders.map((folder) => `"${resolve(folder)}"`))].join(' or ');
      throw new InputError('plugin-not-found', {
        message: `Cannot find the plugin module "${specifier}" from ${places}.`,
        hint: 'Give the path of a JavaScript file, or the name of a package installed there.',
      });
    }
    try {
      const exports = (await import(url)) as object;
      this.urls.push(url);
      return exports;
    } catch (cause) {
      const message = `The plugin module "${specifier}" failed to load: ${String(cause)}`;
      throw new InputError('plugin-invalid', { message }, { cause });
    }
  }

  /** The built-in plugins, and those of the modules named. */
  async registry(specifiers: readonly string[] = [], folders: readonly string[] = ['.']): Promise<Registry> {
    let registry = defaultRegistry();
    for (const specifier of specifiers) {
      registry = registry.with(...pluginsIn(await this.import(specifier, folders), specifier));
    }
    return registry;
  }
}
