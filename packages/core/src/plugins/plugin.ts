import type { StandardSchemaV1 } from '@standard-schema/spec';
import { InputError } from '../diagnostics/errors.js';

/** The version of the plugin contracts that this package defines. */
export const CONTRACT = 1;

/** A Standard Schema, from zod or any other library that implements it. */
export type Schema<Output = unknown, Input = unknown> = StandardSchemaV1<Input, Output>;

/** What plugins of every kind share. Each kind's contract adds the factory, `create`. */
export interface Plugin<Kind extends string = string, Options = unknown, Input = unknown> {
  readonly kind: Kind;
  readonly name: string;
  readonly contract: number;
  /** One line, for `schwarz plugins`. */
  readonly description?: string;
  readonly options: Schema<Options, Input>;
}

/** Checks `value` against `schema`, and returns it with its defaults. Every fault is reported, under its key. */
export function validate<Output>(schema: Schema<Output>, value: unknown, owner: string): Output {
  const result = schema['~standard'].validate(value);
  if (result instanceof Promise) {
    throw new InputError('plugin-invalid', {
      message: `The schema of ${owner} is asynchronous.`,
      hint: 'Numerics are synchronous: remove its asynchronous refinements.',
    });
  }
  if (!result.issues) return result.value;
  throw new InputError(
    'invalid-option',
    result.issues.map(({ message, path = [] }) => ({
      key: path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.') || undefined,
      message: `${message.replace(/\.$/, '')} (${owner}).`,
    })),
  );
}

/** A plugin's options, checked and with their defaults. */
export function optionsFor<Options>(plugin: Plugin<string, Options>, given: unknown = {}): Options {
  return validate(plugin.options, given, `${plugin.kind} "${plugin.name}"`);
}
