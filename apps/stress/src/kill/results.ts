import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The paths below a folder that a run may be changing. */
export function pathsIn(folder: string): string[] {
  for (;;) {
    try {
      return existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort() : [];
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }
}

/** What a run was doing when it was stopped. */
export const STAGES = ['before a checkpoint', 'between files', 'inside a write', 'finishing'] as const;
export type Stage = (typeof STAGES)[number];

export function stageOf(out: string): Stage {
  const paths = pathsIn(out);
  if (paths.some((path) => path.endsWith('summary.json'))) return 'finishing';
  if (paths.some((path) => path.endsWith('.tmp'))) return 'inside a write';
  return paths.some((path) => path.endsWith('manifest.json')) ? 'between files' : 'before a checkpoint';
}

const TIMINGS = /"seconds": \{[^}]*\}|<dt>Took<.*?<\/dd>|<table class="shares">[^]*?<\/table>/g;

/** A finished run's files by name, without its timings. Of a folder it has only the name. */
export function resultIn(out: string): Map<string, string> {
  return new Map(
    readdirSync(out, { withFileTypes: true }).map((entry) => {
      const text = entry.isFile() ? readFileSync(join(out, entry.name), 'latin1') : '';
      return [entry.name, ['summary.json', 'report.html'].includes(entry.name) ? text.replace(TIMINGS, '') : text];
    }),
  );
}

/** The names that are in only one, or differ by any byte. */
export function differences(a: ReadonlyMap<string, string>, b: ReadonlyMap<string, string>): string[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((name) => a.get(name) !== b.get(name));
}
