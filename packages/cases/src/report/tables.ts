import type { Choice, FieldValue } from '@schwarzkit/core';
import type { Block, Table } from '@schwarzkit/viewer';
import type { CaseSummary } from '../run/summary.js';

type Cell = Table['rows'][number][number];

const tableOf = (table: Table): Block[] => (table.rows.length > 0 ? [{ table }] : []);
const rough = (value?: number): Cell => (value === undefined ? undefined : Number(value.toPrecision(2)));

function cellOf(value: FieldValue | undefined): Cell {
  if (!Array.isArray(value)) return value;
  return `(${value.map((part) => Number(part.toPrecision(5))).join(', ')})`.replaceAll('-', '−');
}

/** The figures of each field, and its probes and flows, at the last time. */
export function fieldTables(domains: CaseSummary['domains']): Block[] {
  const several = Object.keys(domains).length > 1;
  const fields = Object.entries(domains).flatMap(([domain, own]) =>
    Object.entries(own).map(([field, figures]) => ({ where: [several ? domain : undefined, field], ...figures })),
  );
  const listed = (kind: 'probes' | 'flows'): Cell[][] =>
    fields.flatMap((one) =>
      Object.entries(one[kind] ?? {}).map(([name, value]) => [...one.where, name, cellOf(value)]),
    );
  const rows = fields.map(({ where, min, max, peak, integral, l2Norm, l2Error, h1Error }) => [
    ...[...where, min, max, peak?.value, peak?.time],
    ...[cellOf(integral), l2Norm, l2Error, h1Error],
  ]);
  const head = [
    'Domain',
    'Field',
    'Least',
    'Greatest',
    'Peak',
    'At time',
    'Integral',
    'L2 norm',
    'L2 error',
    'H1 error',
  ];
  return [
    ...tableOf({ head, rows }),
    ...tableOf({ caption: 'Probes', head: ['Domain', 'Field', 'Probe', 'Value'], rows: listed('probes') }),
    ...tableOf({ caption: 'Flows', head: ['Domain', 'Field', 'Through', 'Flow in'], rows: listed('flows') }),
  ];
}

/** What crosses each interface, and how quickly its iteration contracts. */
export function interfaceTables(interfaces: NonNullable<CaseSummary['interfaces']>): Block[] {
  const all = Object.entries(interfaces);
  const balances = all.flatMap(([name, { between, flows, balance }]) =>
    flows ? [[name, ...between.flatMap((domain) => [domain, cellOf(flows[domain])]), rough(balance)]] : [],
  );
  const contacts = all.map(([name, one]) => [
    ...[name, one.type, one.law, one.measure, one.overlap],
    one.matching === undefined ? undefined : one.matching ? 'match' : 'differ',
    ...[rough(one.predictedContraction), rough(one.observedContraction)],
  ]);
  const head = ['Interface', 'Type', 'Law', 'Measure', 'Overlap', 'Meshes', 'Predicted rate', 'Observed rate'];
  const note =
    'The imbalance is the size of the sum of the two flows, over that of all that crosses. In a transient run, flows are means over the last window.';
  return [
    ...tableOf({ head, rows: contacts }),
    ...tableOf({
      caption: 'Balance',
      head: ['Interface', 'Into', 'Flow', 'Into', 'Flow', 'Imbalance'],
      rows: balances,
    }),
    ...(balances.length > 0 ? [{ note }] : []),
  ];
}

/** Each choice made on the user's behalf, under the key that overrides it. */
export function choiceTable(choices: readonly Choice[], interfaces: NonNullable<CaseSummary['interfaces']>): Block[] {
  const atInterfaces = Object.entries(interfaces).flatMap(([name, one]) =>
    one.choices.map((choice) => ({ ...choice, what: `${name}: ${choice.what}` })),
  );
  const rows = [...choices, ...atInterfaces].map(({ what, value, why }) => [what, value, why]);
  return tableOf({ head: ['Setting', 'Value', 'Because'], rows });
}
