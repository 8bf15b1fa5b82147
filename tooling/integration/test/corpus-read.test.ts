import type { Mesh, SparseMatrix } from '@schwarzkit/core';
import { readGmsh, readMatrixMarket, sniffFormat, writeMatrixMarket } from '@schwarzkit/io';
import { createMesh, elementType, elementTypes, measure } from '@schwarzkit/mesh';
import { describe, expect, it } from 'vitest';
import { corpusBytes, corpusErrors, corpusMatrices, corpusMeshes, corpusTitle, hasCorpus } from './support/corpus.js';

function expectClose(actual: number, expected: number) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-10 * Math.abs(expected));
}

/** A mesh whose cells are some of the elements of another, curved as they are or straightened. */
function meshOf(mesh: Mesh, dimension: number, members: number[], straight = false) {
  const { types, nodes } = mesh.elements[dimension];
  const kinds = members.map((e) => {
    const type = elementType(types[e]);
    return straight ? elementTypes.find(({ shape, order }) => shape === type.shape && order === 1)! : type;
  });
  const lists = members.map((e, k) => [...nodes.index.subarray(nodes.start[e], nodes.start[e] + kinds[k].nodeCount)]);
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, k) => (start[k + 1] = start[k] + list.length));
  const none = { types: new Uint8Array(0), nodes: { start: new Int32Array(1), index: new Int32Array(0) } };
  const cells = {
    types: Uint8Array.from(kinds, ({ code }) => code),
    nodes: { start, index: Int32Array.from(lists.flat()) },
  };
  return createMesh({ coordinates: mesh.coordinates, elements: [...Array(dimension).fill(none), cells] });
}

/** Counts cells by the sign of the determinant of the edges at their first corner. */
function invertedCells({ elements, dimension, coordinates: x }: Mesh) {
  const { types, nodes } = elements[dimension];
  const neighbours: Record<string, number[]> = { triangle: [1, 2], quadrilateral: [1, 3], hexahedron: [1, 3, 4] };
  return types.filter((code, cell) => {
    const at = (corner: number, axis: number) => x[3 * nodes.index[nodes.start[cell] + corner] + axis];
    const corners = neighbours[elementType(code).shape] ?? [1, 2, 3];
    const [a, b, c = [0, 0, 1]] = corners.map((corner) => [0, 1, 2].map((axis) => at(corner, axis) - at(0, axis)));
    return (
      c[0] * (a[1] * b[2] - a[2] * b[1]) + c[1] * (a[2] * b[0] - a[0] * b[2]) + c[2] * (a[0] * b[1] - a[1] * b[0]) < 0
    );
  }).length;
}

function entriesOf({ rows, start, index, values, complex }: SparseMatrix) {
  const entries = new Map<string, { i: number; j: number; re: number; im: number }>();
  for (let i = 0; i < rows; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) {
      const [re, im] = complex ? [values[2 * p], values[2 * p + 1]] : [values[p], 0];
      entries.set(`${i} ${index[p]}`, { i, j: index[p], re, im });
    }
  }
  return { all: [...entries.values()], at: (i: number, j: number) => entries.get(`${i} ${j}`) ?? { re: 0, im: 0 } };
}

const REFUSALS: Record<string, RegExp> = {
  'forms/version_4_0.msh': /^forms\/version_4_0\.msh:2: MSH 4\.0 is not supported\..* 4\.1 or 2\.2/,
  'forms/harwell_boeing.mtx': /^forms\/harwell_boeing\.mtx:1: .* not a Matrix Market banner\..*%%MatrixMarket matrix/,
};

describe.skipIf(!hasCorpus)(corpusTitle('reading the corpus'), () => {
  it('finds meshes, matrices and files to refuse', () => {
    for (const list of [corpusMeshes, corpusMatrices, corpusErrors]) expect(list).not.toHaveLength(0);
  });

  it.each(corpusMeshes)('$file', ({ file, values }) => {
    const bytes = corpusBytes(file);
    expect(sniffFormat(bytes)).toBe('gmsh');
    const mesh = readGmsh(bytes, { file });
    const cells = mesh.elements[mesh.dimension];
    const elements: Record<string, number> = {};
    for (const { types } of mesh.elements) {
      for (const code of types) elements[elementType(code).name] = (elements[elementType(code).name] ?? 0) + 1;
    }
    expect(elements).toEqual(values.elements);
    expect(values).toMatchObject({
      dimension: mesh.dimension,
      space_dimension: mesh.spaceDimension,
      nodes: mesh.coordinates.length / 3,
      nodes_used: new Set(cells.nodes.index).size,
      cells: cells.types.length,
    });
    if (mesh.dimension === mesh.spaceDimension) expect(invertedCells(mesh)).toBe(values.inverted_cells);
    expectClose(measure(mesh), values.measure);
    expectClose(measure(meshOf(mesh, mesh.dimension, [...cells.types.keys()], true)), values.measure_corners);

    expect(mesh.groups.map(({ dimension, tag, name, members }) => [dimension, tag, name, members.length])).toEqual(
      values.physical.map(({ dim, tag, name, cells }) => [dim, tag, name, cells]),
    );
    mesh.groups.forEach(({ dimension, members }, k) => {
      if (dimension > 0) expectClose(measure(meshOf(mesh, dimension, [...members])), values.physical[k].measure!);
    });
  });

  it.each(corpusMatrices)('$file', ({ file, values }) => {
    const bytes = corpusBytes(file);
    expect(sniffFormat(bytes)).toBe('matrix-market');
    const matrix = readMatrixMarket(bytes, { file });
    const { all, at } = entriesOf(matrix);
    expect([matrix.rows, matrix.columns]).toEqual(values.shape);
    expect(matrix.complex).toBe(values.field === 'complex');
    expect([matrix.index.length, all.length]).toEqual([values.nnz_expanded, values.nnz_expanded]);
    const nonzero = all.filter(({ re, im }) => re !== 0 || im !== 0);
    expect(nonzero).toHaveLength(values.nnz_nonzero);
    expectClose(Math.sqrt(matrix.values.reduce((sum, value) => sum + value ** 2, 0)), values.frobenius);

    if (matrix.rows === matrix.columns) {
      expect(matrix.rows - nonzero.filter(({ i, j }) => i === j).length).toBe(values.zero_diagonal);
      expect(all.every(({ i, j, re, im }) => re === at(j, i).re && im === at(j, i).im)).toBe(values.equals_transpose);
      const largest = all.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0);
      const gaps = all.map(({ i, j, re, im }) => Math.hypot(re - at(j, i).re, im + at(j, i).im));
      // The reference has three digits.
      expect(Number((gaps.reduce((a, b) => Math.max(a, b)) / largest).toPrecision(3))).toBe(values.asymmetry);
    }
    values.dense?.forEach((row, i) => {
      const read = row.map((_, j) => (matrix.complex ? [at(i, j).re + 0, at(i, j).im + 0] : at(i, j).re + 0));
      expect(read).toEqual(row);
    });
    expect(readMatrixMarket(writeMatrixMarket(matrix))).toEqual(matrix);
  });

  it.each(corpusErrors)('refuses $file', ({ file }) => {
    const read = file.endsWith('.msh') ? readGmsh : readMatrixMarket;
    expect(() => read(corpusBytes(file), { file })).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringMatching(REFUSALS[file]) }),
    );
  });
});
