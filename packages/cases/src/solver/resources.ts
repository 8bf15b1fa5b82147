import { nameOf, type SolverSettings } from './settings.js';
import { separatorSize, subjectOf, type System } from './subject.js';

/** A worker takes about 50 ms to start, which is the time to solve for this many unknowns. */
const UNKNOWNS_PER_WORKER = 15_000;

/** How many workers a system of this size can keep busy. */
export function worthwhileWorkers(unknowns: number, cores: number): number {
  return Math.max(1, Math.min(cores, Math.floor(unknowns / UNKNOWNS_PER_WORKER)));
}

/** Nonzeros of the matrix: counted, or bounded by what the cells contribute, of which about half coincide. */
function entriesOf(system: System): number {
  if ('matrix' in system) return system.matrix.index.length;
  if ('block' in system) return system.block.index.length;
  const { start } = system.problem.cellUnknowns;
  return start.reduce((sum, end, cell) => (cell === 0 ? 0 : sum + (end - start[cell - 1]) ** 2), 0) / 2;
}

/** The bytes that a solve needs, to within a factor of about two. */
export function estimateMemory(system: System, settings: SolverSettings): number {
  const subject = subjectOf(system);
  const { size, complex, traits } = subject;
  const entries = entriesOf(system);
  const number = complex ? 16 : 8;
  const matrix = entries * (number + 4);
  // Nested dissection fills each row by the logarithm of the size, and the separators' fronts densely.
  const factors = (rows: number, separator: number): number =>
    (traits.symmetric ? 1 : 2) * number * (entries * (rows / size) * 0.5 * Math.log2(rows + 2) + 3 * separator ** 2);

  const method = nameOf(settings.method ?? 'auto');
  if (method === 'direct' || (method === 'auto' && !traits.definite)) {
    return 3 * matrix + factors(size, separatorSize(subject));
  }
  if (settings.subdomains === undefined && ['auto', 'multigrid'].includes(method))
    return 7 * matrix + 12 * number * size;
  const subdomains = [settings.subdomains ?? Math.ceil(size / 4000)].flat().reduce((a, b) => a * b);
  return 5 * matrix + 1.3 * subdomains * factors(size / subdomains, 0) + 40 * number * size;
}
