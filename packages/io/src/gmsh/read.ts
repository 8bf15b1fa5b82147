import { InputError, limitOn, within, type Group, type Mesh } from '@schwarzkit/core';
import { createMesh } from '@schwarzkit/mesh';
import { openSource, type ReadOptions, type Source } from '../bytes/source.js';
import { readData, type Carriers } from './data.js';
import { Listing, readElements2, readElements4 } from './elements.js';
import { readEntities, readNames, type Entity, type GroupName } from './entities.js';
import { Fields } from './fields.js';
import { readNodes } from './nodes.js';
import { mergeRepeats, type Distinct } from './repeats.js';
import { findSections, readFormat, type Section } from './sections.js';
import { TagIndex } from './tag-index.js';

/** The positions of listed elements, ascending and each once. Without repeats they already are. */
function membersOf(listed: Int32Array, positionOf: Int32Array): Int32Array {
  const members = new Int32Array(listed.length);
  let ascending = true;
  for (let k = 0; k < listed.length; k++) {
    members[k] = positionOf[listed[k]];
    if (k > 0 && members[k] <= members[k - 1]) ascending = false;
  }
  return ascending ? members : members.sort().filter((element, k) => k === 0 || element !== members[k - 1]);
}

/** The groups of one dimension, by tag: those with elements, and those with only a name. */
function groupsOf(dimension: number, listing: Listing, { positionOf }: Distinct, names: readonly GroupName[]): Group[] {
  const applies = (entry: GroupName): boolean =>
    entry.dimension === undefined ? listing.groups.has(entry.tag) : entry.dimension === dimension;
  const nameOf = new Map(names.filter(applies).map(({ tag, name }) => [tag, name]));
  const tags = [...new Set([...listing.groups.keys(), ...nameOf.keys()])].sort((a, b) => a - b);
  return tags.map((tag) => {
    const listed = listing.groups.get(tag)?.view() ?? new Int32Array(0);
    return { dimension, tag, name: nameOf.get(tag) || null, members: membersOf(listed, positionOf) };
  });
}

function cellsByTag(listing: Listing, { elements, positionOf }: Distinct): Carriers {
  let index: TagIndex | undefined;
  return {
    count: elements.types.length,
    find(tag) {
      const listed = (index ??= new TagIndex(listing.tags.view())).find(tag);
      return listed < 0 ? -1 : positionOf[listed];
    },
  };
}

/**
 * Reads a Gmsh mesh: MSH 2.2 or 4.1, text or binary. Nodes and elements keep the order of the file, physical groups
 * become groups, and `$NodeData` and `$ElementData` become data, at their last time step.
 */
export function readGmsh(source: Source, options: ReadOptions = {}): Mesh {
  const { file } = options;
  const bytes = openSource(source, options);
  const sections = findSections(bytes, file);
  const named = (...names: string[]): Section[] => sections.filter(({ name }) => names.includes(name));
  const missing = (what: string): InputError => {
    const hint = 'Mesh the model before saving it. If it has physical groups, put its surfaces or volumes in one.';
    return new InputError('empty-mesh', { file, message: `The file has no ${what}.`, hint });
  };

  const [header] = named('meshformat');
  if (!header) throw new InputError('malformed-file', { file, message: '$MeshFormat must start a line of its own.' });
  const format = readFormat(header.body);
  const nodes = readNodes(named('nodes', 'parametricnodes'), format);
  if (nodes.coordinates.length === 0) throw missing('nodes');

  const entities = [0, 1, 2, 3].map(() => new Map<number, Entity>());
  for (const { name, body } of format.major === 4 ? named('entities', 'partitionedentities') : []) {
    readEntities(new Fields(body, format), name === 'partitionedentities', entities);
  }

  const limit = limitOn('meshData', options.limits, bytes.length);
  const listings = [0, 1, 2, 3].map(() => new Listing());
  for (const { body } of named('elements')) {
    if (format.major === 2) readElements2(new Fields(body, format), nodes.index, listings);
    else readElements4(new Fields(body, format), nodes.index, listings, entities, limit);
  }
  const dimension = listings.findLastIndex((listing) => listing.tags.length > 0);
  if (dimension < 1) throw missing('lines, surface elements or volume elements');
  const distinct = listings.map(mergeRepeats);

  const names = named('physicalnames').flatMap(({ body }) => readNames(body));
  const groups = distinct.flatMap((merged, d) => groupsOf(d, listings[d], merged, names));
  const carriers = {
    nodes: { count: nodes.coordinates.length / 3, find: (tag: number) => nodes.index.find(tag) },
    cells: cellsByTag(listings[dimension], distinct[dimension]),
  };
  const data = readData(named('nodedata', 'elementdata'), format, carriers, limit);
  const elements = distinct.map((merged) => merged.elements);
  return within({ file }, () => createMesh({ coordinates: nodes.coordinates, elements, groups, data }));
}
