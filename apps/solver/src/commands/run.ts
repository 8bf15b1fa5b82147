import { basename, join, parse } from 'node:path';
import { runCaseFile } from '../run-case-file.js';
import { paragraphs } from '../terminal/format.js';
import { describeField, describeSolve, describeTime } from '../terminal/solve-text.js';
import type { Action } from './command.js';

/** `schwarz run`: solves a case and writes its results. */
export const action: Action = async (file, { plugin: plugins, set, workers, verify, out: given }, onProgress) => {
  const out = given ?? join('results', parse(file).name.replace(/^\.+/, '') || 'case');
  const summary = await runCaseFile(file, { plugins, set, workers, verify, out, onProgress });
  const domains = Object.entries(summary.domains).flatMap(([name, fields]) => [
    describeSolve(`Solved ${name}`, summary.solves?.[name] ?? summary),
    ...Object.entries(fields).map(([field, figures]) => describeField(field, figures)),
  ]);
  const written = `Wrote ${summary.files.map((path) => basename(path)).join(', ')} to ${out}`;
  return { json: summary, text: paragraphs(...domains, [describeTime(summary), written]) };
};
