// A case is read with the cuts that its keys suggest, and read again if its set-up shows that they will not do.
import {
  type Choice,
  type Communicator,
  InputError,
  isInputError,
  isSolveError,
  type Registry,
} from '@schwarzkit/core';
import type { Case } from '../case/case.js';
import { type DomainEntry, ownSolver } from '../case/domains.js';
import type { PieceMaker } from '../case/meshes.js';
import { type Host, Reading } from '../case/reading.js';
import { locating } from '../document/faults.js';
import { isMapping, joinKeys, type Mapping } from '../document/values.js';
import { asksForOverset } from '../overset/read.js';
import { methodFor } from '../solver/resolve.js';
import { Cutter } from './cutter.js';
import { onAllRanks, sharedHost } from './ranks.js';
import { reviewCuts } from './review.js';
import { checkSolvers, keepSetUp, NEEDS_WHOLE, refusePieces, setUpTogether } from './set-up.js';

type Read = { case: Case; registry: Registry };

/** Asked once a case's keys are known, and before any mesh is made. */
export type PiecePlanner = (
  given: Mapping,
  domains: readonly DomainEntry[],
  reading: Reading,
  registry: Registry,
) => PieceMaker;

/** `auto` may fall back to an overlap of 2, or a condition ask for it. */
const LEAST_OVERLAP = 2;

/** What the keys of a case tell: a first cut for a domain, or why it cannot be cut. */
function plan(
  cutter: Cutter,
  domain: DomainEntry,
  ...[given, domains, { scope }, registry]: Parameters<PiecePlanner>
): void {
  const { name } = domain;
  // The faults of these settings are heard when the domain is read.
  const { key, settings } = ownSolver(Object.assign(new Reading({}), { scope }), registry, domain);
  const method = methodFor(registry, settings.method);
  const shared = domains.some(
    ({ name: user, given: { mesh } }) => isMapping(mesh) && 'of' in mesh && [user, mesh.of].includes(name),
  );
  if (asksForOverset(registry, domain)) return cutter.keepWhole(name, 'It is on overset grids.');
  if (shared) return cutter.keepWhole(name, 'Another domain has the same mesh.');
  if ('uses' in method && method.cutting) return cutter.keepWhole(name, 'Its method makes a domain of each part.');

  const { subdomains, partition, overlap = 0 } = settings;
  const skin = [given.interfaces].flat().some((one) => isMapping(one) && [one.between].flat().includes(name));
  cutter.cuts.set(name, {
    key,
    subdomains,
    partition,
    skin,
    layers: 1 + Math.max(overlap, LEAST_OVERLAP),
    nested: false,
  });
}

/** Keeps whole the domains that an error says must be. Any other error is thrown. */
function heed(error: unknown, { domains, interfaces }: Case, cutter: Cutter): void {
  if (!isInputError(error) || error.code !== NEEDS_WHOLE) throw error;
  const divided = domains.filter(({ mesh }) => mesh.piece).map(({ name }) => name);
  for (const { key, message } of error.faults) {
    const isUnder = (parent: string): boolean => `${key}.`.startsWith(`${parent}.`);
    const sides = interfaces.find((one) => isUnder(one.key))?.between ?? [];
    const named = divided.filter((name) => sides.some((side) => side === name) || isUnder(joinKeys('domains', name)));
    for (const name of named.length > 0 ? named : divided) cutter.keepWhole(name, message);
  }
}

/** A plugin that some machine cannot load is the one thing to mend, and not the names that are then unknown. */
function withoutEchoes(error: unknown): never {
  const unloaded = isInputError(error) ? error.faults.filter(({ key }) => key?.startsWith('plugins.')) : [];
  throw isInputError(error) && unloaded.length > 0 ? new InputError(error.code, unloaded) : error;
}

function spreadOf(name: string, { wholes, origins, communicator }: Cutter): Choice {
  const why = wholes.get(name)?.replace(/^./, (first) => first.toLowerCase());
  return why
    ? { what: 'mesh', value: 'whole', why: `${why.replace(/\.$/, '')}, so every rank holds all its cells` }
    : { what: 'mesh', value: 'pieces', why: `on ${communicator.size} ranks: ${origins.get(name)?.how}` };
}

/** Collective. Reads each domain in pieces where it can run so, and otherwise whole, and notes which. */
export async function readInPieces(
  read: (host: Host, planner: PiecePlanner) => Promise<Read>,
  host: Host,
  { communicator, verify }: { readonly communicator: Communicator; readonly verify?: boolean },
): Promise<Read> {
  const cutter = new Cutter(communicator, host);
  const groups = new Map<string, unknown>();
  const planner: PiecePlanner = (...known) => {
    for (const domain of known[1]) {
      groups.set(domain.name, domain.given.groups);
      if (!cutter.cuts.has(domain.name) && !cutter.wholes.has(domain.name)) plan(cutter, domain, ...known);
    }
    return cutter;
  };

  let recut = false;
  /** Undefined if it must be read again. The pieces of this try are then free before the next are made. */
  async function attempt(): Promise<Read | undefined> {
    const result = await onAllRanks(communicator, () => read(sharedHost(host, communicator), planner)).catch(
      withoutEchoes,
    );
    const { case: given, registry } = result;
    if (!given.domains.some(({ mesh }) => mesh.piece)) return result;
    try {
      const setUp = setUpTogether(given, registry, communicator);
      const unverifiable = verify && setUp.members.find(({ domain }) => domain.mesh.piece);
      if (unverifiable) refusePieces(unverifiable.domain, 'It is to be verified undivided.');
      if (!recut && (recut = reviewCuts(given, setUp, cutter))) return undefined;
      checkSolvers(setUp, communicator);
      keepSetUp(given, registry, setUp);
      return result;
    } catch (error) {
      // A first system that cannot be formed is for the run to report.
      if (isSolveError(error) && error.code !== 'cancelled') return result;
      return void locating(given.source, () => heed(error, given, cutter));
    }
  }
  for (;;) {
    const result = await attempt();
    if (!result) continue;
    for (const domain of result.case.domains) {
      const { name, mesh } = domain;
      const recipe = result.case.time && mesh.piece && cutter.recipeOf(name, groups.get(name));
      Object.assign(domain, { spread: spreadOf(name, cutter), recipe });
    }
    return result;
  }
}
