import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

/**
 * Undivided solutions by scikit-fem 12 with the same elements; for the furnace wall the exact one, and for the heated
 * plate one on a mesh twice as fine.
 */
const EXPECTED = JSON.parse(readFileSync(new URL('examples.json', import.meta.url), 'utf8'));

/** Every number under `expected`, with its key and the one in its place under `actual`. */
export function pairs(actual, expected, key = '') {
  if (typeof expected === 'number') return [{ key, actual, expected }];
  return Object.entries(expected).flatMap(([name, value]) => pairs(actual?.[name], value, `${key}.${name}`));
}

/** Values are measured against the field's size, and flows and integrals against their own. */
export function expectFields({ domains }, name, tolerance) {
  for (const [domain, fields] of Object.entries(EXPECTED[name])) {
    for (const [field, figures] of Object.entries(fields)) {
      const found = domains[domain][field];
      for (const { key, actual, expected } of pairs(found, figures, `${domain}.${field}`)) {
        const size = /flows|integral|l2Norm/.test(key) ? Math.abs(expected) : found.max;
        expect(Math.abs(actual - expected) / size, key).toBeLessThan(tolerance);
      }
    }
  }
}

export const total = ({ domains }, error) => Math.hypot(...Object.values(domains).map(({ u }) => u[error]));

export function expectHeatedPlate({ domains }) {
  for (const { key, actual, expected } of pairs(domains, EXPECTED['heated-plate'])) {
    const tolerance = key.includes('flows') ? 0.01 * expected : key.includes('velocity') ? 0.01 * 0.1 : 0.05;
    expect(Math.abs(actual - expected), key).toBeLessThan(tolerance);
  }
}
