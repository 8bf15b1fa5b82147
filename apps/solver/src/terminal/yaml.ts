/** A value as YAML on one line. Unlike JSON it keeps infinities, and leaves plain words bare. */
export function yamlOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(yamlOf).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).map(([key, inner]) => `${yamlOf(key)}: ${yamlOf(inner)}`);
    return `{ ${entries.join(', ')} }`;
  }
  if (typeof value === 'number') return String(value).replace('Infinity', '.inf').replace('NaN', '.nan');
  const isWord = typeof value === 'string' && /^(?!(true|false|null)$)[a-z][\w./-]*$/i.test(value);
  return isWord ? value : JSON.stringify(value);
}
