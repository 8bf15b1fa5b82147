import { type Case, readCase } from '@schwarzkit/cases';
import { type Communicator, InputError, type Limits, type Registry, within } from '@schwarzkit/core';
import { sniffFormat } from '@schwarzkit/io';
import { collectively, singleRank } from '@schwarzkit/parallel';
import { dirname, isAbsolute, join, parse } from 'node:path';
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

/** Reads a case and the files that it names. `modules` has the URL of every plugin module loaded. With `together` it is collective, and meshes come in pieces. */
export async function readCaseFile(
  file: string,
  { set, plugins, limits }: CaseFileOptions = {},
  together?: { readonly communicator: Communicator; readonly verify: boolean },
): Promise<{ case: Case; registry: Registry; modules: readonly string[] }> {
  const { communicator = singleRank() } = together ?? {};
  const bytes = communicator.broadcast(
    collectively(communicator, () => (communicator.rank === 0 ? new Uint8Array(readInput(file)) : undefined)),
  );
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
    ...together,
    registry: await modules.registry(plugins, ['.', folder]),
    readFile: (path) => readInput(isAbsolute(path) ? path : join(folder, path)),
    importModule: (specifier) => modules.import(specifier, [folder, '.']),
  });
  const sources = [...new Set(modules.urls)].map((url) => new Uint8Array(readInput(fileURLToPath(url))));
  return { ...read, case: { ...read.case, plugins: sources }, modules: modules.urls };
}

/** Where a case's results go, unless the user says. */
export function resultsOf(file: string): string {
  return join('results', parse(file).name.replace(/^\.+/, '') || 'case');
}
