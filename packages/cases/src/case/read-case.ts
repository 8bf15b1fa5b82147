import { type Communicator, InputError, type Limits, type Mesh, type Registry } from '@schwarzkit/core';
import { locating } from '../document/faults.js';
import { applyOverride } from '../document/override.js';
import { type Document, toDocument } from '../document/parse.js';
import { isMapping, joinKeys, type Mapping, show } from '../document/values.js';
import { unknownNameIn } from '../expressions/compile.js';
import { asksForOverset, readOversetDomain } from '../overset/read.js';
import { type PiecePlanner, readInPieces } from '../pieces/read-pieces.js';
import { defaultRegistry, pluginsIn } from '../registry.js';
import { setUpCase } from '../run/set-up.js';
import { conforming } from '../schema/conform.js';
import * as sections from '../schema/sections.js';
import type { SolverSettings } from '../solver/index.js';
import type { Case, Domain } from './case.js';
import { readDomain, readSolver } from './domains.js';
import { impliedIntegrators } from './implied-integrators.js';
import { readCoupling } from './interfaces.js';
import { meshMaker } from './meshes.js';
import { readNames } from './names.js';
import { type Host, Reading } from './reading.js';
import { readTiming } from './time.js';

/** Where a case comes from, and what to change in it. */
export interface ReadCaseOptions extends Host {
  /** Names the case in errors. */
  readonly file?: string;
  /** Overrides, each `path.to.key=value`, applied in order. */
  readonly set?: readonly string[];
  /** Default: the built-in plugins. */
  readonly registry?: Registry;
  /** Raises or lowers the limits on the case and on the files that it names. */
  readonly limits?: Limits;
  /**
   * Makes reading collective. Each rank then gets only its piece of a mesh, wherever the domain can run so, and must run
   * the case on this communicator. Only rank 0 reads files.
   */
  readonly communicator?: Communicator;
  /** Whether the run will verify. A domain that is more than one linear system then stays whole. */
  readonly verify?: boolean;
}

function override(reading: Reading, document: Document, set: readonly string[]): void {
  for (const assignment of set) reading.attempt('', () => applyOverride(document, assignment, reading.limits));
}

async function loadPlugins(reading: Reading, base: Registry, given: unknown): Promise<Registry> {
  let registry = base;
  for (const [i, specifier] of (reading.section('plugins', sections.modules, given ?? []) ?? []).entries()) {
    const extend = (exports: object): Registry => registry.with(...pluginsIn(exports, specifier));
    registry = (await reading.module(joinKeys('plugins', i), specifier, extend)) ?? registry;
  }
  return registry;
}

async function readOnce(
  input: string | Uint8Array | Mapping,
  { file, set = [], registry: base = defaultRegistry(), limits, ...host }: ReadCaseOptions,
  planner?: PiecePlanner,
): Promise<{ case: Case; registry: Registry }> {
  const document = toDocument(input, file, limits);
  const { value: given, ...source } = document;
  if (!isMapping(given)) {
    const hint = 'A case is a YAML or JSON mapping with the key "domains".';
    throw new InputError('case-invalid', { file, message: `This is not a case: it is ${show(given)}.`, hint });
  }
  const reading = new Reading(host, source, limits);
  override(reading, document, set);
  reading.checkKeys('', given, sections.CASE_KEYS);
  reading.section('version', sections.version, given.version);

  const registry = await loadPlugins(reading, base, given.plugins);
  const { broken, ...names } = await readNames(reading, given);
  const plugins = conforming(registry, reading.scope);
  const solver = readSolver(reading, plugins, 'solver', given.solver);

  const entries = reading.named('domains', sections.mapping, given.domains);
  if (Object.keys(given.domains ?? {}).length === 0) {
    const hint = 'Add one under "domains", with a mesh and physics.';
    reading.add('case-invalid', { key: 'domains', message: 'The case has no domain.', hint });
  }
  const listed = [...entries].map(([name, entry]) => ({ name, given: entry, solver }));
  const meshOf = meshMaker(reading, entries, planner?.(given, listed, reading, plugins));
  const meshes = new Map<string, Mesh | undefined>(Object.keys(given.domains ?? {}).map((name) => [name, undefined]));
  const domains: Domain[] = [];
  const overset = new Set<string>();
  for (const [name, entry] of entries) {
    meshes.set(name, await meshOf(name));
    const one = { name, given: entry, mesh: meshes.get(name), solver };
    if (asksForOverset(plugins, one)) overset.add(name);
    const domain = (overset.has(name) ? readOversetDomain : readDomain)(reading, plugins, one);
    if (domain) domains.push(domain);
  }
  const coupling = readCoupling(reading, plugins, given, meshes);
  const read: Case = {
    source,
    ...names,
    domains,
    ...coupling,
    time: readTiming(
      reading,
      plugins,
      given,
      entries,
      overset,
      impliedIntegrators(plugins, domains, coupling.interfaces),
    ),
  };

  if (reading.list.length > 0) {
    // The case will not run, so this is the only chance to hear what setting it up would find.
    const whole =
      !domains.some(({ mesh }) => mesh.piece) &&
      !given.time === !read.time &&
      read.interfaces.length === [given.interfaces ?? []].flat().length;
    setUpCase(read, registry, reading, { names: [...meshes.keys()], whole });
    reading.list = reading.list.filter(({ message }) => !broken.has(unknownNameIn(message)));
    locating(source, () => reading.throwIfAny());
  }
  return { case: read, registry };
}

/**
 * Reads a case from YAML, JSON or plain data: checks it, loads its plugins and data, and makes its meshes.
 * Returns it with the registry that runs it. One InputError holds every fault that does not follow from another.
 */
export function readCase(
  input: string | Uint8Array | Mapping,
  options: ReadCaseOptions = {},
): Promise<{ case: Case; registry: Registry }> {
  const { communicator, verify } = options;
  if (!communicator || communicator.size === 1) return readOnce(input, options);
  return readInPieces((host, planner) => readOnce(input, { ...options, ...host }, planner), options, {
    communicator,
    verify,
  });
}

/** The settings that overrides such as `solver.overlap=2` make of `base`, for solving a matrix without a case. */
export function readSolverSettings(
  set: readonly string[],
  registry: Registry = defaultRegistry(),
  base: SolverSettings = {},
): SolverSettings {
  const document = toDocument({ solver: base });
  const given = document.value as Mapping;
  const reading = new Reading({});
  override(reading, document, set);
  for (const key of Object.keys(given).filter((other) => other !== 'solver')) {
    reading.add('unknown-key', { key, message: `Unknown key "${key}".`, hint: 'A matrix has only solver.… to set.' });
  }
  const solver = readSolver(reading, conforming(registry, {}), 'solver', given.solver);
  locating(document, () => reading.throwIfAny());
  return solver?.settings ?? {};
}
