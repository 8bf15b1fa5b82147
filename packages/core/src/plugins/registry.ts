import type { DiscretizationPlugin } from '../contracts/discretization.js';
import type { LawPlugin } from '../contracts/law.js';
import type { LocalSolverPlugin } from '../contracts/local-solver.js';
import type { PhysicsPlugin } from '../contracts/physics.js';
import type { StrategyPlugin } from '../contracts/strategy.js';
import type { TransmissionPlugin } from '../contracts/transmission.js';
import { InputError } from '../diagnostics/errors.js';
import { suggest } from '../diagnostics/suggest.js';
import { CONTRACT, type Plugin } from './plugin.js';

/** The contract of each kind of plugin. An engine adds its own kinds by augmenting this interface. */
export interface PluginKinds {
  transmission: TransmissionPlugin;
  strategy: StrategyPlugin;
  physics: PhysicsPlugin;
  law: LawPlugin;
  discretization: DiscretizationPlugin;
  'local-solver': LocalSolverPlugin;
}

/** Plugins by kind and name. It is a value: there is no global one, and it never changes. */
export interface Registry {
  readonly plugins: readonly Plugin[];
  get<Kind extends keyof PluginKinds>(kind: Kind, name: string): PluginKinds[Kind];
  all<Kind extends keyof PluginKinds>(kind: Kind): PluginKinds[Kind][];
  /** A registry with these plugins as well. */
  with(...plugins: readonly Plugin[]): Registry;
}

/** Whether a value has the shape of a plugin, whichever copy of this package made it. */
export function isPlugin(value: unknown): value is Plugin {
  if (typeof value !== 'object' || value === null) return false;
  const { kind, name, contract, options, create } = value as Record<string, unknown>;
  return (
    typeof kind === 'string' &&
    typeof name === 'string' &&
    typeof contract === 'number' &&
    typeof create === 'function' &&
    '~standard' in Object(options)
  );
}

function check(plugin: unknown, earlier: readonly Plugin[]): void {
  if (!isPlugin(plugin)) {
    const { name } = Object(plugin) as { name?: unknown };
    throw new InputError('plugin-invalid', {
      message: `${typeof name === 'string' ? `"${name}"` : 'This value'} is not a plugin.`,
      hint: 'A plugin has kind, name, contract, options (a Standard Schema) and create.',
    });
  }
  if (plugin.contract !== CONTRACT) {
    throw new InputError('plugin-contract', {
      message: `The ${plugin.kind} plugin "${plugin.name}" follows contract ${plugin.contract}, not ${CONTRACT}.`,
      hint: plugin.contract > CONTRACT ? 'Update Schwarzkit.' : 'Update the plugin.',
    });
  }
  if (earlier.some(({ kind, name }) => kind === plugin.kind && name === plugin.name)) {
    throw new InputError('plugin-duplicate', {
      message: `Two ${plugin.kind} plugins are named "${plugin.name}".`,
      hint: 'Rename one, or load only one.',
    });
  }
}

export function createRegistry(given: readonly Plugin[] = []): Registry {
  const plugins = [...new Set(given)];
  plugins.forEach((plugin, i) => check(plugin, plugins.slice(0, i)));

  const all: Registry['all'] = <Kind extends keyof PluginKinds>(kind: Kind) =>
    plugins.filter((plugin): plugin is PluginKinds[Kind] => plugin.kind === kind);

  return {
    plugins,
    all,
    get(kind, name) {
      const found = all(kind).find((plugin) => plugin.name === name);
      if (found) return found;
      const names = all(kind).map((plugin) => plugin.name);
      throw new InputError('plugin-unknown', { message: `Unknown ${kind} "${name}".`, hint: suggest(name, names) });
    },
    with: (...more) => createRegistry([...plugins, ...more]),
  };
}
