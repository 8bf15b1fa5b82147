import { jsonSchemaOf } from '@schwarzkit/cases';
import { isInputError, optionsFor } from '@schwarzkit/core';
import { inspect } from 'node:util';
import type { Subject } from '../subject.js';
import { signFaults } from './signs.js';

function accepts({ plugin }: Subject, options: object): boolean {
  try {
    optionsFor(plugin, options);
    return true;
  } catch (error) {
    if (isInputError(error) && error.code === 'invalid-option') return false;
    throw error;
  }
}

/** The options that are numbers: by their values, or by what the schema says of itself. */
function numbersOf({ plugin, options }: Subject): Set<string> {
  const values = Object.entries(Object(optionsFor(plugin, options)) as object);
  const described = Object.entries(jsonSchemaOf(plugin.options)?.properties ?? {});
  return new Set([
    ...values.filter(([, value]) => typeof value === 'number').map(([name]) => name),
    ...described.filter(([, { type }]) => type === 'number' || type === 'integer').map(([name]) => name),
  ]);
}

/** A misspelt key or a value that is no number must be refused, and so must a negative one that spoils the signs. */
export function* optionFaults(subject: Subject): Generator<string> {
  const { options, invalid } = subject;
  const numbers = [...numbersOf(subject)];
  const nonsense = [{ noSuchOption: 1 }, ...numbers.flatMap((name) => [{ [name]: 'many' }, { [name]: NaN }])];
  for (const change of [...nonsense, ...invalid]) {
    if (accepts(subject, { ...options, ...change })) yield `Its schema accepts ${inspect(change)}.`;
  }
  const hasWrongSigns = (given: Subject['options']): boolean => !signFaults({ ...subject, options: given }).next().done;
  if (hasWrongSigns(options)) return;
  for (const name of numbers) {
    const negative = { ...options, [name]: -1000 };
    if (accepts(subject, negative) && hasWrongSigns(negative)) {
      yield `Its schema accepts a negative ${name}, which gives Λ the wrong sign.`;
    }
  }
}
