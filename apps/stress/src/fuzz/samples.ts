// Sound files, small enough to solve in milliseconds.
import { readdirSync, readFileSync } from 'node:fs';
import { box, createMesh, elementType, type Mesh, type Shape, withGroup } from 'schwarzkit';
import { gmshFile } from './gmsh-files.js';

const EXAMPLES = new URL('../../../examples/', import.meta.url);

/** A file of the examples' folder. */
export function exampleFile(name: string): Buffer {
  return readFileSync(new URL(name, EXAMPLES));
}

/** Two cells of this shape, or the few that fill their place, in the group "all". */
function bar(cell: Shape, dimension: number): Mesh {
  const [min, max, cells] = [
    [0, 0, 0],
    [2, 1, 1],
    [2, 1, 1],
  ].map((list) => list.slice(0, dimension));
  return withGroup(box({ min, max, cells, cell }), 'all', { cells: () => true });
}

/** One curved cell of this Gmsh type. */
function curved(code: number): Mesh {
  const { dimension, nodeCount, referenceNodes: xi } = elementType(code);
  const nodes = Array.from({ length: nodeCount }, (_, k) => {
    const [x, y, z] = xi.subarray(3 * k);
    return [x + (y * y) / 8, y, z].slice(0, dimension);
  });
  return createMesh({ nodes, cells: [[...nodes.keys()]], groups: { all: { cells: [0] } } });
}

export function meshSamples(): Buffer[] {
  const shapes: Shape[] = ['line', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'prism'];
  const meshes = [...shapes.map((shape, k) => bar(shape, [1, 2, 2, 3, 3, 3][k])), ...[9, 10, 11, 17].map(curved)];
  return meshes.flatMap((mesh) =>
    ([2.2, 4.1] as const).flatMap((version) => [false, true].map((binary) => gmshFile(mesh, version, binary))),
  );
}

/** Cases around the file `input`. */
export const CASES_ON = {
  mesh: [
    'domains: { a: { mesh: input, physics: { type: diffusion, diffusivity: { data: k }, reaction: 1, source: 1 } } }',
    `domains: { a: { mesh: { file: input, region: all, refine: 1 }, physics: { type: diffusion, source: { data: g } },
      boundaries: { "*": { dirichlet: x } }, solver: { method: ras, subdomains: 2 } } }`,
    `domains: { a: { mesh: input, physics: { type: diffusion, source: 1 }, boundaries: { "*": { dirichlet: 0 } },
      discretization: { type: finite-volume } } }`,
    `domains: { a: { mesh: input, physics: { type: diffusion, source: 1 }, boundaries: { "*": { dirichlet: 0 } },
      discretization: { degree: 2 } } }`,
  ],
  table: [
    `functions: { f: { table: input, of: time, value: level } }
domains: { a: { mesh: { box: { min: 0, max: 2, cells: 4 } }, physics: { type: diffusion, reaction: 1, source: f(x) } } }`,
  ],
  raster: [
    `functions: { f: { raster: input } }
domains: { a: { mesh: { box: { min: [0, 0], max: [3, 2], cells: 2 } }, physics: { type: diffusion, reaction: "f(x, y)" } } }`,
  ],
};

export const MATRICES = [
  'matrix coordinate real general\n% note\n3 3 6\n1 1 4\n1 2 -1.5\n2 2 3.25e0\n3 1 -0.12345678901234567\n3 3 2\n3 3 1',
  'matrix coordinate real symmetric\n4 4 7\n1 1 2\n2 1 -1\n2 2 2\n3 2 -1\n3 3 2\n4 3 -1\n4 4 2',
  'matrix coordinate integer skew-symmetric\n2 2 1\n2 1 3',
  'matrix coordinate complex hermitian\n2 2 3\n1 1 2 0\n2 1 0.5 -1\n2 2 3 0',
  'matrix coordinate complex general\n2 2 3\n2 2 1 1\n1 1 2 -1\n1 2 0 1',
  'matrix coordinate pattern symmetric\n3 3 3\n1 1\n3 2\n2 2',
  'matrix array real general\n2 2\n1\n2\n3\n4.5',
  'matrix array complex symmetric\n2 2\n1 0\n2 1\n3 0',
  'matrix array real general\n3 1\n1\n2\n3',
  'vector coordinate real\n3 2\n1 1.5\n3 -2',
].map((text) => Buffer.from(`%%MatrixMarket ${text}\n`));

export const TABLES = [
  'time,level\n0,1.5\n1,2.25\n2,1e1\n',
  'Tank 3\r\n\r\ntime;level;note\r\n[s];[m];\r\n0;1,5;"a; b"\r\n;;\r\n1;1.002,5;\r\n2;3;"said ""so"""\r\n',
  '# time level\n2  1.0D+00\n1\t2.5\n0  3\n',
  'sep=|\n"time"|"level"\n"0"|"1"\n"2"|"4"\nEnd of data\n',
].map((text) => Buffer.from(text));

export const RASTERS = [
  'ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n1 2 3\n4 5.5 6\n',
  'NCOLS 3\r\nNROWS 2\r\nXLLCENTER 1\r\nYLLCENTER 0,5\r\nDX 2\r\nDY 1\r\n1 2 -9999\r\n4 5,5 -9999\r\n',
].map((text) => Buffer.from(text));

/** The examples that make their own meshes, cut down to four cells along each axis. */
export function caseSamples(): string[] {
  const shrink = (counts: string): string => counts.replace(/\d+/g, (count) => String(Math.min(Number(count), 4)));
  return readdirSync(EXAMPLES)
    .filter((name) => name.endsWith('.yaml'))
    .sort()
    .map((name) => exampleFile(name).toString())
    .filter((text) => !/\.msh|^plugins/m.test(text))
    .map((text) => text.replace(/^\s*#.*\n/gm, '').replace(/(?<=(?:cells|subdomains): )(?:\d+|\[[\d, ]+\])/g, shrink));
}
