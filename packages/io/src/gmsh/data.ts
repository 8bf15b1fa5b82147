import type { Limit, MeshData } from '@schwarzkit/core';
import { quote } from '../bytes/source.js';
import { readString } from './entities.js';
import { Fields } from './fields.js';
import type { Format, Section } from './sections.js';

/** The nodes or the cells, as data refers to them. */
export interface Carriers {
  readonly count: number;
  /** The position of the one with this tag, or −1. */
  find(tag: number): number;
}

/** One `$NodeData` or `$ElementData` section, read up to its values. */
interface Block extends Pick<MeshData, 'name' | 'on' | 'components'> {
  readonly time: number;
  readonly step: number;
  readonly count: number;
  readonly fields: Fields;
}

function readHead({ name: kind, body }: Section, format: Format): Block {
  const fields = new Fields(body, format);
  function readTags<Tag>(what: string, read: () => Tag): Tag[] {
    const length = fields.plausible(body.integer(`the number of ${what} tags`), `${what} tags`);
    return Array.from({ length }, () => (body.skipSpace() ? read() : body.unexpected(`a ${what} tag`)));
  }
  const [name = ''] = readTags('string', () => readString(body));
  const [time = 0] = readTags('real', () => body.real('a real tag'));
  const [step, components, count] = readTags('integer', () => body.integer('an integer tag'));
  if (count === undefined || components < 1) {
    const message = `The data ${quote(name)} needs three integer tags: time step, components (1 or more) and count.`;
    body.fail('malformed-file', message);
  }
  fields.plausible(count * components, 'values');
  if (format.binary) body.skipLine();
  return { name, on: kind === 'nodedata' ? 'nodes' : 'cells', components, time, step, count, fields };
}

function readValues({ fields, count, components }: Block, carriers: Carriers, values: Float64Array): void {
  // Writers disagree on whether a tag here is an int or a size_t; the length of the section tells.
  const wideTags = fields.scanner.end - fields.scanner.at >= count * (8 + 8 * components);
  for (let k = 0; k < count; k++) {
    const position = carriers.find(wideTags ? fields.size('a tag') : fields.int('a tag'));
    for (let c = 0; c < components; c++) {
      const value = fields.double('a value');
      if (position >= 0) values[components * position + c] = value;
    }
    fields.endRecord('the values');
  }
  fields.endSection();
}

/**
 * The last time step of each named field, merged from however many blocks hold it. Values on anything but a node or a
 * cell of the mesh are passed over. The limit is on all the numbers allocated.
 */
export function readData(
  sections: readonly Section[],
  format: Format,
  carriers: Record<MeshData['on'], Carriers>,
  limit: Limit,
): MeshData[] {
  const latest = new Map<string, Block[]>();
  for (const section of sections) {
    const block = readHead(section, format);
    const key = `${block.on} ${block.name}`;
    const held = latest.get(key) ?? [];
    const lead = held.length === 0 ? 1 : block.step - held[0].step || block.time - held[0].time;
    if (lead > 0) latest.set(key, [block]);
    else if (lead === 0) held.push(block);
  }

  let left = limit.most;
  return [...latest.values()].map((blocks) => {
    const { name, on, components, fields } = blocks[0];
    left -= components * carriers[on].count;
    if (left < 0) {
      const message = `With ${quote(name)}, the data of the mesh would take more than ${limit.most} numbers.`;
      fields.fail('limit-exceeded', message, limit.hint);
    }
    const values = new Float64Array(components * carriers[on].count).fill(NaN);
    for (const block of blocks) {
      if (block.components !== components) {
        const message = `The data ${quote(name)} has ${block.components} components here and ${components} above.`;
        block.fields.fail('malformed-file', message, 'Give different fields different names.');
      }
      readValues(block, carriers[on], values);
    }
    return { name, on, components, values };
  });
}
