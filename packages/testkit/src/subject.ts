import { defaultRegistry, pluginsIn } from '@schwarzkit/cases';
import { createRegistry, InputError, type Registry, type TransmissionPlugin } from '@schwarzkit/core';

const SETTINGS = ['oras', 'contact', 'overlap', 'waveform'] as const;

/** A use of a condition: as an ORAS preconditioner, between domains that touch or overlap, or over time windows. */
export type Setting = (typeof SETTINGS)[number];

type Options = Readonly<Record<string, unknown>>;

/** Which condition of a module to test, and how. */
export interface SuiteOptions {
  /** The plugin's name, if the module has several conditions. */
  readonly name?: string;
  /** Sound options, for problems of unit size. Default: none, so that the free parameters are tuned. */
  readonly options?: Options;
  /** Options that the plugin must refuse, beside the unknown keys and the non-numbers that are always tried. */
  readonly invalid?: readonly Options[];
  /** Where it must work. Default: wherever its kind of condition can. */
  readonly settings?: readonly Setting[];
}

/** The condition under test. */
export interface Subject extends Required<Omit<SuiteOptions, 'name'>> {
  readonly module: string;
  readonly plugin: TransmissionPlugin;
  /** The built-in plugins, with this one added or in place of its namesake. */
  readonly registry: Registry;
}

function settingsOf({ needs = [], responseRule }: { needs?: readonly string[]; responseRule?: unknown }): Setting[] {
  if (needs.includes('blocks')) return ['oras'];
  if (responseRule) return ['contact', 'overlap'];
  return needs.includes('complex') ? ['oras', 'contact', 'overlap'] : [...SETTINGS];
}

/** Imports the condition, as every worker does too. */
export async function loadSubject(module: string, given: SuiteOptions): Promise<Subject> {
  const exported = createRegistry(pluginsIn((await import(module)) as object, module));
  const names = exported.all('transmission').map(({ name }) => name);
  if (given.name === undefined && names.length !== 1) {
    throw new InputError('plugin-unknown', {
      key: 'name',
      message: `"${module}" exports ${names.length} transmission conditions.`,
      hint: names.length > 0 ? `Name the one to test: ${names.join(', ')}.` : undefined,
    });
  }
  const plugin = exported.get('transmission', given.name ?? names[0]);
  const others = defaultRegistry().plugins.filter(({ kind, name }) => kind !== plugin.kind || name !== plugin.name);
  const { options = {}, invalid = [], settings = settingsOf(plugin) } = given;
  if (settings.length === 0 || settings.some((setting) => !SETTINGS.includes(setting))) {
    const message = `The settings are ${JSON.stringify(settings)}.`;
    throw new InputError('invalid-option', { message, hint: `Give one or more of ${SETTINGS.join(', ')}.` });
  }
  return { module, plugin, registry: createRegistry([...others, plugin]), options, invalid, settings };
}
