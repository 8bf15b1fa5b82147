// From the names in the `solver` key to the plugins' products. Errors come under the key at fault.
import {
  configureTransmission,
  InputError,
  isInputError,
  optionsFor,
  suggest,
  within,
  type LocalSolver,
  type ParameterStrategy,
  type PluginKinds,
  type Registry,
  type Transmission,
} from '@schwarzkit/core';
import { checkNested, type CoarseSpace } from '@schwarzkit/schwarz';
import type { ChoosingMethod, SolvingMethod, Subject } from './method.js';
import { nameOf, type PluginSetting } from './settings.js';

function using<Kind extends keyof PluginKinds, T>(
  registry: Registry,
  kind: Kind,
  key: string,
  setting: PluginSetting,
  use: (plugin: PluginKinds[Kind], options: object) => T,
): T {
  const { type, ...options } = typeof setting === 'string' ? { type: setting } : setting;
  return within({ key }, () => use(registry.get(kind, type), options));
}

export function methodFor(registry: Registry, setting: PluginSetting = 'auto'): SolvingMethod | ChoosingMethod {
  return using(registry, 'method', 'method', setting, (plugin, options) => plugin.create(optionsFor(plugin, options)));
}

export function transmissionFor(registry: Registry, setting: PluginSetting): Transmission {
  return using(registry, 'transmission', 'transmission', setting, configureTransmission);
}

export function strategyFor(registry: Registry, setting: PluginSetting): ParameterStrategy {
  return using(registry, 'strategy', 'strategy', setting, (plugin, options) =>
    plugin.create(optionsFor(plugin, options)),
  );
}

export function localSolverFor(registry: Registry, setting: PluginSetting): LocalSolver {
  const solver = using(registry, 'local-solver', 'local', setting, (plugin, options) =>
    plugin.create(optionsFor(plugin, options)),
  );
  return {
    name: solver.name,
    prepare(matrix, context) {
      try {
        return solver.prepare(matrix, context);
      } catch (error) {
        if (!isInputError(error)) throw error;
        // The solver names its own arguments, and its `method` is not the case's.
        const faults = error.faults.map((fault) => ({ ...fault, key: 'local' }));
        throw new InputError(error.code, faults, { cause: error });
      }
    },
  };
}

/** Undefined for `none`, and for `auto`, which the method settles. With a subject, what it lacks is refused. */
export function coarseSpaceFor(registry: Registry, setting: PluginSetting, subject?: Subject): CoarseSpace | undefined {
  const name = nameOf(setting);
  const words = ['auto', 'none'];
  if (words.includes(name)) return undefined;
  const names = registry.all('coarse-space').map((plugin) => plugin.name);
  if (!names.includes(name)) {
    const hint = suggest(name, [...words, ...names]);
    throw new InputError('plugin-unknown', { key: 'coarse', message: `Unknown coarse space "${name}".`, hint });
  }
  return using(registry, 'coarse-space', 'coarse', setting, (plugin, options) => {
    const space = plugin.create(optionsFor(plugin, options));
    const refuse = (lack: string): never => {
      throw new InputError('coarse-mismatch', { message: `"${name}" needs ${lack}.`, hint: 'Leave coarse at auto.' });
    };
    if (subject && plugin.needs?.includes('mesh') && !subject.problem) refuse('a mesh, and this is a bare matrix');
    if (subject && plugin.needs?.includes('nested')) checkNested(subject.problem);
    if (subject && plugin.needs?.includes('definite') && !subject.traits.definite) {
      refuse('a symmetric positive definite system, and this is not one');
    }
    return space;
  });
}
