import { describe, expect, it } from 'vitest';
import { readGmsh } from '../src/index.js';
import { decode, ENCODINGS, refusal, squareSections } from './support.js';

const SQUARE = {
  dimension: 2,
  spaceDimension: 2,
  coordinates: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
  elements: [
    { types: Uint8Array.of() },
    { types: Uint8Array.of(1), nodes: { start: Int32Array.of(0, 2), index: Int32Array.of(0, 1) } },
    { types: Uint8Array.of(2, 2), nodes: { start: Int32Array.of(0, 3, 6), index: Int32Array.of(0, 1, 2, 0, 2, 3) } },
  ],
  groups: [
    { dimension: 1, tag: 7, name: 'côté sud', members: Int32Array.of(0) },
    { dimension: 2, tag: 1, name: 'plate', members: Int32Array.of(0, 1) },
    { dimension: 2, tag: 2, name: null, members: Int32Array.of(1) },
    { dimension: 2, tag: 5, name: 'unused', members: Int32Array.of() },
  ],
  data: [
    { name: 'u', on: 'nodes', components: 2, values: Float64Array.of(5, 6, 1, 2, NaN, NaN, 3, 4) },
    { name: 'k', on: 'cells', components: 1, values: Float64Array.of(400, 0.25) },
  ],
};

describe.each(ENCODINGS)('MSH $version, binary $binary, little-endian $little, $sizeBytes-byte sizes', (encoding) => {
  const sections = squareSections(encoding);

  it('gives nodes, elements, groups and the last step of the data', () => {
    expect(readGmsh(Buffer.concat(sections))).toMatchObject(SQUARE);
  });

  it('takes sections in any order', () => {
    const { data, ...mesh } = readGmsh(Buffer.concat(sections.toReversed()));
    expect({ ...mesh, data: data.toReversed() }).toMatchObject(SQUARE);
  });

  it('takes a mesh that is saved twice as one', () => {
    expect(readGmsh(Buffer.concat([...sections, ...sections]))).toMatchObject(SQUARE);
  });

  it('notices a cut anywhere inside a section', () => {
    const whole = Buffer.concat(sections);
    let start = sections[0].length;
    for (const { length } of sections.slice(1)) {
      for (let cut = start + 2; cut < start + length - 1; cut += 7) {
        expect(refusal(() => readGmsh(whole.subarray(0, cut))).code).toBe('truncated-file');
      }
      start += length;
    }
  });
});

const text22 = decode(Buffer.concat(squareSections(ENCODINGS[0])));
const text41 = decode(Buffer.concat(squareSections(ENCODINGS[3])));

it('reads names in Latin-1, and markers in any case', () => {
  const shouted = text22.replace(/\$\w+/g, (marker) => marker.toUpperCase());
  expect(readGmsh(Buffer.from(shouted, 'latin1'))).toMatchObject(SQUARE);
});

it('reads the names of MSH 2.0, which have no dimension', () => {
  const old = text22.replace('2.2 0 8', '2 0 8').replace(/^\d (\d ")/gm, '$1');
  expect(readGmsh(old).groups).toEqual(SQUARE.groups.slice(0, 3));
});

it('keeps the name of a group in a dimension that was not meshed', () => {
  const mesh = readGmsh(text41.replace('2 5 "unused"', '3 5 "unused"'));
  expect([mesh.dimension, mesh.groups[3]]).toEqual([2, { ...SQUARE.groups[3], dimension: 3 }]);
});

it('joins the parts of a partitioned mesh, and drops the cuts between them', () => {
  const entities = `$PartitionedEntities
2
0
0 2 2 0
11 1 1 1 1 0 0 0 1 0 0 1 7 0
12 2 1 2 1 2 0 0 0 1 1 0 1 1 0
11 2 1 1 1 0 0 0 1 1 0 1 1 0
12 2 2 1 2 0 0 0 1 1 0 2 1 2 0
$EndPartitionedEntities
$Elements
4 4 5 9
1 11 1 1
5 9000000 3
1 12 1 1
9 9000000 20
2 11 2 1
8 9000000 3 20
2 12 2 1
6 9000000 20 10
`;
  expect(readGmsh(text41.replace(/\$Elements[^$]*/, () => entities))).toMatchObject(SQUARE);
});

it.each([
  ['4.1 0 8', '4 0 8', 'unsupported-version', /MSH 4\.0 .* 4\.1 or 2\.2/],
  ['8 2 2 1 1 9000000 3 20', '8 7 2 1 1 9000000 3 20 10 4', 'unsupported-element', /Pyramids/],
  ['2 2 2 1\n', '2 2 21 1\n', 'unsupported-element', /order above two/],
  ['6 9000000 20 10', '6 9000000 20 11', 'unknown-node', /Element 6 uses node 11/],
  ['5 9000000 3', '5 9000000 3 20', 'malformed-file', /end of an element/],
  ['10 0 1 0 0 1', '3 0 1 0 0 1', 'duplicate-tag', /Node 3/],
  ['20 1 1 0', '20 1 nan 0', 'not-finite', /Node 20/],
  ['2 4 3 9000000', '2 90000000000 3 9000000', 'malformed-file', /90000000000 nodes/],
  ['6 0.25', '6 0,25', 'malformed-file', /point, not a comma/],
])('refuses %j turned into %j, at its line', (good, bad, code, message) => {
  const text = text41.includes(good) ? text41 : text22;
  const line = text.slice(0, text.indexOf(good)).split('\n').length;
  const fault = refusal(() => readGmsh(text.replace(good, bad), { file: 'a.msh' }));
  expect(fault).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(fault.message).toContain(`a.msh:${line}: `);
});

it.each([
  ['$NOD\n1\n1 0 0 0\n$ENDNOD\n', /MSH 1 /],
  ['Point(1) = {0, 0, 0};\n', /not a Gmsh mesh/],
  [text41.replace(/\$Elements[^$]*\$EndElements/, ''), /no lines, surface elements or volume elements/],
])('explains a file that holds no usable mesh (%#)', (text, message) => {
  expect(refusal(() => readGmsh(text)).message).toMatch(message);
});

it('refuses groups that multiply past the limit, before it fills them', () => {
  const many = (count: number, item: (k: number) => string) => Array.from({ length: count }, (_, k) => item(k + 1));
  const text = text41
    .replace('2 1 -2 0', `10000 ${many(10_000, String).join(' ')} 0`)
    .replace('2 2 2 1\n6 9000000 20 10', ['2 2 2 10000', ...many(10_000, (k) => `${k} 3 20 10`)].join('\n'));
  expect(refusal(() => readGmsh(text)).message).toMatch(/50000000 members.*--limit meshData=N/);
});
