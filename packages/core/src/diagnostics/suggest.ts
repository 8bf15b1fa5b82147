import leven from 'leven';

const MOST_LISTED = 20;

/** A hint for an unknown name: the nearest valid one, if any is near, and the list of valid ones. */
export function suggest(name: string, valid: Iterable<string>): string {
  const names = [...new Set(valid)];
  if (names.length === 0) return 'There are none to choose from.';
  const distances = names.map((other) => leven(name.toLowerCase(), other.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b));
  const near = least <= Math.max(1, Math.ceil(name.length / 3));
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  const list = `Valid: ${names.slice(0, MOST_LISTED).join(', ')}${more}.`;
  return near ? `Did you mean "${names[distances.indexOf(least)]}"? ${list}` : list;
}
