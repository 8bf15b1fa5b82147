/** A YAML mapping, or a JSON object. */
export type Mapping = Record<string, unknown>;

/** The keys that lead to a value. */
export type Path = readonly (string | number)[];

/** Whether a value is a mapping, and not a list or a scalar. */
export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Joins dotted keys, skipping those that are empty. */
export function joinKeys(...keys: (string | number | undefined)[]): string {
  return keys.filter((key) => key !== undefined && key !== '').join('.');
}

/** The value that `path` leads to, through own properties only. */
export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(
    (value: unknown, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as Mapping)[key] : undefined,
    root,
  );
}

/** The entries of the mapping at `key` that no fault lies at or under. */
export function soundEntries<T>(
  key: string,
  given: Readonly<Record<string, T>>,
  faults: readonly { readonly key?: string }[],
): Record<string, T> {
  const isAtFault = (name: string): boolean => faults.some((fault) => `${fault.key}.`.startsWith(`${key}.${name}.`));
  return Object.fromEntries(Object.entries(given).filter(([name]) => !isAtFault(name)));
}

/** A value as a message quotes it. */
export function show(value: unknown): string {
  if (value === null || value === undefined) return 'empty';
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? typeof value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}
