import { InputError, type Mesh, type MeshData } from '@schwarzkit/core';
import { zlibSync } from 'fflate';
import { concatenate } from '../bytes/output.js';
import { vtkCells } from './cells.js';
import { attributes } from './xml.js';

const BLOCK_BYTES = 1 << 20;
/** A block is only stored if a sample of this size keeps more than this share of its bytes, as computed values do. */
const SAMPLE_BYTES = 1 << 14;
const WORTHWHILE = 0.75;

/** Makes a zlib stream, at level 0 (stored) or 1. */
type Zlib = (bytes: Uint8Array, options: { level: 0 | 1 }) => Uint8Array;

/** Options of `writeVtu`. */
export interface VtuOptions {
  /** Whether to compress the arrays with zlib. Without, the file is larger and far quicker to write. Default: true. */
  readonly compress?: boolean;
  /** A quicker compressor than the portable one, such as `deflateSync` of `node:zlib`. */
  readonly zlib?: Zlib;
  /**
   * Turns the first triangle of each prism to face away from the second, as older VTK wants (9.3 does, 9.7 does not).
   * In the wrong one, the volumes of prisms come out negative. Default: false.
   */
  readonly legacyPrisms?: boolean;
}

function header(numbers: readonly number[]): Uint8Array {
  return new Uint8Array(BigUint64Array.from(numbers, BigInt).buffer);
}

/** VTK's compressed layout: block count, block size, size of a shorter last block, packed sizes, blocks. */
function compressed(bytes: Uint8Array, zlib: Zlib): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    const block = bytes.subarray(at, at + BLOCK_BYTES);
    const packs =
      block.length < 4 * SAMPLE_BYTES ||
      zlib(block.subarray(0, SAMPLE_BYTES), { level: 1 }).length < WORTHWHILE * SAMPLE_BYTES;
    blocks.push(zlib(block, { level: packs ? 1 : 0 }));
  }
  const sizes = blocks.map((block) => block.length);
  return [header([blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...sizes]), ...blocks];
}

/** ParaView draws arrows and streamlines only from three components. */
function padded(field: MeshData): MeshData {
  if (field.components !== 2)
    return { ...field, values: field.values instanceof Float64Array ? field.values : new Float64Array(field.values) };
  const values = new Float64Array(1.5 * field.values.length);
  for (let k = 0; 3 * k < values.length; k++) {
    values[3 * k] = field.values[2 * k];
    values[3 * k + 1] = field.values[2 * k + 1];
  }
  return { ...field, components: 3, values };
}

function checkData(data: readonly MeshData[], counts: Record<MeshData['on'], number>): void {
  const seen = new Set<string>();
  data.forEach(({ name, on, components, values }, k) => {
    const refuse = (message: string): never => {
      throw new InputError('invalid-argument', { key: `data.${k}`, message });
    };
    if (typeof name !== 'string' || name === '') refuse('A field needs a name.');
    if (on !== 'nodes' && on !== 'cells') refuse(`"${name}" must be on "nodes" or "cells", not "${String(on)}".`);
    if (!Number.isInteger(components) || components < 1) refuse(`"${name}" cannot have ${components} components.`);
    if (values.length !== components * counts[on]) {
      refuse(`"${name}" has ${values.length} values, but needs ${components} for each of ${counts[on]} ${on}.`);
    }
    if (seen.has(`${on} ${name}`)) refuse(`Two fields on ${on} are named "${name}".`);
    seen.add(`${on} ${name}`);
  });
}

/**
 * Writes the cells of a mesh, with fields on its nodes and cells, as a VTK unstructured grid in appended binary form.
 * Values keep full precision. Fields of two components get a zero third one.
 */
export function writeVtu(mesh: Mesh, data: readonly MeshData[] = [], options: VtuOptions = {}): Uint8Array {
  const { compress = true, zlib = zlibSync, legacyPrisms = false } = options;
  const { connectivity, offsets, types } = vtkCells(mesh, legacyPrisms);
  const counts = { nodes: mesh.coordinates.length / 3, cells: types.length };
  checkData(data, counts);

  const appended: Uint8Array[] = [];
  let offset = 0;
  function dataArray(type: string, name: string, values: ArrayBufferView, components = 1): string {
    const NumberOfComponents = components > 1 ? components : undefined;
    const tag = `<DataArray${attributes({ type, Name: name, NumberOfComponents, format: 'appended', offset })}/>`;
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    for (const piece of compress ? compressed(bytes, zlib) : [header([bytes.length]), bytes]) {
      appended.push(piece);
      offset += piece.length;
    }
    return `        ${tag}`;
  }
  function fieldsOn(on: MeshData['on'], tag: string): string[] {
    const fields = data.filter((field) => field.on === on).map(padded);
    const firstWith = (count: number): string | undefined => fields.find((field) => field.components === count)?.name;
    return [
      `      <${tag}${attributes({ Scalars: firstWith(1), Vectors: firstWith(3) })}>`,
      ...fields.map(({ name, values, components }) => dataArray('Float64', name, values, components)),
      `      </${tag}>`,
    ];
  }

  const littleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const file = attributes({
    type: 'UnstructuredGrid',
    version: '1.0',
    byte_order: littleEndian ? 'LittleEndian' : 'BigEndian',
    header_type: 'UInt64',
    compressor: compress ? 'vtkZLibDataCompressor' : undefined,
  });
  const opening = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<VTKFile${file}>`,
    '  <UnstructuredGrid>',
    `    <Piece${attributes({ NumberOfPoints: counts.nodes, NumberOfCells: counts.cells })}>`,
    ...fieldsOn('nodes', 'PointData'),
    ...fieldsOn('cells', 'CellData'),
    '      <Points>',
    dataArray('Float64', 'Points', mesh.coordinates, 3),
    '      </Points>',
    '      <Cells>',
    dataArray('Int32', 'connectivity', connectivity),
    dataArray('Int32', 'offsets', offsets),
    dataArray('UInt8', 'types', types),
    '      </Cells>',
    '    </Piece>',
    '  </UnstructuredGrid>',
    '  <AppendedData encoding="raw">',
    '_',
  ];
  const encoder = new TextEncoder();
  const closing = '\n  </AppendedData>\n</VTKFile>\n';
  return concatenate([encoder.encode(opening.join('\n')), ...appended, encoder.encode(closing)]);
}
