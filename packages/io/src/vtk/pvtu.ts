import { InputError, type MeshData } from '@schwarzkit/core';
import { LineWriter } from '../bytes/output.js';
import { attributes } from './xml.js';

/** A field that every piece has. */
export type PvtuField = Pick<MeshData, 'name' | 'on' | 'components'>;

/** Writes the file that joins VTU files into one grid. Each is named relative to it, and was written with this `data`. */
export function writePvtu(files: readonly string[], data: readonly PvtuField[] = []): Uint8Array {
  const unnamed = files.findIndex((file) => typeof file !== 'string' || file === '');
  if (files.length === 0 || unnamed >= 0) {
    const key = unnamed < 0 ? 'files' : `files.${unnamed}`;
    throw new InputError('invalid-argument', { key, message: 'Expected the name of a VTU file.' });
  }
  const out = new LineWriter();
  function declare(tag: string, fields: readonly PvtuField[], marks = true): void {
    // `writeVtu` gives a third component to a field of two.
    const arrays = fields.map(({ name, components }) => ({ name, components: components === 2 ? 3 : components }));
    const firstWith = (count: number): string | undefined =>
      arrays.find(({ components }) => components === count)?.name;
    out.line(`    <${tag}${marks ? attributes({ Scalars: firstWith(1), Vectors: firstWith(3) }) : ''}>`);
    for (const { name, components } of arrays) {
      out.line(`      <PDataArray${attributes({ type: 'Float64', Name: name, NumberOfComponents: components })}/>`);
    }
    out.line(`    </${tag}>`);
  }
  out.line('<?xml version="1.0" encoding="UTF-8"?>');
  out.line('<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">');
  out.line('  <PUnstructuredGrid GhostLevel="0">');
  declare(
    'PPointData',
    data.filter(({ on }) => on === 'nodes'),
  );
  declare(
    'PCellData',
    data.filter(({ on }) => on === 'cells'),
  );
  declare('PPoints', [{ name: 'Points', on: 'nodes', components: 3 }], false);
  for (const file of files) out.line(`    <Piece${attributes({ Source: file })}/>`);
  out.line('  </PUnstructuredGrid>');
  out.line('</VTKFile>');
  return out.bytes();
}
