// Text files as the usual programs write them. Each grows in proportion to `scale`.
import { box, type SparseMatrix } from 'schwarzkit';
import { stencil, vortex } from '../systems/stencils.js';

/** Which reader takes a file. */
export type Kind = 'matrix' | 'mesh' | 'table' | 'raster' | 'case';

/** A file to time. */
export interface Sample {
  readonly kind: Kind;
  readonly name: string;
  lines(scale: number): string[];
}

const times = <T>(length: number, item: (k: number) => T): T[] => Array.from({ length }, (_, k) => item(k));
/** A number of full length, with no pattern. */
const noise = (k: number): number => Math.abs(Math.sin(k + 1));
const side = (scale: number): number => Math.round(Math.sqrt(50_000 * scale));

function entries({ rows, start, index, values }: SparseMatrix): [row: number, column: number, value: number][] {
  return times(rows, (i) =>
    times(start[i + 1] - start[i], (k): [number, number, number] => [
      i + 1,
      index[start[i] + k] + 1,
      values[start[i] + k],
    ]),
  ).flat();
}

function matrixFile(symmetry: string, rows: number, lines: string[]): string[] {
  return [`%%MatrixMarket matrix coordinate real ${symmetry}`, `${rows} ${rows} ${lines.length}`].concat(lines);
}

function byRows(matrix: SparseMatrix): string[] {
  return matrixFile(
    'general',
    matrix.rows,
    entries(matrix).map((entry) => entry.join(' ')),
  );
}

/** As in the SuiteSparse collection. */
function lowerByColumns(matrix: SparseMatrix): string[] {
  const upper = entries(matrix).filter(([i, j]) => i <= j);
  return matrixFile(
    'symmetric',
    matrix.rows,
    upper.map(([i, j, value]) => `${j} ${i} ${value.toExponential(15)}`),
  );
}

function shuffled(matrix: SparseMatrix): string[] {
  const lines = byRows(matrix);
  for (let k = 2; k < lines.length; k++) {
    const other = 2 + Math.floor(((1e4 * noise(k)) % 1) * (k - 1));
    [lines[k], lines[other]] = [lines[other], lines[k]];
  }
  return lines;
}

function tetrahedra(version: '2.2' | '4.1', scale: number): string[] {
  const mesh = box({ min: [0, 0, 0], max: [1, 1, 1], cells: Math.round(Math.cbrt(10_000 * scale)) });
  const { index } = mesh.elements[3].nodes;
  const x = mesh.coordinates.map((value, k) => value + 1e-4 * noise(k));
  const nodes = times(x.length / 3, (k) => times(3, (axis) => x[3 * k + axis].toPrecision(16)).join(' '));
  const cells = times(index.length / 4, (k) => times(4, (corner) => index[4 * k + corner] + 1).join(' '));
  const head = ({ length }: string[], kind: number): string => `1 ${length} 1 ${length}\n3 1 ${kind} ${length}`;
  const sections: Record<string, (string | string[])[]> =
    version === '2.2'
      ? {
          Nodes: [`${nodes.length}`, nodes.map((line, k) => `${k + 1} ${line}`)],
          Elements: [`${cells.length}`, cells.map((line, k) => `${k + 1} 4 2 1 1 ${line}`)],
        }
      : {
          Entities: ['0 0 0 1', '1 0 0 0 1 1 1 1 1 0'],
          Nodes: [head(nodes, 0), nodes.map((_, k) => `${k + 1}`), nodes],
          Elements: [head(cells, 4), cells.map((line, k) => `${k + 1} ${line}`)],
        };
  return Object.entries<(string | string[])[]>({ MeshFormat: [`${version} 0 8`], ...sections })
    .flatMap(([name, body]) => [`$${name}`, ...body, `$End${name}`])
    .flat();
}

function raster(n: number): string[] {
  const rows = times(n, (j) => times(n, (i) => (100 * noise(i + n * j)).toFixed(3)).join(' '));
  return [`ncols ${n}\nnrows ${n}\nxllcorner 0\nyllcorner 0\ncellsize 1`, ...rows];
}

/** Each domain has a parameter of its own, and a contact with the next. */
function chain(count: number): string[] {
  const domain = (k: number): string =>
    `  d${k}: { mesh: { box: { min: ${k}, max: ${k + 1}, cells: 4 } }, physics: { type: diffusion, reaction: 1, source: p${k} } }`;
  return [
    ...['parameters:', ...times(count, (k) => `  p${k}: ${k === 0 ? 1 : `p${k - 1} + 1`}`)],
    ...['domains:', ...times(count, domain)],
    ...['interfaces:', ...times(count - 1, (k) => `  - between: [d${k}, d${k + 1}]`)],
  ];
}

export const SAMPLES: readonly Sample[] = [
  { kind: 'matrix', name: 'Matrix, short values', lines: (scale) => byRows(stencil(2, side(scale), () => 1)) },
  {
    kind: 'matrix',
    name: 'Matrix, 17 digits',
    lines: (scale) => byRows(stencil(2, side(scale), (x) => noise(x[0] + x[1]))),
  },
  {
    kind: 'matrix',
    name: 'Matrix, symmetric by columns',
    lines: (scale) => lowerByColumns(stencil(2, side(scale), vortex)),
  },
  { kind: 'matrix', name: 'Matrix, in random order', lines: (scale) => shuffled(stencil(2, side(scale), vortex)) },
  { kind: 'mesh', name: 'Tetrahedra, MSH 4.1', lines: (scale) => tetrahedra('4.1', scale) },
  { kind: 'mesh', name: 'Tetrahedra, MSH 2.2', lines: (scale) => tetrahedra('2.2', scale) },
  {
    kind: 'table',
    name: 'Table',
    lines: (scale) => ['time,level', ...times(20_000 * scale, (k) => `${k},${noise(k)}`)],
  },
  { kind: 'raster', name: 'Raster', lines: (scale) => raster(2 * side(scale)) },
  { kind: 'case', name: 'Case, a chain of domains', lines: (scale) => chain(100 * scale) },
];
