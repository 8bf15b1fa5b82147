import { type Choice, optionsFor, type Registry } from '@schwarzkit/core';
import { isMapping, joinKeys, type Mapping } from '../document/values.js';
import * as sections from '../schema/sections.js';
import type { PluginChoice, Stepping, Timing } from './case.js';
import { readPlugin } from './plugin-choice.js';
import type { Reading } from './reading.js';

const DEFAULT_INTEGRATOR: PluginChoice = { type: 'sdirk', options: {} };
const DEFAULT_TOLERANCE = 1e-4;

/** Refuses what only a transient case can use. */
function refuseInSteadyCase(reading: Reading, given: Mapping, domains: ReadonlyMap<string, Mapping>): void {
  const timed = [...domains].filter(([, { time }]) => (time ?? 'steady') !== 'steady');
  const keys = timed.map(([name]) => joinKeys('domains', name, 'time'));
  if (Object.keys(given.output ?? {}).length > 0) keys.push('output');
  for (const key of keys) {
    const hint = 'Add "time: { end, step }" at the top of the case.';
    reading.add('not-transient', { key, message: 'The case is steady, since it has no time.end.', hint });
  }
}

/** The integrator that a domain's physics prefers. A physics that is at fault is reported elsewhere. */
function preferredIntegrator(registry: Registry, { physics }: Mapping): PluginChoice | undefined {
  const type = isMapping(physics) ? physics.type : physics;
  return registry.all('physics').find(({ name }) => name === type)?.prefers?.integrator;
}

/**
 * Reads `time`, `output` and each domain's `time`, and settles what they leave open. Undefined for a steady case.
 * The domains in `selfStepping` have a scheme of their own, and take no integrator. `implied` has the integrators that
 * joints with a step limit ask for.
 */
export function readTiming(
  reading: Reading,
  registry: Registry,
  given: Mapping,
  domains: ReadonlyMap<string, Mapping>,
  selfStepping: ReadonlySet<string>,
  implied: ReadonlyMap<string, string>,
): Timing | undefined {
  if (given.time === undefined || given.time === null) return void refuseInSteadyCase(reading, given, domains);
  const refuse = (key: string, message: string, hint: string): void =>
    reading.add('time-invalid', { key, message, hint });
  const before = reading.list.length;
  const time = reading.section('time', sections.time, given.time);
  const { every, at, checkpointEvery } = reading.section('output', sections.output, given.output ?? {}) ?? {};
  const integratorAt = (key: string, entry: unknown): PluginChoice | undefined =>
    readPlugin(reading, registry, 'integrator', joinKeys(key, 'integrator'), entry);
  const common = integratorAt('time', time?.integrator);
  const controlled = time?.step === 'auto';
  const choices: Choice[] = [];

  const stepping = new Map<string, Stepping>();
  for (const [name, entry] of domains) {
    const key = joinKeys('domains', name, 'time');
    const own = reading.section(key, sections.domainTime, entry.time ?? {});
    if (!own || own === 'steady') continue;
    const chosen = integratorAt(key, own.integrator);
    const step = own.step ?? (time?.step === 'auto' ? undefined : time?.step);
    const type = implied.get(name);
    const preferred = preferredIntegrator(registry, entry);
    const integrator = chosen ?? common ?? (type ? { type, options: {} } : (preferred ?? DEFAULT_INTEGRATOR));
    if (integrator === preferred && choices.every(({ value }) => value !== preferred.type)) {
      choices.push({ what: 'time.integrator', value: preferred.type, why: `it suits the physics of "${name}"` });
    }
    if (type && !chosen && !common && choices.every(({ value }) => value !== type)) {
      choices.push({ what: 'time.integrator', value: type, why: 'the scheme between the subdomains is built on it' });
    }
    stepping.set(name, {
      step,
      ownStep: own.step !== undefined,
      integrator,
      key: joinKeys(chosen ? key : 'time', 'integrator'),
    });
    if (selfStepping.has(name) && (chosen || (common && selfStepping.size === domains.size))) {
      refuse(joinKeys(chosen ? key : 'time', 'integrator'), `"${name}" has a time scheme of its own.`, 'Remove this.');
    }
  }
  if (!time) return undefined;

  const { end } = time;
  const all = [...stepping];
  if (all.some(([name, { integrator }]) => integrator === DEFAULT_INTEGRATOR && !selfStepping.has(name))) {
    const why = 'it is of second order, damps stiff modes and needs one matrix';
    choices.push({ what: 'time.integrator', value: DEFAULT_INTEGRATOR.type, why });
  }
  const stepless = all.filter(([, { step }]) => step === undefined);
  const needs = new Set<'accuracy' | 'stability'>();
  if (controlled) {
    for (const [name, { integrator, key }] of stepless) {
      const plugin = registry.get('integrator', integrator.type);
      const { errorOrder, explicit } = plugin.create(optionsFor(plugin, integrator.options));
      const limited = explicit?.part === 'all' || implied.has(name);
      needs.add(limited ? 'stability' : 'accuracy');
      if (errorOrder !== undefined || limited) continue;
      refuse(
        key,
        `"${plugin.name}" does not estimate its error, which step: auto needs.`,
        'Use sdirk, or give a step.',
      );
    }
    if (stepless.length === 0) {
      refuse(
        'time.step',
        'No domain is left whose step could be chosen.',
        "Give a number, or remove a domain's own time.",
      );
    }
    if (needs.has('stability'))
      choices.push({ what: 'time.step', value: 'auto', why: 'it follows the stability limit' });
    if (needs.has('stability') && !needs.has('accuracy') && time.tolerance !== undefined) {
      refuse('time.tolerance', 'The step of an explicit scheme is chosen for stability alone.', 'Remove this.');
    } else if (needs.has('accuracy') && time.tolerance === undefined) {
      choices.push({ what: 'time.tolerance', value: DEFAULT_TOLERANCE, why: 'step: auto needs one' });
    }
  } else if (time.tolerance !== undefined) {
    refuse('time.tolerance', 'A tolerance steers only a step that is chosen.', 'Set step to auto, or remove it.');
  } else if (time.step === undefined && time.window === undefined && (stepless.length > 0 || all.length === 0)) {
    const who = stepless.map(([name]) => `"${name}"`).join(', ') || 'the case';
    refuse('time.step', `There is no step for ${who}.`, 'Give a number, or auto with a tolerance.');
  }
  at?.forEach((instant, i) => {
    if (instant > end * (1 + 1e-12)) refuse(`output.at.${i}`, `${instant} is after the end, ${end}.`, 'Remove it.');
  });

  const steps = all.flatMap(([, { step }]) => step ?? []);
  const largest = steps.length > 0 ? Math.max(...steps) : time.step;
  const window = time.window ?? (controlled ? undefined : (largest as number | undefined));
  if (time.window === undefined && !controlled && new Set(steps).size > 1) {
    choices.push({ what: 'time.window', value: Math.max(...steps), why: 'that is the largest step' });
  }
  const lengths = all.map(([name, { step }]) => [step === time.step ? 'time.step' : `domains.${name}.time.step`, step]);
  for (const [key, length] of [...lengths, ['time.window', time.window]] as [string, number?][]) {
    if (length !== undefined) reading.affords(key, 'steps', end / length);
  }
  if (reading.list.length > before) return undefined;
  const tolerance = needs.has('accuracy') ? (time.tolerance ?? DEFAULT_TOLERANCE) : undefined;
  const step = needs.has('stability') ? 'auto' : undefined;
  return { end, window, tolerance, step, stepping, output: { every, at, checkpointEvery }, choices };
}
