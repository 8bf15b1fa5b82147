import { type MatrixProblem, matrixProblem, type Vector } from '@schwarzkit/cases';
import type { Limits, SparseMatrix } from '@schwarzkit/core';
import { readMatrixMarket, readMatrixMarketVector } from '@schwarzkit/io';
import { readInput } from './read.js';

/** A and b, each as it is or as the path of a Matrix Market file. */
export interface MatrixInput {
  readonly matrix: SparseMatrix | string;
  readonly rhs?: Float64Array | Vector | string;
  readonly limits?: Limits;
}

export function readSystem({ matrix: source, rhs, limits }: MatrixInput): MatrixProblem {
  const matrix = typeof source === 'string' ? readMatrixMarket(readInput(source), { file: source, limits }) : source;
  const vector = typeof rhs === 'string' ? readMatrixMarketVector(readInput(rhs), { file: rhs, limits }) : rhs;
  return matrixProblem(matrix, ArrayBuffer.isView(vector) ? { values: vector, complex: matrix.complex } : vector, {
    matrix: typeof source === 'string' ? source : undefined,
    rhs: typeof rhs === 'string' ? rhs : undefined,
  });
}
