import type { DiscretizationPlugin } from '../contracts/discretization.js';
import type { LawPlugin } from '../contracts/law.js';
import type { LocalSolverPlugin } from '../contracts/local-solver.js';
import type { PhysicsPlugin } from '../contracts/physics.js';
import type { StrategyPlugin } from '../contracts/strategy.js';
import type { TransmissionPlugin } from '../contracts/transmission.js';
import { InputError } from '../diagnostics/errors.js';
import { suggest } from '../diagnostics/suggest.js';
import { guarded } from './guard.js';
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
  /** A registry with these plugins as well, from outside: whatever they throw becomes an InputError that names them. */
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
  const { name, contract } = Object(plugin) as { name?: unknown; contract?: unknown };
  // This comes first, since a plugin of another contract may have another shape.
  if (typeof contract === 'number' && contract !== CONTRACT) {
    throw new InputError('plugin-contract', {
      message: `The plugin "${String(name)}" follows contract ${contract}, not ${CONTRACT}.`,
      hint: contract > CONTRACT ? 'Update Schwarzkit.' : 'Update the plugin.',
    });
  }
  if (!isPlugin(plugin)) {
    throw new InputError('plugin-invalid', {
      message: `${typeof name === 'string' ? `"${name}"` : 'This value'} is not a plugin.`,
      hint: 'A plugin has kind, name, contract, options (a Standard Schema) and create.',
    });
  }
  if (earlier.some((other) => other.kind === plugin.kind && other.name === name)) {
    throw new InputError('plugin-duplicate', {
      message: `Two ${plugin.kind} plugins are named "${plugin.name}".`,
      hint: 'Rename one, or load only one.',
    });
  }
}

/** `given` are the plugins as they came, by which one that comes again is known. */
function registryOf(given: ReadonlySet<Plugin>, plugins: readonly Plugin[]): Registry {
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
    with(...more) {
      const added = [...new Set(more)].filter((plugin) => !given.has(plugin) && !plugins.includes(plugin));
      added.forEach((plugin, i) => check(plugin, [...plugins, ...added.slice(0, i)]));
      return registryOf(new Set([...given, ...added]), [...plugins, ...added.map(guarded)]);
    },
  };
}

/** A registry of the host's own plugins, which it hands out as they are. */
export function createRegistry(given: readonly Plugin[] = []): Registry {
  const plugins = [...new Set(given)];
  plugins.forEach((plugin, i) => check(plugin, plugins.slice(0, i)));
  return registryOf(new Set(plugins), plugins);
}
