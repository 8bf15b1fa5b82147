import { caseJsonSchema, checkCase } from '@schwarzkit/cases';
import { InputError, isInputError, type Limits, suggest } from '@schwarzkit/core';
import { readGmsh } from '@schwarzkit/io';
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { readCaseFile } from '../files/case-file.js';
import { PluginModules } from '../files/plugin-modules.js';
import { readInput } from '../files/read.js';
import { writeTogether } from '../files/write.js';
import { caseForMesh } from '../init/mesh-case.js';
import { TEMPLATES } from '../init/templates.js';
import { describeFailure } from '../terminal/failure.js';
import { paragraphs } from '../terminal/format.js';
import type { Action, Flags } from './command.js';

const SCHEMA = 'case.schema.json';
const isCaseName = (name: string): boolean => /\.ya?ml$/i.test(name);
const forShell = (path: string): string => (/^[\w./-]+$/.test(path) ? path : `"${path}"`);

function refuse(message: string, hint: string): never {
  throw new InputError('usage', { message, hint });
}

function textOf(from: string, out: string, { physics, split, limit: limits }: Flags): string {
  const template = TEMPLATES.get(from);
  if (template !== undefined) {
    if (physics === undefined && !split) return template;
    refuse(
      `--${split ? 'split' : 'physics'} is for a mesh.`,
      `Name a Gmsh file, or a template: ${[...TEMPLATES.keys()].join(', ')}.`,
    );
  }
  if (/^[\w-]+$/.test(from) && !existsSync(from))
    refuse(`There is no template or mesh "${from}".`, suggest(from, TEMPLATES.keys()));
  const mesh = readGmsh(readInput(from), { file: from, limits });
  const file = isAbsolute(from) ? from : relative(dirname(out), from).replaceAll(sep, '/');
  return caseForMesh(mesh, { file, physics, split });
}

/** What `schwarz check` would refuse. */
async function faultIn(file: string, limits?: Limits): Promise<InputError | undefined> {
  try {
    const { case: given, registry } = await readCaseFile(file, { limits });
    checkCase(given, registry);
    return undefined;
  } catch (error) {
    if (isInputError(error)) return error;
    throw error;
  }
}

/** `schwarz init`: writes a case to start from, and its schema for editors. It replaces neither. */
export const action: Action = async (operand: string | undefined, flags, onProgress) => {
  if (flags.set) refuse('--set changes a run, and not the case that init writes.', 'Edit the file afterwards.');
  const namesCase = operand !== undefined && isCaseName(operand) && flags.out === undefined;
  const [from = 'heat', out = 'case.yaml'] = namesCase ? [undefined, operand] : [operand, flags.out];
  if (!isCaseName(out)) refuse(`"${out}" is not the name of a YAML file.`, 'End it in .yaml.');
  if (existsSync(out)) refuse(`"${out}" exists already.`, 'Choose another name with --out.');

  onProgress({ stage: 'reading' });
  const files = [{ path: out, bytes: `# yaml-language-server: $schema=./${SCHEMA}\n${textOf(from, out, flags)}` }];
  const path = join(dirname(out), SCHEMA);
  if (!existsSync(path)) {
    const schema = caseJsonSchema(await new PluginModules().registry(flags.plugin));
    files.push({ path, bytes: `${JSON.stringify(schema)}\n` });
  }
  writeTogether(files);

  onProgress({ stage: 'checking' });
  const fault = await faultIn(out, flags.limit);
  const written = `Wrote ${out}${files.length > 1 ? `, and ${path} for your editor` : ''}.`;
  const next = fault
    ? ['Before it can run, settle this:', describeFailure(fault, { seconds: {} }).text.replace(/^error: /gm, '  ')]
    : [
        `It is ready${TEMPLATES.has(from) ? '' : ', with stand-ins for the values marked EDIT'}:`,
        `  schwarz run ${forShell(out)}`,
      ];
  return {
    json: { files: files.map((file) => file.path), ready: !fault, faults: fault?.faults ?? [] },
    text: paragraphs([written, ...next]),
  };
};
