export type { Setting, SuiteOptions } from './subject.js';
export { type Check, transmissionSuite } from './suite.js';
