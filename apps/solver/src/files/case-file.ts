import { type Case, readCase } from '@schwarzkit/cases';
import { InputError, type Limits, type Registry, within } from '@schwarzkit/core';
import { sniffFormat } from '@schwarzkit/io';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PluginModules } from './plugin-modules.js';
import { readInput } from './read.js';

/** What to add to a case file, or change in it. */
export interface CaseFileOptions {
  /** Overrides, each `path.to.key=value`. */
  readonly set?: readonly string[];
  /** Paths or package names of plugin modules. */
  readonly plugins?: readonly string[];
  readonly limits?: Limits;
}

/** Reads a case and the files that it names. `modules` has the URL of every plugin module loaded. */
export async function readCaseFile(
  file: string,
  { set, plugins, limits }: CaseFileOptions = {},
): Promise<{ case: Case; registry: Registry; modules: readonly string[] }> {
  const bytes = readInput(file);
  const format = within({ file }, () => sniffFormat(bytes));
  if (format) {
    throw new InputError('case-invalid', {
      file,
      message: `This is a ${format === 'gmsh' ? 'mesh' : 'matrix'}, not a case.`,
      hint: format === 'gmsh' ? 'Name it as the "mesh" of a domain in a case file.' : 'Use "schwarz solve".',
    });
  }
  const folder = dirname(file);
  const modules = new PluginModules();
  const read = await readCase(bytes, {
    file,
    set,
    limits,
    registry: await modules.registry(plugins, ['.', folder]),
    readFile: (path) => readInput(isAbsolute(path) ? path : join(folder, path)),
    importModule: (specifier) => modules.import(specifier, [folder, '.']),
  });
  const sources = [...new Set(modules.urls)].map((url) => new Uint8Array(readInput(fileURLToPath(url))));
  return { ...read, case: { ...read.case, plugins: sources }, modules: modules.urls };
}
