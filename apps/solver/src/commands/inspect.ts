import { InputError, type Limits, type Mesh, type SparseMatrix } from '@schwarzkit/core';
import { readGmsh, readMatrixMarket, sniffFormat } from '@schwarzkit/io';
import { asymmetry, diagonal, frobeniusNorm } from '@schwarzkit/linalg';
import { describeMesh } from '@schwarzkit/mesh';
import { readInput } from '../files/read.js';
import { columns, figure, paragraphs, whole } from '../terminal/format.js';
import type { Action, Output } from './command.js';

function inspectMesh(file: string, mesh: Mesh): Output {
  const figures = describeMesh(mesh);
  const { dimension, spaceDimension, nodes, nodesUsed, elements, bounds, quality, groups } = figures;
  const data = mesh.data.map(({ name, on, components }) => ({ name, on, components }));
  const spans = [...'xyz'.slice(0, spaceDimension)].map(
    (axis, i) => `${axis} from ${figure(bounds.min[i])} to ${figure(bounds.max[i])}`,
  );
  const counts = Object.entries(elements).map(([type, count]) => `${whole(count)} ${type}`);
  const overview = columns([
    ['cells', whole(figures.cells)],
    ['nodes', `${whole(nodes)}${nodesUsed < nodes ? ` (${whole(nodes - nodesUsed)} in no cell)` : ''}`],
    ['elements', counts.join(', ')],
    [['count', 'length', 'area', 'volume'][dimension], figure(figures.measure, 10)],
    ['extent', spans.join(', ')],
    ['quality', `${figure(quality.min, 3)} at worst, ${figure(quality.mean, 3)} on average (1 is ideal)`],
    ...data.map(({ name, on }, i) => [i === 0 ? 'data' : '', `${name}, on ${on}`]),
  ]);
  const rows = groups.map((group) => [
    group.name ?? '-',
    ...[group.tag, group.dimension].map(String),
    whole(group.cells),
    figure(group.measure),
  ]);
  const table = columns([['group', 'number', 'dimension', 'elements', 'measure'], ...rows], [1, 2, 3]);
  const title = `${file}: a ${dimension}D mesh${spaceDimension > dimension ? ` in ${spaceDimension}D space` : ''}`;
  return { json: { ...figures, data }, text: paragraphs([title, ...overview], rows.length > 0 ? table : []) };
}

function countZeros(values: Float64Array, complex: boolean): number {
  let zeros = 0;
  for (let i = 0; i < values.length; i += complex ? 2 : 1) if (values[i] === 0 && !(complex && values[i + 1])) zeros++;
  return zeros;
}

function inspectMatrix(file: string, matrix: SparseMatrix): Output {
  const { rows, complex } = matrix;
  const nonzeros = matrix.start[rows];
  const storedZeros = countZeros(matrix.values, complex);
  const frobenius = frobeniusNorm(matrix);
  const square = rows === matrix.columns && {
    asymmetry: asymmetry(matrix),
    zeroDiagonal: countZeros(diagonal(matrix), complex),
  };
  const lines = [
    ['nonzeros', `${whole(nonzeros)}${storedZeros > 0 ? `, counting ${whole(storedZeros)} stored as zero` : ''}`],
    ['Frobenius norm', figure(frobenius, 10)],
  ];
  if (square) {
    const answer = square.asymmetry === 0 ? 'yes' : `no, by ${figure(square.asymmetry, 2)} of its largest entry`;
    lines.push([complex ? 'Hermitian' : 'symmetric', answer], ['zeros on the diagonal', whole(square.zeroDiagonal)]);
  }
  const title = `${file}: a ${complex ? 'complex' : 'real'} ${whole(rows)} × ${whole(matrix.columns)} matrix`;
  return {
    json: { rows, columns: matrix.columns, nonzeros, frobenius, complex, storedZeros, ...square },
    text: paragraphs([title, ...columns(lines)]),
  };
}

function inspect(file: string, limits?: Limits): Output {
  const bytes = readInput(file);
  // Where the contents say nothing, the reader that the name suggests can best explain what is wrong with them.
  const format = sniffFormat(bytes) ?? /\.(msh|mtx)(\.gz)?$/i.exec(file)?.[1].toLowerCase();
  if (format === 'gmsh' || format === 'msh') return inspectMesh(file, readGmsh(bytes, { file, limits }));
  if (format !== undefined) return inspectMatrix(file, readMatrixMarket(bytes, { file, limits }));
  throw new InputError('format-unknown', {
    file,
    message: 'This is neither a Gmsh mesh nor a Matrix Market file.',
    hint: 'For a case file, use "schwarz check".',
  });
}

/** `schwarz inspect`: describes a mesh or a matrix. */
export const action: Action = (file, { limit }, onProgress) => {
  onProgress({ stage: 'reading' });
  return Promise.resolve(inspect(file, limit));
};
