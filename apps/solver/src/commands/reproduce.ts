import { InputError, suggest } from '@schwarzkit/core';
import { papers, type Check, type Difference, type Reproduction } from '@schwarzkit/papers';
import { launch } from '@schwarzkit/parallel/node';
import { plotCsv, plotSvg } from '@schwarzkit/viewer';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { checkFolder, writeTogether } from '../files/write.js';
import type { PapersJob } from '../papers-worker.js';
import { columns, counted, figure, paragraphs } from '../terminal/format.js';
import type { Action } from './command.js';

function describeCheck({ what, expected, origin, computed, relation, tolerance, pass }: Check): string[] {
  const bound = relation === '=' ? '' : `${relation} `;
  const allowance = tolerance > 0 ? ` ± ${figure(tolerance, 2)}` : '';
  return [pass ? 'ok' : 'FAILED', figure(computed), bound + figure(expected) + allowance, origin, what];
}

function describeDifference({ what, published, computed, reason }: Difference): string[] {
  const shown = (value: number | string): string => (typeof value === 'number' ? figure(value) : value);
  const ours = computed === null ? '' : `, ours ${shown(computed)}`;
  return [`  differs: ${what}: published ${shown(published)}${ours}`, `           ${reason}`];
}

function describe({ name, citation, checks, differences }: Reproduction): string[] {
  const table = columns([['', 'ours', 'expected', 'origin', 'check'], ...checks.map(describeCheck)]);
  return [name, citation, ...table, ...differences.flatMap(describeDifference)];
}

function select(name: string | undefined): string[] {
  const names = papers.map((paper) => paper.name);
  if (name === undefined) return names;
  if (names.includes(name)) return [name];
  throw new InputError('paper-unknown', { message: `Unknown paper "${name}".`, hint: suggest(name, names) });
}

/** Writes each figure and its data to a folder for its paper, and returns the paths. */
function draw(results: readonly Reproduction[], out: string): string[] {
  const files = results.flatMap(({ name, figures }) =>
    figures.flatMap((plot) => [
      { path: join(out, name, `${plot.name}.svg`), bytes: plotSvg(plot, { width: 640, height: 400 }) },
      { path: join(out, name, `${plot.name}.csv`), bytes: plotCsv(plot) },
    ]),
  );
  writeTogether(files);
  return files.map(({ path }) => path);
}

/** `schwarz reproduce`: recomputes one paper's results, or every paper's. */
export const action: Action = async (name, { full, out, workers = availableParallelism() }, onProgress) => {
  const job: PapersJob = { names: select(name), effort: full ? 'full' : 'standard' };
  if (out !== undefined) checkFolder(out);
  const byRank = await launch<Reproduction[]>(new URL('./papers-worker.js', import.meta.url), {
    workers: Math.min(workers, job.names.length),
    data: job,
    onMessage: (paper) => onProgress({ stage: `reproducing ${String(paper)}` }),
  });
  const results = byRank.flat().sort((a, b) => job.names.indexOf(a.name) - job.names.indexOf(b.name));
  const checks = results.flatMap((result) => result.checks);
  const failed = checks.filter(({ pass }) => !pass).length;
  const verdict = `${counted(checks.length, 'check')}: ${failed === 0 ? 'all pass' : `${failed} failed`}.`;
  const files = out === undefined ? [] : draw(results, out);
  const drawn = out === undefined ? [] : [`Drew ${counted(files.length / 2, 'figure')} in ${out}`];
  return {
    json: { papers: results.map(({ figures: _, ...result }) => result), files },
    text: paragraphs(...results.map(describe), [verdict, ...drawn]),
    exitCode: failed > 0 ? 3 : 0,
  };
};
