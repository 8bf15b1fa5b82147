import type { Report, Scene } from '@schwarzkit/viewer';
import type { DomainResult } from '../run/figures.js';
import type { CaseResult } from '../run/run-case.js';
import { type Account, convergenceOf, solvesOf } from './convergence.js';
import { choiceTable, fieldTables, interfaceTables } from './tables.js';
import { historyPlots, linePlots } from './traces.js';

/** What a report shows of a result besides its summary, as plain data. */
export interface Exhibits {
  readonly scene?: Scene;
  readonly history?: ReadonlyMap<string, readonly number[]>;
  /** By domain. */
  readonly lines?: ReadonlyMap<string, DomainResult['lines']>;
}

/** A run, as far as it came. */
export interface Reported extends Exhibits {
  readonly title: string;
  /** A `CaseSummary`, or the report of a `SolveError`. */
  readonly summary?: Account & { readonly workers?: number };
  readonly failure?: { readonly code: string; readonly message: string };
}

export function exhibitsOf({ scene, series, domains }: CaseResult): Exhibits {
  return { scene, history: series?.history, lines: new Map(domains.map(({ name, lines }) => [name, lines])) };
}

const STAGES = { read: 'Reading', assemble: 'Assembly', setup: 'Set-up', solve: 'Solving' };

function factsOf(summary: NonNullable<Reported['summary']>, seconds: number): Report['facts'] {
  const { method, unknowns, subdomains, iterations, residual, verify, time, workers } = summary;
  const rough = (value: number): number => Number(value.toPrecision(2));
  const facts = {
    Method: method,
    Unknowns: unknowns,
    Subdomains: subdomains,
    Iterations: iterations,
    Residual: rough(residual),
    'From the direct solution': verify && (verify.distance === null ? 'not verified' : rough(verify.distance)),
    'Time reached': time?.reached,
    Windows: time?.windows,
    Workers: workers,
    Took: seconds > 0 ? `${Number(seconds.toPrecision(3))} s` : undefined,
  };
  return Object.entries(facts).flatMap(([label, value]) => (value === undefined ? [] : [[label, value] as const]));
}

/** The report of a run, for `reportHtml`. */
export function caseReport({ title, summary, failure, scene, history, lines }: Reported): Report {
  const outcome = failure
    ? { failed: true, label: `Failed: ${failure.code}`, message: failure.message }
    : { failed: false, label: summary?.reason === 'stopped' ? 'Stopped as asked, with no tolerance tested' : 'Solved' };
  if (!summary) return { title, outcome, facts: [], sections: [] };
  const { domains = {}, interfaces = {}, choices } = summary;
  const seconds: Partial<Record<string, number>> = { ...summary.seconds };
  const parts = Object.entries(STAGES).flatMap(([stage, name]) =>
    seconds[stage] === undefined ? [] : { name, value: seconds[stage] },
  );
  const caveat = failure
    ? [{ note: 'These are the last sound fields, or the best iterate. They are not the answer.' }]
    : [];
  return {
    title,
    outcome,
    facts: factsOf(
      summary,
      parts.reduce((sum, { value }) => sum + value, 0),
    ),
    sections: [
      { title: 'Fields', blocks: scene ? [...caveat, { scene }] : [] },
      { title: 'Convergence', blocks: [...convergenceOf(summary), ...solvesOf(summary)] },
      { title: 'Figures', blocks: fieldTables(domains) },
      { title: 'Over time', blocks: history ? historyPlots(domains, history) : [] },
      { title: 'Along lines', blocks: lines ? linePlots(domains, lines) : [] },
      { title: 'Interfaces', blocks: interfaceTables(interfaces) },
      { title: 'Choices', blocks: choiceTable(choices, interfaces) },
      { title: 'Time spent', blocks: parts.length > 0 ? [{ shares: { unit: 's', parts } }] : [] },
    ],
  };
}
