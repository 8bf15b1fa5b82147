import { InputError } from '@schwarzkit/core';
import { LineWriter } from '../bytes/output.js';
import { attributes } from './xml.js';

/** One file of a collection. */
export interface PvdEntry {
  /** Relative to the collection. */
  readonly file: string;
  readonly time: number;
  /** Tells apart the files of one time, such as one for each domain. Default: 0. */
  readonly part?: number;
}

/** Writes a ParaView collection: a time series of VTU files. */
export function writePvd(entries: readonly PvdEntry[]): Uint8Array {
  const out = new LineWriter();
  out.line('<?xml version="1.0" encoding="UTF-8"?>');
  out.line('<VTKFile type="Collection" version="0.1" byte_order="LittleEndian">');
  out.line('  <Collection>');
  entries.forEach(({ file, time, part = 0 }, k) => {
    if (typeof file !== 'string' || file === '' || !Number.isFinite(time) || !Number.isInteger(part) || part < 0) {
      const message = `Expected a file name, a finite time and a part from 0 up, got "${file}", ${time} and ${part}.`;
      throw new InputError('invalid-argument', { key: `entries.${k}`, message });
    }
    out.line(`    <DataSet${attributes({ timestep: time, part, file })}/>`);
  });
  out.line('  </Collection>');
  out.line('</VTKFile>');
  return out.bytes();
}
