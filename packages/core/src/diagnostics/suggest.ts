import leven from 'leven';

const MOST_LISTED = 20;
/** Comparing two names costs the product of their lengths, so only this much of each counts. */
const LONGEST = 100;

const head = (name: string): string => name.slice(0, LONGEST).normalize('NFKC').toLowerCase();
const shortened = (name: string): string => (name.length > LONGEST ? `${name.slice(0, LONGEST)}…` : name);

/** A hint for an unknown name: the nearest valid one, if any is near, and the list of valid ones. */
export function suggest(name: string, valid: Iterable<string>): string {
  const names = [...new Set(valid)];
  if (names.length === 0) return 'There are none to choose from.';
  const given = head(name);
  const distances = names.map((other) => leven(given, head(other)));
  const least = distances.reduce((a, b) => Math.min(a, b));
  // Any letter is one edit from any other.
  const near = least <= (given.length > 1 ? Math.ceil(given.length / 3) : 0);
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  const list = `Valid: ${names.slice(0, MOST_LISTED).map(shortened).join(', ')}${more}.`;
  return near ? `Did you mean "${shortened(names[distances.indexOf(least)])}"? ${list}` : list;
}
