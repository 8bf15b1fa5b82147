import { writeCsv, writePvd, writeVtu, type VtuOptions } from '@schwarzkit/io';
import type { CaseResult } from './run-case.js';

/** A file to write. The name has no folder in it. */
export interface ResultFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Makes file names from users' names: safe on every system, and distinct even where letter case is ignored. */
export function fileNamer(): (stem: string, extension: string, suffix?: string) => string {
  const taken = new Set<string>();
  return (stem, extension, suffix = '') => {
    const safe = [...stem.normalize().replace(/[^\p{L}\p{N} ._+-]|^[. -]|\.(?=\.)/gu, '_')]
      .slice(0, 60)
      .join('')
      .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_');
    let name = `${safe}${suffix}.${extension}`;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${safe}${suffix}-${copy}.${extension}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

/**
 * `DOMAIN.vtu` for each domain, `DOMAIN-LINE.csv` for each line, and `solution.pvd`, which opens all the domains.
 * A domain in pieces has `DOMAIN.pvtu` instead. A transient result adds `history.csv`, and its index lists the earlier pictures too.
 */
export function resultFiles({ domains, series }: CaseResult, options?: VtuOptions): ResultFile[] {
  const nameFor = fileNamer();
  const pictures = domains.flatMap((domain) => {
    if (domain.pieces) return domain.pieces.index ?? [];
    const { mesh, data } = domain.picture();
    return { name: nameFor(domain.name, 'vtu'), bytes: writeVtu(mesh, data, options) };
  });
  const tables = domains.flatMap(({ name, lines }) =>
    [...lines].map(([line, columns]) => ({ name: nameFor(`${name}-${line}`, 'csv'), bytes: writeCsv(columns) })),
  );
  if (series) tables.push({ name: 'history.csv', bytes: writeCsv(series.history) });
  const last = pictures.map(({ name }, part) => ({ file: name, time: series?.time ?? 0, part }));
  const index = writePvd([...(series?.frames ?? []), ...last]);
  return [...pictures, ...tables, { name: 'solution.pvd', bytes: index }];
}
