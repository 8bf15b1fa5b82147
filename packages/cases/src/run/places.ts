import { InputError, isInputError } from '@schwarzkit/core';
import type { Case, Domain } from '../case/case.js';
import { joinKeys } from '../document/values.js';

/** Whether a key is one that a model gives, and so lies directly under its domain. */
export function isDomainKey(key = ''): boolean {
  return /^(physics|boundaries|initial|exact|mesh|discretization)\b|^$/.test(key);
}

/**
 * Runs a step that evaluates coefficients, and completes the keys of its input errors. Coefficients name themselves
 * within the domain; other keys belong to the step's own section.
 */
export function underDomain<T>({ name, solver }: Domain, section: 'solver' | 'discretization', work: () => T): T {
  const domain = joinKeys('domains', name);
  const own = section === 'solver' ? solver.key : joinKeys(domain, section);
  return renaming((key) => joinKeys(isDomainKey(key) ? domain : own, key), work);
}

/** Runs a step of the interface engine, which files all of a domain's faults under it, wherever the case has the key. */
export function inCaseKeys<T>({ domains, time }: Case, work: () => T): T {
  const moves = domains.flatMap(({ name, solver }) => [
    [joinKeys('domains', name, 'solver'), solver.key],
    [joinKeys('domains', name, 'time.integrator'), time?.stepping.get(name)?.key ?? 'time.integrator'],
    ...(time?.stepping.get(name)?.ownStep ? [] : [[joinKeys('domains', name, 'time.step'), 'time.step']]),
  ]);
  return renaming((key) => {
    const [from, to] = moves.find(([start]) => `${key}.`.startsWith(`${start}.`)) ?? ['', ''];
    return to + key.slice(from.length);
  }, work);
}

/** Runs `work`, and gives its input errors the keys that `rename` makes of theirs. */
export function renaming<T>(rename: (key: string) => string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    throw new InputError(
      error.code,
      error.faults.map((fault) => ({ ...fault, key: rename(fault.key ?? '') || undefined })),
    );
  }
}
