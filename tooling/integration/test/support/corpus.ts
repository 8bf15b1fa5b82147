import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Reference values of a mesh, computed by other programs. */
export interface MeshValues {
  version: string;
  binary: boolean;
  dimension: number;
  space_dimension: number;
  nodes: number;
  nodes_used: number;
  elements: Record<string, number>;
  cells: number;
  inverted_cells: number;
  physical: { dim: number; tag: number; name: string | null; cells: number; measure?: number }[];
  measure: number;
  measure_corners: number;
  poisson_p1: {
    nodes: number;
    boundary_nodes: number;
    boundary_facets: number;
    max_u: number;
    integral_u: number;
  } | null;
}

/** Reference values of a matrix, computed by other programs. */
export interface MatrixValues {
  shape: [number, number];
  format: string;
  field: string;
  symmetry: string;
  nnz_stored: number;
  nnz_expanded: number;
  nnz_nonzero: number;
  frobenius: number;
  equals_transpose: boolean | null;
  asymmetry: number | null;
  spd: boolean | null;
  zero_diagonal: number | null;
  singular: boolean | null;
  x_norm2: number | null;
  residual: number | null;
  cond1: number | null;
  dense?: (number | [number, number])[][];
}

interface Entry<Values> {
  file: string;
  expect: 'read' | 'error';
  values: Values;
  error?: string;
}

const folder = process.env.SCHWARZ_CORPUS ?? '';

/** Whether SCHWARZ_CORPUS names a folder of other people's files, with reference values in `expected.json`. */
export const hasCorpus = folder !== '';

/** The title of a suite, which says why it is skipped when it is. */
export const corpusTitle = (title: string) => (hasCorpus ? title : `${title} (skipped: SCHWARZ_CORPUS is not set)`);

export const corpusPath = (file: string) => join(folder, file);
export const corpusBytes = (file: string): Uint8Array => readFileSync(corpusPath(file));

function listEntries(): Entry<unknown>[] {
  if (!hasCorpus) return [];
  const { meshes, matrices, forms } = JSON.parse(readFileSync(corpusPath('expected.json'), 'utf8'));
  return [...meshes, ...matrices, ...forms];
}

const entries = listEntries();
const readable = entries.filter((entry) => entry.expect === 'read');

export const corpusMeshes = readable.filter(({ file }) => file.endsWith('.msh')) as Entry<MeshValues>[];
export const corpusMatrices = readable.filter(({ file }) => !file.endsWith('.msh')) as Entry<MatrixValues>[];
export const corpusErrors = entries.filter((entry) => entry.expect === 'error');
