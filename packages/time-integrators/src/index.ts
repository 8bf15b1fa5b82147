export * from './contract.js';
export { type Integrated, integrate, type IntegrateOptions } from './integrate.js';
export { ode, type OdeSystem, type OdeTerm } from './ode.js';
export { integratorPlugins } from './plugins.js';
export {
  errorNorm,
  type ErrorNormOptions,
  type StepController,
  stepController,
  type StepControlState,
} from './schedules/control.js';
export { stepsIn, type TimeWindowOptions, timeWindows } from './schedules/windows.js';
export { bdf2 } from './schemes/bdf2.js';
export { backwardEuler, imex, sdirk } from './schemes/diagonally-implicit.js';
export { forwardEuler, sspRungeKutta } from './schemes/explicit.js';
export { crankNicolson, theta } from './schemes/theta.js';
