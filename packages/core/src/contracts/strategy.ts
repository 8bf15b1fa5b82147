import type { Plugin } from '../plugins/plugin.js';
import type { InterfaceSide, Transmission } from './transmission.js';

/** Chooses values for the parameters that a transmission condition leaves free on one side. */
export type ParameterStrategy = (transmission: Transmission, side: InterfaceSide) => Readonly<Record<string, number>>;

export interface StrategyPlugin<Options = unknown, Input = unknown> extends Plugin<'strategy', Options, Input> {
  create(options: Options): ParameterStrategy;
}

export function defineStrategy<Options, Input>(
  plugin: Omit<StrategyPlugin<Options, Input>, 'kind'>,
): StrategyPlugin<Options, Input> {
  return { ...plugin, kind: 'strategy' };
}
