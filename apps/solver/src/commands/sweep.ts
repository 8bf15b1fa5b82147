import { plotSvg } from '@schwarzkit/viewer';
import { join } from 'node:path';
import { resultsOf } from '../files/case-file.js';
import { checkFolder, writeTogether } from '../files/write.js';
import { checkWanted } from '../sweep/figures.js';
import { readSwept, type Setting, settingsOf, type Swept } from '../sweep/grid.js';
import { plotOf } from '../sweep/plot.js';
import { type Failed, isSolved, isTunable, type Point, runPoint } from '../sweep/point.js';
import { type Study, studyOf } from '../sweep/study.js';
import { failuresText, ordersText, studyJson, tableCsv, tableText } from '../sweep/tables.js';
import { counted, paragraphs } from '../terminal/format.js';
import type { Action } from './command.js';

const NAMES = ['sweep.csv', 'sweep.svg', 'sweep.json'];

const isRefused = (point: Point): point is Failed => !isSolved(point) && point.failure.exitCode === 2;

function save(study: Study, files: readonly string[]): void {
  const json = `${JSON.stringify({ ...studyJson(study), files }, null, 2)}\n`;
  const contents = [tableCsv(study), plotSvg(plotOf(study), { width: 640, height: 400 }), json];
  writeTogether(files.map((path, k) => ({ path, bytes: contents[k] })));
}

/** `schwarz sweep`: runs a case for each value of some keys. The files are brought up to date after every run. */
export const action: Action = async (file, flags, onProgress) => {
  const { over = [], plot: wanted = [], plugin: plugins, set, limit: limits, workers, ranks, signal } = flags;
  const swept = readSwept(over, limits);
  const out = flags.out ?? `${resultsOf(file)}-sweep`;
  const files = NAMES.map((name) => join(out, name));
  checkFolder(out);

  const tunable = swept.filter(isTunable);
  const settings = settingsOf(swept);
  const untuned = tunable.length > 0 ? settingsOf(swept.map((one) => (isTunable(one) ? { values: [null] } : one))) : [];
  const points: Point[] = [];
  const automatic: Point[] = [];
  let started = 0;
  let kept: string | undefined;

  async function add(to: Point[], setting: Setting, tuned: readonly Swept[]): Promise<void> {
    const run = `run ${++started} of ${settings.length + untuned.length}`;
    const point = await runPoint(file, swept, setting, tuned, {
      ...{ plugins, set, limits, workers, ranks, signal },
      onProgress: (progress) => onProgress({ ...progress, run, kept }),
    });
    // A condition that cannot tune its parameters has no automatic choice.
    if (to === automatic && isRefused(point)) return;
    to.push(point);
    // Until a point is accepted the command itself may be at fault, and an earlier sweep's files stay.
    if (points.every(isRefused)) return;
    if (isSolved(point) && points.find(isSolved) === point) checkWanted(wanted, [point]);
    save(studyOf(swept, points, automatic, wanted), files);
    kept = `The runs before this one are in ${out}.`;
  }

  for (const setting of settings) await add(points, setting, []);
  if (points.every(isRefused)) throw points[0].error;
  for (const setting of untuned) await add(automatic, setting, tunable);

  const study = studyOf(swept, points, automatic, wanted);
  for (const warning of failuresText(study)) onProgress({ stage: 'sweeping', warning });
  const codes = points.flatMap((point) => (isSolved(point) ? [] : point.failure.exitCode));
  const verdict = `${counted(points.length, 'point')}: ${codes.length === 0 ? 'all solved' : `${codes.length} failed`}.`;
  return {
    json: { ...studyJson(study), files },
    text: paragraphs(tableText(study), ordersText(study), [verdict, `Wrote ${NAMES.join(', ')} to ${out}`]),
    exitCode: codes.includes(1) ? 1 : codes.length > 0 ? 3 : 0,
  };
};
