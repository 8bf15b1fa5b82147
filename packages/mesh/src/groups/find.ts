import { InputError, suggest, type Group, type Mesh } from '@schwarzkit/core';
import { positionsWhere } from '../structure/elements.js';

/** A group's name or number, or several. */
export type GroupKeys = string | number | readonly (string | number)[];

const KINDS = ['points', 'lines', 'surfaces', 'volumes'];

/** What a message calls a group. */
export function groupLabel({ name, tag }: Group): string {
  return name ?? String(tag);
}

/** The keys as a list. */
export function keyList(keys: GroupKeys): readonly (string | number)[] {
  const list: readonly unknown[] = Array.isArray(keys) ? keys : [keys];
  if (list.every((key) => typeof key === 'string' || typeof key === 'number')) return list;
  throw new InputError('bad-selector', {
    message: `Expected a group's name or number, or a list of them, got ${JSON.stringify(keys)}.`,
  });
}

/** A name comes first; a string of digits that names nothing is a number. */
function matching(groups: readonly Group[], key: string | number): Group[] {
  // An accent may be stored with its letter or after it.
  const spelled = typeof key === 'string' ? key.normalize() : undefined;
  const named = groups.filter(({ name }) => name !== null && name.normalize() === spelled);
  if (named.length > 0 || (typeof key === 'string' && !/^-?\d+$/.test(key))) return named;
  return groups.filter(({ tag }) => tag === Number(key));
}

function lookUp(mesh: Mesh, key: string | number, dimension: number | undefined): Group[] {
  const eligible = mesh.groups.filter((group) => dimension === undefined || group.dimension === dimension);
  const found = matching(eligible, key);
  if (found.length > 0) {
    const highest = found.reduce((most, group) => Math.max(most, group.dimension), 0);
    return found.filter((group) => group.dimension === highest);
  }
  const hint = suggest(String(key), eligible.map(groupLabel));
  const wanted = dimension === undefined ? '' : ` of ${KINDS[dimension]}`;
  const held = [...new Set(matching(mesh.groups, key).map((group) => KINDS[group.dimension]))];
  if (held.length === 0) {
    throw new InputError('unknown-group', { message: `The mesh has no group${wanted} "${key}".`, hint });
  }
  throw new InputError('group-dimension', {
    message: `Group "${key}" holds ${held.join(' and ')}, but a group${wanted} is needed here.`,
    hint,
  });
}

/** The groups with these names or numbers in one dimension: by default, the highest in which each is used. */
export function findGroups(mesh: Mesh, keys: GroupKeys, dimension?: number): Group[] {
  return [...new Set(keyList(keys).flatMap((key) => lookUp(mesh, key, dimension)))];
}

/** The ascending elements that belong to any of these groups of one dimension. */
export function unionOf(mesh: Mesh, groups: readonly Group[]): Int32Array {
  if (groups.length <= 1) return groups[0]?.members.slice() ?? new Int32Array(0);
  const chosen = new Uint8Array(mesh.elements[groups[0].dimension].types.length);
  for (const { members } of groups) for (const element of members) chosen[element] = 1;
  return positionsWhere(chosen.length, (element) => chosen[element] === 1);
}
