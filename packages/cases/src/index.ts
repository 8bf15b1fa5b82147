export type {
  Case,
  Domain,
  FieldValues,
  Interface,
  Line,
  PluginChoice,
  SolverChoice,
  Stepping,
  Timing,
} from './case/case.js';
export { readCase, type ReadCaseOptions, readSolverSettings } from './case/read-case.js';
export { type CheckpointFile, type CheckpointSummary, inspectCheckpoint } from './checkpoint/checkpoint.js';
export type { StoredCheckpoint } from './checkpoint/checkpoint.js';
export type { Host } from './case/reading.js';
export { parseOverride } from './document/override.js';
export type { Callable } from './expressions/builtins.js';
export { compileExpression, evaluateConstant, type Scope } from './expressions/compile.js';
export { defaultRegistry, pluginsIn } from './registry.js';
export { caseReport, type Exhibits, exhibitsOf, type Reported } from './report/case-report.js';
export type { CheckpointOptions } from './coupled/checkpointing.js';
export type { Series } from './coupled/series.js';
export { type CaseCheck, checkCase, type DomainCheck } from './run/check-case.js';
export type { DomainResult } from './run/figures.js';
export { workersFor } from './run/workers.js';
export type { CaseProgress } from './run/progress.js';
export { type ResultFile, resultFiles } from './run/result-files.js';
export { type CaseResult, runCase, type RunCaseOptions } from './run/run-case.js';
export { type MatrixProblem, matrixProblem, runMatrix, scatterMatrix, type Vector } from './run/run-matrix.js';
export type { CaseSummary, FieldSummary, InterfaceSummary, SolveSummary } from './run/summary.js';
export { caseJsonSchema } from './schema/editor/case-schema.js';
export { type JsonSchema, jsonSchemaOf } from './schema/json-schema.js';
export * from './solver/index.js';
