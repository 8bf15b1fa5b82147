import type { Choice } from '@schwarzkit/core';
import type { LinkReport } from '../engine/link.js';
import type { PortData } from '../participants/participant.js';
import type { ContactSide } from './contact-side.js';
import type { Pair, Tuning } from './tuning.js';

export function choicesOf({ conditions, sides }: Tuning, transmission: string): Choice[] {
  return conditions.flatMap((condition, s): Choice[] => {
    const domain = sides[s].domains?.own.name ?? '';
    if ('dirichlet' in condition)
      return [{ what: 'transmission.dirichlet', value: domain, why: `as ${transmission} chose` }];
    return Object.entries(condition.parameters ?? {}).map(([name, value]) => ({
      what: `transmission.${name}`,
      value: Number(value.toPrecision(6)),
      why: `as ${transmission} set it for ${domain}`,
    }));
  });
}

export function flowsOf(sides: Pair<ContactSide>, data: readonly PortData[]): LinkReport {
  const { columns } = sides[0];
  const inflows = sides.map((side, s) => side.inflows(data[s]));
  const totals = inflows.map((inflow) =>
    Array.from({ length: columns }, (_, c) =>
      inflow.reduce((sum, value, k) => (k % columns === c ? sum + value : sum), 0),
    ),
  );
  const crossing = inflows.reduce((sum, inflow) => inflow.reduce((a, value) => a + Math.abs(value) / 2, sum), 0);
  return {
    flows: Object.fromEntries(sides.map(({ participant }, s) => [participant.name, totals[s]])),
    balance: Math.hypot(...totals[0].map((total, c) => total + totals[1][c])) / (crossing || 1),
    crossing,
    diffusive: !sides.some(({ port }) => port.outflow),
  };
}
