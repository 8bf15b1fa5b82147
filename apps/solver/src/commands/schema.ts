import { caseJsonSchema } from '@schwarzkit/cases';
import { PluginModules } from '../files/plugin-modules.js';
import { fileWriter } from '../files/write.js';
import type { Action } from './command.js';

/** `schwarz schema`: the JSON Schema of case files, with the plugins that are loaded. */
export const action: Action = async (_operand, { plugin, out }) => {
  const schema = caseJsonSchema(await new PluginModules().registry(plugin));
  const text = JSON.stringify(schema, null, 2);
  if (out === undefined) return { json: schema, text };
  fileWriter(out)([Buffer.from(`${text}\n`)]);
  return { json: { files: [out] }, text: `Wrote ${out}` };
};
