export { fewSweeps, type FewSweeps, type FewSweepsOptions, type StepRequest } from './few-sweeps.js';
export { stepSweep, sweepContraction, withCoarseTerm, type StepSweep, type SweepVariant } from './step-sweep.js';
