import type {
  Condition,
  FormCondition,
  FreeParameter,
  InterfaceSide,
  Transmission,
  TransmissionPlugin,
} from '../contracts/transmission.js';
import { InputError, isInputError } from '../diagnostics/errors.js';
import type { BilinearForm } from '../layouts/form.js';
import { blame, pluginFailure } from './blame.js';
import { optionsFor, type Plugin } from './plugin.js';

/** Throws what the plugin threw. A failure of its own goes under the key that names a condition in a case. */
function fail(plugin: Plugin, error: unknown): never {
  const blamed = blame(plugin, error);
  if (!isInputError(blamed) || blamed.code !== 'plugin-failed') throw blamed;
  const faults = blamed.faults.map((fault) => ({ ...fault, key: 'transmission' }));
  throw new InputError(blamed.code, faults, { cause: blamed.cause });
}

function asking<T>(plugin: Plugin, question: () => T): T {
  try {
    return question();
  } catch (error) {
    return fail(plugin, error);
  }
}

/** The condition, with a form and a symbol that name their plugin if they fail. Whatever calls them no longer knows it. */
function vouchedFor(plugin: Plugin, condition: Condition, tuned?: FormCondition['parameters']): Condition {
  const { form, symbol, parameters = tuned, dirichlet } = Object(condition) as FormCondition & { dirichlet?: true };
  if (dirichlet) return { dirichlet };
  if (typeof form !== 'function' && (typeof form?.re !== 'function' || typeof form.im !== 'function')) {
    throw pluginFailure(plugin, 'returned neither a form nor { dirichlet: true }');
  }
  const finite =
    (part: BilinearForm): BilinearForm =>
    (u, v, at) => {
      try {
        const value = part(u, v, at);
        if (Number.isFinite(value)) return value;
        throw pluginFailure(plugin, `has a form that gave ${value}`);
      } catch (error) {
        return fail(plugin, error);
      }
    };
  return {
    form: typeof form === 'function' ? finite(form) : { re: finite(form.re), im: finite(form.im) },
    symbol:
      symbol &&
      ((k, omega) => {
        try {
          return symbol(k, omega);
        } catch (error) {
          return fail(plugin, error);
        }
      }),
    lowersRim: (condition as FormCondition).lowersRim,
    parameters,
  };
}

/** Checks `given` against the plugin's schema, and binds the two. Whatever the plugin throws from then on names it. */
export function configureTransmission<Options, Input>(
  plugin: TransmissionPlugin<Options, Input>,
  given?: NoInfer<Input>,
): Transmission {
  const options = optionsFor(plugin, given);
  const fixed = Object(given) as Record<string, unknown>;
  const free = (side: InterfaceSide): [string, FreeParameter][] =>
    Object.entries(plugin.free?.(options, side) ?? {}).filter(
      (entry): entry is [string, FreeParameter] => entry[1] !== undefined && fixed[entry[0]] === undefined,
    );
  const untuned = (side: InterfaceSide): Record<string, number> =>
    Object.fromEntries(free(side).map(([name, { min, max }]) => [name, Math.sqrt(min * max)]));
  const blockRule = asking(plugin, () => plugin.blockRule?.(options));
  const responseRule = asking(plugin, () => plugin.responseRule?.(options));
  return {
    name: plugin.name,
    needs: plugin.needs ?? [],
    free: (side) => asking(plugin, () => Object.fromEntries(free(side))),
    condition: (side, tuned = {}) =>
      asking(plugin, () => {
        const values = Object.keys(tuned).length > 0 ? tuned : untuned(side);
        return vouchedFor(plugin, plugin.create({ ...options, ...values }, side), values);
      }),
    blockRule: blockRule && {
      layers: blockRule.layers,
      exteriorRatio: blockRule.exteriorRatio,
      condition: (blocks) => asking(plugin, () => blockRule.condition(blocks)),
    },
    responseRule: responseRule && {
      linearization: responseRule.linearization,
      condition: (response, side) => asking(plugin, () => responseRule.condition(response, side)),
    },
  };
}
