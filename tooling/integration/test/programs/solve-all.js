import { defaultRegistry, solveSystem } from '@schwarzkit/cases';
import { systemOf } from './systems.js';

/** Solves each job, and returns its answer or its error. */
export default function solveAll(communicator, jobs) {
  const registry = defaultRegistry();
  return jobs.map(({ name, bare, settings }) => {
    try {
      const { solution, report } = solveSystem(systemOf(name, bare), settings, { registry, communicator });
      return { solution, report };
    } catch ({ message, stack, report }) {
      return { error: report ? message : stack, report };
    }
  });
}
