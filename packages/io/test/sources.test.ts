import { isInputError } from '@schwarzkit/core';
import fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readAsciiGrid, readGmsh, readMatrixMarket, readTable, sniffFormat, type Source } from '../src/index.js';
import { decode, ENCODINGS, refusal, squareSections } from './support.js';

const MATRIX = '%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 2.5\n3 1 -1e-3\n3 3 4\n';
const meshes = ENCODINGS.map((encoding) => Buffer.concat(squareSections(encoding)));
const SAMPLES = [
  { name: 'gmsh', read: readGmsh, text: decode(meshes[3]) },
  { name: 'matrix-market', read: readMatrixMarket, text: MATRIX },
  { name: 'table', read: (source: Source) => readTable(source).column('été'), text: 't,été\n0,1.5\n1,"2.5"\n' },
  { name: 'grid', read: readAsciiGrid, text: 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1.5 2\n' },
];

const SAVINGS: Record<string, (text: string) => Source> = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'unmarked big-endian UTF-16': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines and trailing spaces': (text) => `\n${text.replaceAll('\n', ' \n\n')}`,
  'an ArrayBuffer': (text) => new TextEncoder().encode(text).buffer,
  gzip: (text) => gzipSync(Buffer.from(text)),
  'gzip in two members': (text) =>
    Buffer.concat([text.slice(0, 9), text.slice(9)].map((part) => gzipSync(Buffer.from(part)))),
};

describe.each(SAMPLES)('$name', ({ name, read, text }) => {
  it.each(Object.keys(SAVINGS))('reads the same with %s', (saving) => {
    const source = SAVINGS[saving](text);
    expect(read(source)).toEqual(read(text));
    expect(sniffFormat(source)).toBe(name === 'table' || name === 'grid' ? undefined : name);
  });

  it('explains an empty file, an archive and a wrong argument', () => {
    expect(refusal(() => read(' \n')).code).toBe('empty-file');
    expect(refusal(() => read(zipSync({ a: Buffer.from(text) }))).message).toMatch(/zip archive/);
    expect(refusal(() => read(undefined as never)).code).toBe('invalid-argument');
  });
});

describe('gzip', () => {
  it('is checked against its checksum and its length', () => {
    const stored = Buffer.from(gzipSync(Buffer.from(MATRIX), { level: 0 }));
    expect(refusal(() => readMatrixMarket(stored.subarray(0, -12))).code).toBe('damaged-gzip');
    stored.write('3.5', stored.indexOf('2.5'));
    expect(refusal(() => readMatrixMarket(stored)).code).toBe('damaged-gzip');
  });

  it('stops at its limit', () => {
    const packed = gzipSync(Buffer.from(MATRIX + ' '.repeat(100_000)), { level: 0 });
    expect(refusal(() => readMatrixMarket(packed, { limits: { unpackedBytes: 100_000 } })).code).toBe('limit-exceeded');
    expect(readMatrixMarket(packed, { limits: { unpackedBytes: 101_000 } })).toEqual(readMatrixMarket(MATRIX));
  });
});

it('answers a damaged file with a result or an InputError', () => {
  const files = [
    ...SAMPLES.map(({ read, text }) => ({ read, bytes: Buffer.from(text) })),
    ...meshes.map((bytes) => ({ read: readGmsh, bytes })),
    { read: readMatrixMarket, bytes: gzipSync(Buffer.from(MATRIX), { mtime: 0 }) },
  ];
  const patch = fc.constantFrom('', '0', '9', '-', '-1', '\n', ' ', '"', ',', '$', '\0', '\xff', '1e99', '90000000000');
  const check = fc.property(
    fc.constantFrom(...files),
    fc.array(fc.tuple(fc.nat(), patch), { maxLength: 3 }),
    (file, edits) => {
      let bytes = file.bytes;
      for (const [place, text] of edits) {
        const at = place % bytes.length;
        bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(text, 'latin1'), bytes.subarray(at + 1)]);
      }
      try {
        return file.read(bytes) !== undefined;
      } catch (error) {
        return isInputError(error);
      }
    },
  );
  fc.assert(check, { seed: 5, numRuns: 3000 });
});
