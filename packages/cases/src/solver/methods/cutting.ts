import type { Choice, Communicator } from '@schwarzkit/core';
import { wholeCellCount } from '@schwarzkit/mesh';
import { checkPartition, decompose, type DecomposedSystem } from '@schwarzkit/schwarz';
import type { MethodRequest, Subject } from '../method.js';

/** Factors of this size are quick to compute and stay in cache, and the rims are still a small part of them. */
const SUBDOMAIN_SIZE = 4000;

/** A power of two, which cuts boxes evenly and spreads evenly over ranks. It does not depend on how many there are. */
function defaultSubdomains({ size, problem }: Subject): number {
  const wanted = 2 ** Math.max(2, Math.round(Math.log2(size / SUBDOMAIN_SIZE)));
  return Math.max(1, Math.min(wanted, size, problem ? wholeCellCount(problem.mesh) : size));
}

export function subdomainsFor({
  subject,
  settings,
}: MethodRequest): NonNullable<MethodRequest['settings']['subdomains']> {
  return settings.subdomains ?? defaultSubdomains(subject);
}

export function checkCut({ subject: { source, size }, settings }: MethodRequest): void {
  if (settings.subdomains !== undefined) checkPartition('mesh' in source ? source.mesh : { rows: size }, settings);
}

/** Collective. Decomposes as the settings say, and notes what they left open. */
export function cut(
  { subject, settings }: MethodRequest,
  communicator: Communicator,
  overlap = settings.overlap,
): { parts: DecomposedSystem; choices: Choice[] } {
  const { subdomains = defaultSubdomains(subject), partition } = settings;
  const parts = decompose(subject.source, { subdomains, partition, overlap, communicator });
  const why = `about ${Math.round(subject.size / parts.count)} unknowns each`;
  return { parts, choices: settings.subdomains ? [] : [{ what: 'subdomains', value: parts.count, why }] };
}
