import { InputError, isInputError, isSolveError } from '../diagnostics/errors.js';
import type { Plugin } from './plugin.js';

type Named = Pick<Plugin, 'kind' | 'name'>;

/** The error for a plugin that did what it should not. `deed` completes a sentence about it. */
export function pluginFailure({ kind, name }: Named, deed: string, cause?: unknown): InputError {
  const { stack } = Object(cause) as { stack?: unknown };
  const origin = typeof stack === 'string' ? /[^\s(@]*[/\\].*:\d+:\d+/.exec(stack.replace(String(cause), '')) : null;
  return new InputError(
    'plugin-failed',
    { message: `The ${kind} plugin "${name}" ${deed}.`, hint: origin ? `It was thrown at ${origin[0]}.` : undefined },
    { cause },
  );
}

/** What to throw for an error that came out of a plugin. A refusal, a failed solve and a lack of memory stay as they are. */
export function blame(plugin: Named, error: unknown): unknown {
  const lacksMemory = error instanceof RangeError && /allocation failed|could not allocate/i.test(error.message);
  if (isInputError(error) || isSolveError(error) || lacksMemory) return error;
  return pluginFailure(plugin, `threw "${String(error)}"`, error);
}
