import { basename } from 'node:path';
import { resultsOf } from '../files/case-file.js';
import { runCaseFile } from '../run-case-file.js';
import { counted, paragraphs } from '../terminal/format.js';
import { describeField, describeInterface, describeSolve, describeTime } from '../terminal/solve-text.js';
import type { Action } from './command.js';

/** `schwarz run`: solves a case and writes its results. */
export const action: Action = async (
  file,
  { plugin: plugins, set, limit: limits, workers, ranks, verify, resume, interrupt, signal, out: given },
  onProgress,
) => {
  const out = given ?? resultsOf(file);
  const summary = await runCaseFile(file, {
    plugins,
    set,
    limits,
    workers,
    ranks,
    verify,
    resume,
    interrupt,
    signal,
    out,
    onProgress,
  });
  const { solves, interfaces = {}, time, files } = summary;
  const choices = summary.choices.filter(({ what }) => !what.startsWith('domains.'));
  const together = solves && (summary.interfaces ?? time ?? summary.verify ?? choices.at(0));
  const overall = together
    ? describeSolve(`Solved ${Object.keys(solves).join(', ')}`, { ...summary, choices, subdomains: 1 })
    : [];
  const joints = Object.entries(interfaces).map(([name, figures]) => describeInterface(name, figures));
  const domains = Object.entries(summary.domains).flatMap(([name, fields]) => [
    describeSolve(`${together ? 'Domain' : 'Solved'} ${name}`, solves?.[name] ?? summary),
    ...Object.entries(fields).map(([field, figures]) => describeField(field, figures)),
  ]);
  const names = files.map((path) => basename(path));
  const many = time !== undefined || names.some((name) => name.endsWith('.pvtu'));
  const pictures = many ? names.filter((name) => name.endsWith('.vtu') || (time && name.endsWith('.pvtu'))) : [];
  const others = names.filter((name) => !pictures.includes(name));
  const written = `Wrote ${[...(many ? [counted(pictures.length, 'VTU file')] : []), ...others].join(', ')} to ${out}`;
  return { json: summary, text: paragraphs(overall, ...joints, ...domains, [describeTime(summary), written]) };
};
