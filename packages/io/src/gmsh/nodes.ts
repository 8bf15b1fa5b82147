import { List } from '../bytes/list.js';
import type { Take } from '../bytes/records.js';
import { Fields } from './fields.js';
import type { Format, Section } from './sections.js';
import { TagIndex } from './tag-index.js';

/** The nodes, in the order of the file. */
export interface Nodes {
  readonly coordinates: Float64Array;
  readonly index: TagIndex;
}

class NodeList {
  readonly tags = new List(Float64Array);
  readonly coordinates = new List(Float64Array);
  /** Where each node's coordinates end in the file, for errors. */
  readonly offsets = new List(Int32Array);

  readPosition(fields: Fields): void {
    for (let axis = 0; axis < 3; axis++) {
      const x = fields.double('a coordinate');
      if (Number.isNaN(x))
        fields.fail('not-finite', `Node ${this.tags.view()[this.offsets.length]} has a NaN coordinate.`);
      this.coordinates.push(x);
    }
    this.offsets.push(fields.scanner.at);
  }

  readonly takeTags = (count: number, tags: Int32Array): number => {
    for (let k = 0; k < count; k++) this.tags.push(tags[k]);
    return count;
  };

  readonly takePositions: Take = (count, _, x, ends) => {
    for (let k = 0; k < 3 * count; k++) this.coordinates.push(x[k]);
    for (let k = 0; k < count; k++) this.offsets.push(ends[k]);
    return count;
  };
}

function readVersion2(fields: Fields, list: NodeList, parametric: boolean): void {
  const take: Take = (count, tags, x, ends) =>
    parametric ? 0 : list.takePositions(list.takeTags(count, tags), tags, x, ends);
  fields.each(fields.countLine('nodes'), 1, 3, take, () => {
    list.tags.push(fields.int('a node tag'));
    list.readPosition(fields);
    if (parametric) {
      const dimension = fields.int('an entity dimension');
      fields.int('an entity tag');
      if (dimension === 1 || dimension === 2) fields.skipDoubles(dimension, 'a parametric coordinate');
    }
    fields.endRecord('a node');
  });
}

function readVersion4(fields: Fields, list: NodeList): void {
  const blocks = fields.count('node blocks');
  fields.count('nodes');
  fields.size('the least node tag');
  fields.size('the greatest node tag');
  for (let block = 0; block < blocks; block++) {
    const dimension = fields.int('an entity dimension');
    if (dimension < 0 || dimension > 3) fields.fail('malformed-file', `A node block has dimension ${dimension}.`);
    fields.int('an entity tag');
    const parameters = fields.int('the parametric flag') === 0 ? 0 : dimension;
    const count = fields.count('nodes');
    fields.each(count, 1, 0, list.takeTags, () => list.tags.push(fields.size('a node tag')));
    fields.each(count, 0, 3, parameters === 0 ? list.takePositions : () => 0, () => {
      list.readPosition(fields);
      fields.skipDoubles(parameters, 'a parametric coordinate');
      fields.endRecord('a node');
    });
  }
}

/** Reads every section of nodes. A tag may come again, as when a mesh is saved with each time step, but not move. */
export function readNodes(sections: readonly Section[], format: Format): Nodes {
  const list = new NodeList();
  for (const { name, body } of sections) {
    const fields = new Fields(body, format);
    if (format.major === 2) readVersion2(fields, list, name === 'parametricnodes');
    else readVersion4(fields, list);
    fields.endSection();
  }

  const tags = list.tags.view();
  const x = list.coordinates.view();
  const index = new TagIndex(tags);
  const isFirst = (tag: number, node: number): boolean => index.find(tag) === node;
  if (tags.every(isFirst)) return { coordinates: x.slice(), index };

  const moved = x.findIndex((value, k) => value !== x[3 * index.find(tags[Math.floor(k / 3)]) + (k % 3)]);
  if (moved >= 0) {
    const node = Math.floor(moved / 3);
    const message = `Node ${tags[node]} is defined again, at another position.`;
    sections[0].body.fail('duplicate-tag', message, 'Give each node a tag of its own.', list.offsets.view()[node]);
  }
  return {
    coordinates: x.filter((_, k) => isFirst(tags[Math.floor(k / 3)], Math.floor(k / 3))),
    index: new TagIndex(tags.filter(isFirst)),
  };
}
