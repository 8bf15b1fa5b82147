import { runCase } from '@schwarzkit/cases';
import solveAll from './solve-all.js';

/** Runs the cases and solves the jobs, all under one start of the workers. */
export default function runAll(communicator, { cases, jobs, verify }) {
  return {
    summaries: cases.map((given) => runCase(given, { communicator, verify })?.summary),
    answers: solveAll(communicator, jobs),
  };
}
