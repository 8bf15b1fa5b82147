export { checkSolver } from './check.js';
export {
  defineMethod,
  type Attempt,
  type ChoosingMethod,
  type Cutting,
  type MethodPlugin,
  type MethodRequest,
  type PreparedSolver,
  type SolvingMethod,
  type Subject,
} from './method.js';
export { cuttingMethod } from './methods/waveform.js';
export { solverPlugins } from './plugins.js';
export { rehearseSolver } from './rehearse.js';
export { estimateMemory, worthwhileWorkers } from './resources.js';
export { scatterSystem } from './scatter-system.js';
export { solverSchema, type SolverSettings } from './settings.js';
export {
  type PreparedSystem,
  prepareSystem,
  solveSystem,
  type SolveSystemOptions,
  type SystemSolution,
} from './solve-system.js';
export type { System } from './subject.js';
