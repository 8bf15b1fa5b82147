export { bddc, type BddcOptions } from './bddc.js';
export type { InterfaceClass, InterfaceKind } from './classes.js';
export { interfaceSystem, type InterfaceSystem } from './interface-system.js';
export { proportionalScaling, type InterfaceScaling, type ScalingName } from './scalings.js';
export { checkSubstructuring, substructure, type Substructure, type Substructuring } from './substructures.js';
export { fastestStep, traceAveraging, type TraceAveragingOptions } from './trace-averaging.js';
