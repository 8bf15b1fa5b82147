import { InvalidArgumentError } from 'commander';

/** Reads a flag's value as a whole number. */
export function whole(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}
