import { caseReport, type Reported, type ResultFile } from '@schwarzkit/cases';
import { reportHtml } from '@schwarzkit/viewer';
import { basename } from 'node:path';

export const REPORT = 'report.html';
/** The name of a failed run's report, where the first is taken by a result's. */
export const FAILED_REPORT = 'report-failed.html';

/** The report of a run of a case file. */
export function reportFile(file: string, run: Omit<Reported, 'title'>): ResultFile {
  return { name: REPORT, bytes: Buffer.from(reportHtml(caseReport({ ...run, title: basename(file) }))) };
}
