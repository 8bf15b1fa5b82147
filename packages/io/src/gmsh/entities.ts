import type { Scanner } from '../bytes/scanner.js';
import type { Fields } from './fields.js';

/** A point, curve, surface or volume of the model, as far as its elements are concerned. */
export interface Entity {
  readonly groups: readonly number[];
  /** A cut between partitions. It lies inside its parent and is no part of the mesh as it was made. */
  readonly isCut: boolean;
}

/** Entities by dimension, then tag. */
export type Entities = readonly Map<number, Entity>[];

/** An entry of `$PhysicalNames`. MSH 2.0 gives no dimension. */
export interface GroupName {
  readonly dimension: number | undefined;
  readonly tag: number;
  readonly name: string;
}

function readTags(fields: Fields, what: string): number[] {
  return Array.from({ length: fields.count(what) }, () => fields.int(`one of the ${what}`));
}

/** Reads `$Entities` or `$PartitionedEntities` into `entities`. */
export function readEntities(fields: Fields, partitioned: boolean, entities: Entities): void {
  if (partitioned) {
    fields.size('the number of partitions');
    for (let left = 2 * fields.count('ghost entities'); left > 0; left--) fields.int('a ghost entity');
  }
  const counts = ['points', 'curves', 'surfaces', 'volumes'].map((what) => fields.count(what));
  counts.forEach((count, dimension) => {
    for (let k = 0; k < count; k++) {
      const tag = fields.int('an entity tag');
      let isCut = false;
      if (partitioned) {
        isCut = fields.int('a parent dimension') > dimension;
        fields.int('a parent tag');
        readTags(fields, 'partitions');
      }
      fields.skipDoubles(dimension === 0 ? 3 : 6, 'a bounding box');
      // A negative tag puts the entity in the group with its orientation reversed.
      const groups = [...new Set(readTags(fields, 'physical tags').map(Math.abs))];
      if (dimension > 0) readTags(fields, 'bounding entities');
      entities[dimension].set(tag, { groups, isCut });
    }
  });
  fields.endSection();
}

/** The rest of the line, without the quotes around it. */
export function readString(scanner: Scanner): string {
  return scanner.line().replace(/^(["'])(.*)\1$/, '$2');
}

/** Reads `$PhysicalNames`, which is text even in a binary file. Its lines are trusted above its count. */
export function readNames(scanner: Scanner): GroupName[] {
  const names: GroupName[] = [];
  scanner.integer('the number of names');
  while (scanner.skipSpace()) {
    const first = scanner.integer('the dimension of a group');
    const second = scanner.moreOnLine() ? scanner.tryReal() : NaN;
    const [dimension, tag] = Number.isNaN(second) ? [undefined, first] : [first, second];
    if (!Number.isInteger(tag) || (dimension !== undefined && (dimension < 0 || dimension > 3))) {
      const message = `A group has dimension ${dimension} and tag ${tag}.`;
      scanner.fail('malformed-file', message, 'Each line is: dimension (0 to 3), tag, "name".');
    }
    names.push({ dimension, tag: Math.abs(tag), name: readString(scanner) });
  }
  return names;
}
