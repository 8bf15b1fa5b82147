import type { CaseSummary, FieldSummary, InterfaceSummary, SolveSummary } from '@schwarzkit/cases';
import type { Choice, FieldValue } from '@schwarzkit/core';
import type { Timed } from '../jobs.js';
import { columns, counted, figure, whole } from './format.js';

function chosenRows(choices: readonly Choice[]): string[][] {
  return choices.map(({ what, value, why }, i) => [
    i === 0 ? 'chosen' : '',
    `${what}: ${typeof value === 'number' ? figure(value, Number.isInteger(value) ? 15 : 4) : value}`,
    why,
  ]);
}

function listed(label: string, values: Readonly<Record<string, FieldValue | undefined>>): string[][] {
  return Object.entries(values).map(([key, value], i) => [i === 0 ? label : '', key, figure(value)]);
}

function timeRows({ reached, windows, rejected, steps }: NonNullable<CaseSummary['time']>): string[][] {
  const counts = Object.entries(steps);
  const single = counts.every(([, count]) => count === windows);
  const taken = `to ${figure(reached)} in ${counted(windows, single ? 'step' : 'window')}`;
  return [
    ['time', rejected > 0 ? `${taken}, and ${whole(rejected)} rejected` : taken],
    ...(single ? [] : [['steps', counts.map(([name, count]) => `${whole(count)} in ${name}`).join(', ')]]),
  ];
}

/** What was solved, what was chosen and why, and how it converged. */
export function describeSolve(title: string, summary: SolveSummary & Pick<CaseSummary, 'time'>): string[] {
  const { unknowns, subdomains, method, choices, iterations, residual, verify, linearSolves, time } = summary;
  const parts = subdomains > 1 ? ` in ${counted(subdomains, 'subdomain')}` : '';
  const steps = iterations > 0 ? `in ${counted(iterations, 'iteration')}, ` : '';
  const rows = [['method', method], ...chosenRows(choices), ...(time ? timeRows(time) : [])];
  if (linearSolves)
    rows.push([
      'work',
      `${counted(linearSolves.count, 'linear solve')} and ${counted(linearSolves.matrices, 'set-up')}`,
    ]);
  const reached = `a relative residual of ${figure(residual, 2)}`;
  rows.push(
    summary.reason === 'stopped'
      ? ['stopped', `as asked, with no tolerance tested; the last solve left ${reached}`]
      : summary.reason === 'round-off'
        ? [
            'not converged',
            `round-off stopped it ${steps && `after ${counted(iterations, 'iteration')}, `}at ${reached}`,
          ]
        : method === 'direct' && linearSolves
          ? ['solved', `by factors, to ${reached}`]
          : ['converged', `${steps}to ${reached}`],
  );
  if (verify?.distance === null) rows.push(['not verified', verify.why]);
  else if (verify)
    rows.push(['verified', `${figure(verify.distance, 2)} from the direct solution, relative to its norm`]);
  return [`${title}: ${counted(unknowns, 'unknown')}${parts}`, ...columns(rows)];
}

/** An interface's contact and parameters, and what crossed it if it was solved. */
export function describeInterface(name: string, given: InterfaceSummary): string[] {
  const { between, type, law, measure, matching, coverage = {}, flows = {}, balance, choices } = given;
  const shares = given.sharesVolume ? 'the volume of' : 'its facets on';
  const covered = Object.entries(coverage).map(
    ([domain, share]) => `${figure(100 * share, 4)}% of ${shares} ${domain}`,
  );
  const rates = Object.entries({ predicted: given.predictedContraction, observed: given.observedContraction })
    .filter(([, rate]) => rate !== undefined)
    .map(([kind, rate]) => `${figure(rate, 2)} ${kind}`);
  const meshes = matching === undefined ? '' : `, on meshes that ${matching ? 'match' : 'do not match'}`;
  const rows = [
    ...(measure === undefined ? [] : [['measure', `${figure(measure)}${meshes}`]]),
    ...(given.overlap === undefined ? [] : [['overlap', `${figure(given.overlap)} wide`]]),
    ...(covered.length > 0 ? [['covers', covered.join(', ')]] : []),
    ...chosenRows(choices),
    ...(rates.length > 0 ? [['contraction', rates.join(', ')]] : []),
    ...listed('flows into', flows),
    ...(balance === undefined ? [] : [['imbalance', `${figure(balance, 2)} of all that crosses`]]),
  ];
  return [`Interface ${name}: ${type} of ${between.join(' and ')}, under ${law}`, ...columns(rows)];
}

/** One field's range and norms, its probes and its flows. */
export function describeField(name: string, field: FieldSummary): string[] {
  const { min, max, integral, l2Norm, l2Error, h1Error, probes, flows = {}, peak } = field;
  const rows = [
    ['range', `${figure(min)} to ${figure(max)}${typeof integral === 'number' ? '' : ' in modulus'}`],
    ...(peak ? [['peak', `${figure(peak.value)} at time ${figure(peak.time)}`]] : []),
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
