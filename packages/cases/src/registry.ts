import { createRegistry, InputError, type Plugin, type Registry } from '@schwarzkit/core';
import { jointPlugins } from '@schwarzkit/coupling';
import { finiteVolumePlugin, lagrangePlugin, nonconformingPlugins, spectralPlugin } from '@schwarzkit/discretization';
import { characteristicsPlugin, conservativeVolumesPlugin, finiteDifferencePlugin } from '@schwarzkit/discretization';
import { interfaceSolverPlugins } from '@schwarzkit/iteration';
import { oversetPhysicsPlugins } from '@schwarzkit/overset';
import { lawPlugins, physicsPlugins } from '@schwarzkit/physics';
import { integratorPlugins } from '@schwarzkit/time-integrators';
import { dirichletNeumannPlugin } from '@schwarzkit/transmission-classical';
import { solverPlugins } from './solver/index.js';

/** Every built-in plugin. Add others with `with`. */
export function defaultRegistry(): Registry {
  return createRegistry([
    ...physicsPlugins,
    ...oversetPhysicsPlugins,
    lagrangePlugin,
    spectralPlugin,
    characteristicsPlugin,
    finiteVolumePlugin,
    conservativeVolumesPlugin,
    finiteDifferencePlugin,
    ...nonconformingPlugins,
    ...solverPlugins,
    dirichletNeumannPlugin,
    ...jointPlugins,
    ...lawPlugins,
    ...interfaceSolverPlugins,
    ...integratorPlugins,
  ]);
}

/** Loose, so that a plugin with a part missing is explained by the registry and not passed over. */
function meantAsPlugin(value: unknown): value is Plugin {
  return typeof value === 'object' && value !== null && 'name' in value && ('kind' in value || 'contract' in value);
}

/** The plugins among a module's exports: default or named, alone or in a list or an object. */
export function pluginsIn(exports: object, specifier: string): Plugin[] {
  const plugins = Object.values(exports)
    .flatMap((value: unknown): unknown[] =>
      typeof value === 'object' && value !== null && !meantAsPlugin(value) ? Object.values(value).flat() : [value],
    )
    .filter(meantAsPlugin);
  if (plugins.length > 0) return [...new Set(plugins)];
  throw new InputError('plugin-missing', {
    message: `"${specifier}" exports no plugin.`,
    hint: 'Export an object with kind, name, contract, options and create, as the default or by name.',
  });
}
