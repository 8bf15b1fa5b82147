import type { Limit } from '@schwarzkit/core';
import { elementTypes, type ElementType } from '@schwarzkit/mesh';
import { List } from '../bytes/list.js';
import type { Entities } from './entities.js';
import type { Fields } from './fields.js';
import type { TagIndex } from './tag-index.js';

const TYPES = new Map(elementTypes.map((type) => [type.code, type]));

/** The elements of one dimension as the file lists them, repeats included. */
export class Listing {
  readonly tags = new List(Float64Array);
  readonly types = new List(Int32Array);
  readonly start = new List(Int32Array);
  readonly nodes = new List(Int32Array);
  /** Positions in this listing, by physical tag. */
  readonly groups = new Map<number, List<Int32Array>>();
  /** The lengths of all the groups, summed. */
  memberships = 0;

  constructor() {
    this.start.push(0);
  }

  /** Reads the nodes of one element. */
  read(fields: Fields, tag: number, type: ElementType, nodeIndex: TagIndex): void {
    for (let k = 0; k < type.nodeCount; k++) {
      const nodeTag = fields.size('a node tag');
      const node = nodeIndex.find(nodeTag);
      if (node < 0) {
        const message = `Element ${tag} uses node ${nodeTag}, which $Nodes does not define.`;
        fields.fail('unknown-node', message, 'Save the whole mesh again, in one file.');
      }
      this.nodes.push(node);
    }
    fields.endRecord('an element');
    this.close(tag, type);
  }

  /** Adds the element whose node tags stand in `numbers` from `at` on. Adds nothing, and says so, if one is unknown. */
  take(numbers: Int32Array, at: number, tag: number, type: ElementType, nodeIndex: TagIndex): boolean {
    for (let k = 0; k < type.nodeCount; k++) {
      const node = nodeIndex.find(numbers[at + k]);
      if (node < 0) {
        this.nodes.length -= k;
        return false;
      }
      this.nodes.push(node);
    }
    this.close(tag, type);
    return true;
  }

  /** Makes room for so many elements of one type. */
  reserve(count: number, type: ElementType): void {
    for (const list of [this.tags, this.types, this.start]) list.reserve(count);
    this.nodes.reserve(count * type.nodeCount);
  }

  private close(tag: number, type: ElementType): void {
    this.tags.push(tag);
    this.types.push(type.code);
    this.start.push(this.nodes.length);
  }

  /** Puts the last `count` elements in a group. Tag 0 stands for no group. */
  assign(group: number, count: number): void {
    if (group === 0 || count === 0) return;
    this.memberships += count;
    let members = this.groups.get(group);
    if (!members) this.groups.set(group, (members = new List(Int32Array)));
    for (let k = this.tags.length - count; k < this.tags.length; k++) members.push(k);
  }
}

function refuseType(fields: Fields, code: number): never {
  const within = (low: number, high: number): boolean => code >= low && code <= high;
  if (code === 7 || code === 14 || code === 19 || within(118, 132)) {
    const hint = 'Mesh again with tetrahedra, hexahedra and prisms alone.';
    fields.fail('unsupported-element', `Pyramids (element type ${code}) are not supported.`, hint);
  }
  if (within(20, 33) || within(36, 66) || within(71, 83) || within(90, 117) || code === 137) {
    const message = `Element type ${code} has an order above two, which is not supported.`;
    fields.fail(
      'unsupported-element',
      message,
      'Mesh again with "-order 2"; the degree of the solution is chosen apart.',
    );
  }
  const known = elementTypes.map((type) => `${type.code} (${type.name})`).join(', ');
  return fields.fail('unsupported-element', `Element type ${code} is not supported.`, `Supported: ${known}.`);
}

function readType(fields: Fields): ElementType {
  const code = fields.int('an element type');
  return TYPES.get(code) ?? refuseType(fields, code);
}

/** Reads `$Elements` of version 2, where each element carries its group as the first of its tags. */
export function readElements2(fields: Fields, nodeIndex: TagIndex, listings: readonly Listing[]): void {
  const readRest = (tag: number, type: ElementType, tagCount: number): void => {
    const group = tagCount > 0 ? Math.abs(fields.int('a physical tag')) : 0;
    for (let k = 1; k < tagCount; k++) fields.int('an entity or partition tag');
    listings[type.dimension].read(fields, tag, type, nodeIndex);
    listings[type.dimension].assign(group, 1);
  };

  /** A batch of the lines that follow, as long as they have this type and this many tags. */
  function readAlike(type: ElementType, tagCount: number, most: number): number {
    const listing = listings[type.dimension];
    const width = 3 + tagCount + type.nodeCount;
    return fields.lines(width, 0, most, (count, numbers) => {
      for (let k = 0, at = 0; k < count; k++, at += width) {
        if (numbers[at + 1] !== type.code || numbers[at + 2] !== tagCount) return k;
        if (!listing.take(numbers, at + 3 + tagCount, numbers[at], type, nodeIndex)) return k;
        if (tagCount > 0) listing.assign(numbers[at + 3], 1);
      }
      return count;
    });
  }

  for (let left = fields.countLine('elements'); left > 0;) {
    if (fields.format.binary) {
      const type = readType(fields);
      const count = fields.count('elements');
      const tagCount = fields.count('tags');
      for (let k = 0; k < count; k++) readRest(fields.int('an element tag'), type, tagCount);
      left -= count;
    } else {
      const tag = fields.int('an element tag');
      const type = readType(fields);
      const tagCount = fields.plausible(fields.int('a count of tags'), 'tags');
      readRest(tag, type, tagCount);
      left--;
      for (let taken = 1; taken > 0 && left > 0; left -= taken) taken = readAlike(type, tagCount, left);
    }
  }
  fields.endSection();
}

/** Reads `$Elements` of version 4.1, where a block of elements takes the groups of its entity. */
export function readElements4(
  fields: Fields,
  nodeIndex: TagIndex,
  listings: readonly Listing[],
  entities: Entities,
  limit: Limit,
): void {
  const discarded = new Listing();
  const blocks = fields.count('element blocks');
  fields.count('elements');
  fields.size('the least element tag');
  fields.size('the greatest element tag');
  for (let block = 0; block < blocks; block++) {
    const dimension = fields.int('an entity dimension');
    const entityTag = fields.int('an entity tag');
    const type = readType(fields);
    const count = fields.count('elements');
    const entity = entities[dimension]?.get(entityTag);
    const listing = entity?.isCut ? discarded : listings[type.dimension];
    const width = 1 + type.nodeCount;
    const take = (lines: number, numbers: Int32Array): number => {
      let k = 0;
      while (k < lines && listing.take(numbers, width * k + 1, numbers[width * k], type, nodeIndex)) k++;
      return k;
    };
    listing.reserve(Math.min(count, fields.room(width)), type);
    fields.each(count, width, 0, take, () => listing.read(fields, fields.size('an element tag'), type, nodeIndex));
    const groups = entity && !entity.isCut && count > 0 ? entity.groups : [];
    const memberships = count * groups.length;
    if (listings.reduce((sum, one) => sum + one.memberships, memberships) > limit.most) {
      fields.fail('limit-exceeded', `The groups of the mesh would have more than ${limit.most} members.`, limit.hint);
    }
    for (const group of groups) listing.assign(group, count);
  }
  fields.endSection();
}
