import type { FieldSummary, SolveSummary } from '@schwarzkit/cases';
import type { FieldValue } from '@schwarzkit/core';
import type { Timed } from '../jobs.js';
import { columns, counted, figure } from './format.js';

/** What was solved, what was chosen and why, and how it converged. */
export function describeSolve(title: string, summary: SolveSummary): string[] {
  const { unknowns, subdomains, method, choices, iterations, residual, verify } = summary;
  const parts = subdomains > 1 ? ` in ${counted(subdomains, 'subdomain')}` : '';
  const steps = iterations > 0 ? `in ${counted(iterations, 'iteration')}, ` : '';
  const rows = [
    ['method', method],
    ['converged', `${steps}to a relative residual of ${figure(residual, 2)}`],
    ...(verify ? [['verified', `${figure(verify.distance, 2)} from the direct solution, relative to its norm`]] : []),
  ];
  const chosen = choices.map(({ what, value, why }, i) => [
    i === 0 ? 'chosen' : '',
    `${what}: ${typeof value === 'number' ? figure(value, Number.isInteger(value) ? 15 : 4) : value}`,
    why,
  ]);
  return [`${title}: ${counted(unknowns, 'unknown')}${parts}`, ...columns([rows[0], ...chosen, ...rows.slice(1)])];
}

/** One field's range and norms, its probes and its flows. */
export function describeField(name: string, field: FieldSummary): string[] {
  const { min, max, integral, l2Norm, l2Error, h1Error, probes, flows = {} } = field;
  const listed = (label: string, values: Readonly<Record<string, FieldValue | undefined>>): string[][] =>
    Object.entries(values).map(([key, value], i) => [i === 0 ? label : '', key, figure(value)]);
  const rows = [
    ['range', `${figure(min)} to ${figure(max)}${typeof integral === 'number' ? '' : ' in modulus'}`],
    ['integral', figure(integral)],
    ['L2 norm', figure(l2Norm)],
    ...(l2Error === undefined ? [] : [['error', `${figure(l2Error, 4)} in L2, ${figure(h1Error, 4)} in H1`]]),
    ...listed('probes', probes),
    ...listed('flows in', flows),
  ];
  return [name, ...columns(rows)];
}

/** Where the process's time went. */
export function describeTime({ seconds, workers }: Timed): string {
  const total = process.uptime();
  const other = Object.values(seconds).reduce((left, spent) => left - spent, total);
  const stages = Object.entries({ ...seconds, other }).filter(([, spent]) => spent > 0);
  const parts = stages.map(([stage, spent]) => `${stage} ${spent.toFixed(2)}`).join(', ');
  return `Took ${total.toFixed(2)} s on ${counted(workers, 'worker')} (${parts}).`;
}
