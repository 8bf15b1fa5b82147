// What a checkpoint knows of its case: each value by its key. It is taken from the case as read, so comments, layout
// and the paths and encodings of files leave no trace in it.
import { type Fault, InputError } from '@schwarzkit/core';
import type { Case, Domain } from '../case/case.js';
import { isMapping, joinKeys } from '../document/values.js';
import { isOverset } from '../overset/layout.js';
import { inCaseKeys } from '../run/places.js';
import type { Manifest } from './manifest.js';
import { checksum } from './seal.js';

/** Starts a value that only stands for data. */
const DIGEST = 'crc32:';
/** Starts the value of a mesh that is in pieces. */
const PIECES = 'pieces:';
const MOST_FAULTS = 10;

/** A checksum of plain data, whatever the order of its keys. */
export function digest(data: unknown): string {
  const text = JSON.stringify(data, (_, value: unknown) => {
    if (ArrayBuffer.isView(value)) return checksum(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return isMapping(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  });
  return DIGEST + checksum(new TextEncoder().encode(text));
}

function* leaves(key: string, value: unknown): Generator<[string, string]> {
  if (value === undefined) return;
  if (value instanceof Map) yield* leaves(key, Object.fromEntries(value));
  else if (ArrayBuffer.isView(value)) yield [key, digest(value)];
  else if (typeof value === 'object' && value !== null) {
    for (const [name, entry] of Object.entries(value)) yield* leaves(joinKeys(key, name), entry);
  } else if (typeof value === 'string') yield [key, value.trim().replace(/\s*([-+*/^(),<>=!&|])\s*/g, '$1')];
  else yield [key, JSON.stringify(value)];
}

const choice = (plugin?: Domain['physics']): object | undefined => plugin && { type: plugin.type, ...plugin.options };

function describeDomain({ time }: Case, domain: Domain): object {
  const { mesh, physics, discretization, boundaries, initial, exact, probes, lines, solver, recipe } = domain;
  const { coordinates, elements, groups, data, periodic } = mesh;
  const stepping = time?.stepping.get(domain.name);
  return {
    mesh: isOverset(mesh)
      ? mesh.layout
      : mesh.piece
        ? PIECES + recipe
        : digest({ coordinates, elements, data, periodic }),
    groups: mesh.piece ? undefined : digest(groups),
    ...{ physics: choice(physics), discretization: choice(discretization), boundaries, initial, exact, probes, lines },
    solver: solver.settings,
    time: stepping ? { step: stepping.step, integrator: choice(stepping.integrator) } : 'steady',
  };
}

/** Times of output after `end` are left out, so that a run that is extended may add some. */
export function describeCase(given: Case, end: number): Manifest['case'] {
  const { parameters, functions, domains, interfaces, coupling, nonlinear, time, plugins = [] } = given;
  const values = {
    parameters,
    functions: Object.fromEntries(Object.entries(functions).map(([name, data]) => [name, digest(data)])),
    domains: Object.fromEntries(domains.map((domain) => [domain.name, describeDomain(given, domain)])),
    interfaces: interfaces.map(({ key: _, joint, law, transmission, strategy, ...rest }) => ({
      ...{ ...rest, ...choice(joint) },
      ...{ law: choice(law), transmission: choice(transmission), strategy: choice(strategy) },
    })),
    coupling: { ...coupling, method: choice(coupling.method) },
    nonlinear,
    time: time ? { window: time.window, tolerance: time.tolerance, step: time.step } : 'steady',
    output: { every: time?.output.every, at: time?.output.at?.filter((instant) => instant <= end * (1 + 1e-12)) },
    plugins: plugins.length > 0 ? digest(plugins.map(checksum).sort()) : undefined,
  };
  // The order of the domains is that of their solves, and that of the boundaries decides their corners.
  const orders = domains.map(({ name, boundaries }): [string, string] => [
    joinKeys('domains', name, 'boundaries'),
    JSON.stringify(Object.keys(boundaries)),
  ]);
  return Object.fromEntries([
    ['domains', JSON.stringify(domains.map(({ name }) => name))],
    ...orders,
    ...leaves('', values),
  ]);
}

function describeChange(was: string | undefined, is: string | undefined, checkpoint: string): string {
  if ([was, is].some((value) => value?.includes(DIGEST))) return `Its contents differ from those of ${checkpoint}.`;
  return `It is ${is ?? 'not given'}, and was ${was ?? 'not given'} in ${checkpoint}.`;
}

/** Throws an InputError with the keys at which a case is not that of a checkpoint. Its end may be later. */
export function requireSameCase(given: Case, manifest: Manifest, name: string): void {
  const [was, is] = [manifest.case, describeCase(given, manifest.end)].map((one) => new Map(Object.entries(one)));
  const checkpoint = `the checkpoint "${name}"`;
  const regrouped = [...was].find(
    ([key, value]) => value.startsWith(PIECES) !== is.get(key)?.startsWith(PIECES) && is.has(key),
  );
  if (regrouped) {
    const [key, value] = regrouped;
    const [code, how, hint] = value.startsWith(PIECES)
      ? ['checkpoint-in-pieces', 'in pieces', 'Go on with --mpi, on two ranks or more, and without --verify.']
      : ['checkpoint-whole', 'whole', 'Read the case without a communicator.'];
    throw new InputError(code, { key, message: `It was ${how} in ${checkpoint}, and is not now.`, hint });
  }
  const hint = 'Undo the change, or run from the start without --resume. Only a later time.end may be resumed.';
  const changed = [...new Set([...is.keys(), ...was.keys()])].filter((key) => was.get(key) !== is.get(key));
  const faults = changed.map((key): Fault => ({ key, message: describeChange(was.get(key), is.get(key), checkpoint) }));
  if (given.time && given.time.end < manifest.end)
    faults.push({ key: 'time.end', message: describeChange(`${manifest.end}`, `${given.time.end}`, checkpoint) });
  if (faults.length === 0) return;
  try {
    inCaseKeys(given, () => {
      throw new InputError('case-changed', faults);
    });
  } catch (error) {
    // Several domains may take one value from the top of the case.
    const distinct = [...new Map((error as InputError).faults.map((one) => [one.key, one])).values()];
    const shown = distinct.slice(0, MOST_FAULTS);
    throw new InputError('case-changed', shown.with(-1, { ...shown[shown.length - 1], hint }));
  }
}
