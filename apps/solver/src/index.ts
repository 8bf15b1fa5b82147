export * from '@schwarzkit/cases';
export * from '@schwarzkit/core';
export * from '@schwarzkit/coupling';
export * from '@schwarzkit/coupling';
export * from '@schwarzkit/discretization';
export * from '@schwarzkit/graph';
export * from '@schwarzkit/io';
export * from '@schwarzkit/iteration';
export * from '@schwarzkit/linalg';
export * from '@schwarzkit/mesh';
export * from '@schwarzkit/overset';
export * from '@schwarzkit/parallel';
export * from '@schwarzkit/parallel/node';
export * from '@schwarzkit/physics';
export * from '@schwarzkit/schwarz';
export * from '@schwarzkit/time-integrators';
export * from '@schwarzkit/time-integrators';
export * from '@schwarzkit/transmission-algebraic';
export * from '@schwarzkit/transmission-classical';
export * from '@schwarzkit/transmission-mortar';
export * from '@schwarzkit/transmission-robin';
export * from '@schwarzkit/viewer';

// Two packages use each of these names. The other meaning is in the package that has it.
export type { Quadrature } from '@schwarzkit/mesh';
export type { PartitionOptions } from '@schwarzkit/graph';
export type { Source, Table } from '@schwarzkit/io';

export { type CaseFileOptions, readCaseFile } from './files/case-file.js';
export type { Ranks, Timed, WorkerOptions } from './jobs.js';
export { runCaseFile, type RunCaseFileOptions, type RunFailure, type RunSummary } from './run-case-file.js';
export { type MatrixSummary, solveMatrix, type SolveMatrixOptions } from './solve-matrix.js';
