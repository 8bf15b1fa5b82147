import { box, createMesh, elementTypes } from '@schwarzkit/mesh';
import { unzlibSync } from 'fflate';
import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { writePvd, writePvtu, writeVtu } from '../src/index.js';
import { decode, refusal } from './support.js';

/** The bytes of a named array, found as a VTK reader finds them. */
function arrayOf(file: Uint8Array, name: string) {
  const bytes = Buffer.from(file);
  const xml = decode(bytes.subarray(0, bytes.indexOf('\n_') + 2));
  let at = Buffer.byteLength(xml) + Number(new RegExp(`Name="${name}".* offset="(\\d+)"`).exec(xml)![1]);
  const take = (length: number) => bytes.subarray(at, (at += length));
  const next = () => Number(take(8).readBigUInt64LE());
  if (!xml.includes('vtkZLibDataCompressor')) return Uint8Array.from(take(next())).buffer;
  const [count, size, lastSize] = [next(), next(), next()];
  const blocks = Array.from({ length: count }, next).map((length) => unzlibSync(take(length)));
  expect(blocks.map(({ length }) => length)).toEqual(blocks.map((_, k) => (k === count - 1 && lastSize) || size));
  return Uint8Array.from(Buffer.concat(blocks)).buffer;
}

const QUAD = '01 12 23 30';
const HEX = `${QUAD} 45 56 67 74 04 15 26 37`;
const PRISM = '01 12 20 34 45 53 03 14 25';

/** From VTK's description of its cells: the type number, and the corners that each further node lies between. */
const CELLS: Record<string, [number, string?]> = {
  line2: [3],
  line3: [21, '01'],
  tri3: [5],
  tri6: [22, '01 12 20'],
  quad4: [9],
  quad8: [23, QUAD],
  quad9: [28, `${QUAD} 0123`],
  tet4: [10],
  tet10: [24, '01 12 20 03 13 23'],
  hex8: [12],
  hex20: [25, HEX],
  hex27: [29, `${HEX} 0374 1265 0154 3267 0123 4567 01234567`],
  prism6: [13],
  prism15: [26, PRISM],
  prism18: [32, `${PRISM} 0143 1254 2035`],
};

describe.each(elementTypes.filter(({ dimension }) => dimension > 0))('$name', (type) => {
  it.each([1, -1])("has VTK's node order and a positive volume, with x scaled by %i", (sign) => {
    const nodes = Array.from({ length: type.nodeCount }, (_, k) =>
      [sign, 1, 1].map((scale, axis) => scale * type.referenceNodes[3 * k + axis]),
    );
    const file = writeVtu(createMesh({ nodes, cells: [[...nodes.keys()]], dimension: type.dimension }));
    const [code, between] = CELLS[type.name];
    expect([...new Uint8Array(arrayOf(file, 'types'))]).toEqual([code]);
    expect([...new Int32Array(arrayOf(file, 'offsets'))]).toEqual([type.nodeCount]);

    const order = [...new Int32Array(arrayOf(file, 'connectivity'))];
    expect(order.toSorted((a, b) => a - b)).toEqual([...nodes.keys()]);
    const x = order.map((node) => nodes[node].map((value) => value + 0));
    const middles = (between?.split(' ') ?? []).map((corners) =>
      [0, 1, 2].map((axis) => [...corners].reduce((sum, k) => sum + x[Number(k)][axis], 0) / corners.length),
    );
    expect(x.slice(x.length - middles.length)).toEqual(middles);
    if (type.dimension === 3) {
      const [a, b, c] = (type.shape === 'hexahedron' ? [1, 3, 4] : [1, 2, 3]).map((k) => x[k]);
      expect((a[0] * b[1] - a[1] * b[0]) * c[2]).toBe(1);
    }
  });
});

describe('writeVtu', () => {
  const mesh = box({ min: [0, 0], max: [1, 1], cells: [1, 1], cell: 'triangle' });
  const flux = { name: 'flux', on: 'cells', components: 2, values: Float64Array.of(1, 2, NaN, Math.PI) } as const;

  it.each([true, false])('keeps values and pads plane vectors, with compress %s', (compress) => {
    const file = writeVtu(mesh, [flux], { compress });
    expect(new Float64Array(arrayOf(file, 'Points'))).toEqual(mesh.coordinates);
    expect([...new Float64Array(arrayOf(file, 'flux'))]).toEqual([1, 2, 0, NaN, Math.PI, 0]);
    expect(decode(file)).toContain('Name="flux" NumberOfComponents="3"');
  });

  it.each([2 ** 16, 2 ** 16 + 5])('cuts an array of %i components into blocks', (components) => {
    const values = Float64Array.from({ length: 2 * components }, (_, k) => k % 100);
    for (const zlib of [undefined, deflateSync]) {
      const file = writeVtu(mesh, [{ ...flux, components, values }], { zlib });
      expect(Buffer.from(arrayOf(file, 'flux')).equals(Buffer.from(values.buffer))).toBe(true);
    }
  });

  it('turns prisms over for older VTK', () => {
    const nodes = [0, 1].flatMap((z) => [
      [0, 0, z],
      [1, 0, z],
      [0, 1, z],
    ]);
    const file = writeVtu(createMesh({ nodes, cells: [[0, 1, 2, 3, 4, 5]] }), [], { legacyPrisms: true });
    expect([...new Int32Array(arrayOf(file, 'connectivity'))]).toEqual([0, 2, 1, 3, 5, 4]);
  });

  it('keeps a name as text', () => {
    expect(decode(writeVtu(mesh, [{ ...flux, name: '"/><é&\0' }]))).toContain('Name="&#34;/&#62;&#60;é&#38;\ufffd"');
  });

  it('refuses fields that do not fit', () => {
    expect(refusal(() => writeVtu(mesh, [{ ...flux, on: 'nodes' }])).message).toMatch(/2 for each of 4 nodes/);
    expect(refusal(() => writeVtu(mesh, [flux, flux])).message).toMatch(/Two fields/);
  });
});

it('lists a time series', () => {
  const text = decode(writePvd([{ file: 'a&b.vtu', time: 0.1, part: 2 }]));
  expect(text).toContain('<DataSet timestep="0.1" part="2" file="a&#38;b.vtu"/>');
  expect(refusal(() => writePvd([{ file: 'a.vtu', time: NaN }])).code).toBe('invalid-argument');
});

it('a PVTU file declares the arrays as its pieces have them', () => {
  const text = decode(writePvtu(['a&b.vtu'], [{ name: 'velocity', on: 'nodes', components: 2 }]));
  expect(text).toMatch(/<PPointData Vectors="velocity">\s*<PDataArray [^>]*Name="velocity" NumberOfComponents="3"/);
  expect(text).toContain('<Piece Source="a&#38;b.vtu"/>');
  expect(refusal(() => writePvtu([])).code).toBe('invalid-argument');
});
