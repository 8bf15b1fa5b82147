import { cpus } from 'node:os';

type Row = readonly (string | number)[];

export const machine = (): string => `${cpus()[0].model}, Node ${process.version}`;

export const gigabytes = (bytes?: number): string => (bytes === undefined ? '' : (bytes / 1e9).toFixed(2));

/** Prints the head of a Markdown table, and returns what prints a row. */
export function table(title: string, headings: Row): (cells: Row) => void {
  const row = (cells: Row): void => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n${title}: ${machine()}\n`);
  row(headings);
  row(headings.map(() => '---'));
  return row;
}
