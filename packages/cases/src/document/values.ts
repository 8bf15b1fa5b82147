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

/** A value as a message quotes it. */
export function show(value: unknown): string {
  if (value === null || value === undefined) return 'empty';
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? typeof value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}
