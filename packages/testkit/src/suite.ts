import { InputError } from '@schwarzkit/core';
import { formFaults } from './checks/form.js';
import { limitFaults } from './checks/limit.js';
import { optionFaults } from './checks/options.js';
import { signFaults } from './checks/signs.js';
import { symbolFaults } from './checks/symbol.js';
import { workerFaults } from './checks/workers.js';
import { loadSubject, type Subject, type SuiteOptions } from './subject.js';

/** One test, to hand to a test runner. */
export interface Check {
  readonly id: 'options' | 'form' | 'signs' | 'symbol' | 'limit' | 'workers';
  /** What holds if it passes. */
  readonly title: string;
  /** Rejects with an InputError that names the plugin and says what was measured. */
  readonly run: () => Promise<void>;
}

/** Each fault is a sentence. */
type FaultFinder = (subject: Subject) => Iterable<string> | AsyncIterable<string>;

const CHECKS: readonly [Check['id'], string, FaultFinder][] = [
  ['options', 'its options are validated', optionFaults],
  ['form', 'its form is bilinear, and declares what it needs', formFaults],
  ['signs', 'its signs are right for both normals', signFaults],
  ['symbol', 'its symbol agrees with its form', symbolFaults],
  ['limit', 'its limit is the undivided solution', limitFaults],
  ['workers', 'it gives the same iterates on workers', workerFaults],
];

/** One mistake tends to show on every side that is tried. */
const MOST_FAULTS = 4;

/**
 * The checks that every built-in condition passes, for the condition that `module` exports. That is the URL of a
 * JavaScript file, since workers import it too.
 *
 *     for (const { title, run } of transmissionSuite(import.meta.resolve('./mine.js'))) test(title, run);
 */
export function transmissionSuite(module: URL | string, options: SuiteOptions = {}): Check[] {
  if (!URL.canParse(module)) {
    const hint = "Write new URL('./my-condition.js', import.meta.url).";
    throw new InputError('invalid-option', { key: 'module', message: `"${String(module)}" is not a URL.`, hint });
  }
  return CHECKS.map(([id, title, find]) => ({
    id,
    title,
    async run() {
      const subject = await loadSubject(String(module), options);
      const faults = new Set<string>();
      for await (const fault of find(subject)) if (faults.add(fault).size === MOST_FAULTS) break;
      if (faults.size === 0) return;
      throw new InputError(
        'plugin-nonconforming',
        [...faults].map((fault) => ({ message: `"${subject.plugin.name}" fails the check of ${id}. ${fault}` })),
      );
    },
  }));
}
