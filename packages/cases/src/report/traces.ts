// Plots of what a run sampled: probes and flows over time, and fields along lines.
import type { Block, Curve } from '@schwarzkit/viewer';
import type { DomainResult } from '../run/figures.js';
import type { CaseSummary } from '../run/summary.js';

/** More than this are shared out among plots, so that each has a colour of its own. */
const CURVES = 7;

function plotsOf(title: string, x: string, y: string, curves: readonly Curve[]): Block[] {
  return Array.from({ length: Math.ceil(curves.length / CURVES) }, (_, k) => ({
    plot: { title, x: { label: x }, y: { label: y }, curves: curves.slice(CURVES * k, CURVES * (k + 1)) },
  }));
}

/** Each field's probes, and its flows. A domain's curve passes over the times at which only others took a step. */
export function historyPlots(
  domains: CaseSummary['domains'],
  history: ReadonlyMap<string, readonly number[]>,
): Block[] {
  const times = history.get('time') ?? [];
  const fields = new Set(Object.values(domains).flatMap((own) => Object.keys(own)));
  const names = Object.keys(domains);
  const curvesOf = (field: string, kind: string): Curve[] =>
    names.flatMap((domain) => {
      const prefix = `${domain}.${field}.${kind}.`;
      return [...history].flatMap(([column, values]) => {
        if (!column.startsWith(prefix)) return [];
        const isTaken = (_: number, k: number): boolean => !Number.isNaN(values[k]);
        const name = `${names.length > 1 ? `${domain}: ` : ''}${column.slice(prefix.length)}`;
        return { name, x: times.filter(isTaken), y: values.filter(isTaken) };
      });
    });
  return [...fields].flatMap((field) => [
    ...plotsOf(`Probes of ${field}`, 'time', field, curvesOf(field, 'probes')),
    ...plotsOf(`Flows of ${field}`, 'time', 'flow in', curvesOf(field, 'flows')),
  ]);
}

/** Each field along each line, with its components together. */
export function linePlots(domains: CaseSummary['domains'], lines: ReadonlyMap<string, DomainResult['lines']>): Block[] {
  return [...lines].flatMap(([domain, own]) => {
    const fields = Object.keys(domains[domain]);
    const fieldOf = (column: string): string | undefined =>
      fields.includes(column) ? column : fields.findLast((field) => column.startsWith(`${field}_`));
    return [...own].flatMap(([line, columns]) =>
      fields.flatMap((field) => {
        const curves = Object.entries(columns).flatMap(([name, y]) =>
          fieldOf(name) === field ? { name, x: columns.distance, y } : [],
        );
        return plotsOf(`Along ${line}, in ${domain}`, 'distance', field, curves);
      }),
    );
  });
}
