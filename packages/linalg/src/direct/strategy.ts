import {
  type Adjacency,
  type Choice,
  InputError,
  SolveError,
  type SparseMatrix,
  suggest,
  type Traits,
} from '@schwarzkit/core';
import type { Heap } from '../memory/heap.js';
import { analyse, type Analysis } from './analysis.js';
import { diagonalScales, realDiagonal, ROUNDING, singular, symmetryOf } from './entries.js';
import type { FactorMethod, Factors } from './factors.js';
import { multifrontal } from './multifrontal.js';
import type { Ordering } from './ordering.js';
import { probe } from './probe.js';
import { chooseScaling } from './scaling.js';
import type { Task } from './task.js';

const METHODS = ['auto', 'cholesky', 'ldlt', 'lu'];
const THRESHOLDS = { ldlt: 0.01, lu: 0.1 };
/** For factors that proved unstable. A 2 × 2 pivot is sure to exist only for a threshold well below 1/2. */
const STRICT_THRESHOLDS = { ldlt: 0.25, lu: 1 };
/** A bare substitution with a larger backward error shows that entries grew under threshold pivoting. */
const UNSTABLE = 1e-9;
/** The asymmetry that is forgiven a matrix that its caller calls symmetric. */
const VOUCHED_ROUNDING = 1e-10;

/** Throws unless `method` is a known one. */
export function checkMethod(method: string): void {
  if (METHODS.includes(method)) return;
  throw new InputError('invalid-option', {
    key: 'method',
    message: `Unknown method "${method}".`,
    hint: suggest(String(method), METHODS),
  });
}

/** Whether two lists, or their absences, are the same. */
export function sameList(a: Int32Array | undefined, b: Int32Array | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

function moveRows({ start, index }: Adjacency, rowOf: Int32Array): Adjacency {
  const moved = { start: new Int32Array(start.length), index: new Int32Array(index.length) };
  for (let i = 0, at = 0; i < rowOf.length; i++) {
    for (let e = start[rowOf[i]]; e < start[rowOf[i] + 1]; e++) moved.index[at++] = index[e];
    moved.start[i + 1] = at;
  }
  return moved;
}

/** A pattern and its analysis, which is made on first use and again only if a matching moves other rows. */
export class KeptPattern {
  private readonly pattern: Adjacency;
  private last: { rowOf: Int32Array | undefined; analysis: Analysis } | undefined;

  constructor(
    { start, index }: Adjacency,
    private readonly ordering: Ordering,
  ) {
    this.pattern = { start: start.slice(), index: index.slice() };
  }

  fits({ start, index }: Adjacency): boolean {
    return sameList(start, this.pattern.start) && sameList(index, this.pattern.index);
  }

  /** A copy of a matrix that fits, which shares nothing with it. */
  copyOf({ rows, columns, values, complex }: SparseMatrix): SparseMatrix {
    return { rows, columns, ...this.pattern, values: values.slice(), complex };
  }

  analysis(rowOf?: Int32Array): Analysis {
    if (!this.last || !sameList(rowOf, this.last.rowOf)) {
      this.last = { rowOf, analysis: analyse(rowOf ? moveRows(this.pattern, rowOf) : this.pattern, this.ordering) };
    }
    return this.last.analysis;
  }
}

/** What to do with a matrix. */
export interface Request {
  readonly method: FactorMethod | 'auto';
  readonly traits?: Partial<Traits>;
  /** Pivot for stability alone, whatever the fill. */
  readonly strict?: boolean;
}

/** Factors, and what was decided on the way to them. */
export interface Factored {
  readonly factors: Factors;
  readonly choices: readonly Choice[];
  /** Whether stricter pivoting is still to be had. */
  readonly relaxed: boolean;
}

/** Picks the method, scales, factorizes, and makes sure that the matrix is not singular. */
export function computeFactors(A: SparseMatrix, pattern: KeptPattern, heap: Heap, request: Request): Factored {
  const { method, traits, strict = false } = request;
  const diagonal = realDiagonal(A);
  const symmetry =
    method === 'lu' ? 'general' : symmetryOf(A, diagonal, traits?.symmetric ? VOUCHED_ROUNDING : ROUNDING);
  const hermitian = symmetry === 'hermitian';
  if ((method === 'cholesky' && !hermitian) || (method === 'ldlt' && symmetry === 'general')) {
    throw new InputError('not-symmetric', {
      key: 'method',
      message: `The matrix is not ${A.complex && method === 'cholesky' ? 'Hermitian' : 'symmetric'}, which "${method}" needs.`,
      hint: `Use "${symmetry === 'general' ? 'lu' : 'ldlt'}", or let the method be chosen.`,
    });
  }

  const accept = (factors: Factors, task: Task, why: string): Factored => {
    const scales = task.scaling?.rows ?? diagonalScales(diagonal);
    const { backwardError, undetermined } = probe(A, factors, task.scaling ?? { rows: scales, columns: scales });
    const relaxed = !strict && task.method !== 'cholesky';
    if (relaxed && !(backwardError <= UNSTABLE)) {
      factors.dispose();
      return computeFactors(A, pattern, heap, { ...request, strict: true });
    }
    if (undetermined !== undefined) {
      factors.dispose();
      throw singular('singular to working precision', `the equations do not determine unknown ${undetermined}`);
    }
    const choices = [...task.analysis.choices];
    if (method === 'auto') choices.unshift({ what: 'method', value: task.method, why });
    if (strict) choices.push({ what: 'pivoting', value: 'strict', why: 'threshold pivoting proved unstable' });
    return { factors, choices, relaxed };
  };

  const pivoted = (method: 'ldlt' | 'lu', why: string): Factored => {
    const scaling = chooseScaling(A, method === 'ldlt', strict);
    const threshold = (strict ? STRICT_THRESHOLDS : THRESHOLDS)[method];
    const task = { matrix: A, analysis: pattern.analysis(scaling.rowOf), method, hermitian, scaling, threshold };
    const outcome = multifrontal(task, heap);
    if ('unknown' in outcome) throw singular('singular', `elimination leaves no pivot for unknown ${outcome.unknown}`);
    return accept(outcome, task, why);
  };

  if (symmetry === 'general') return pivoted('lu', 'the matrix is not symmetric');
  if (!hermitian || method === 'ldlt') return pivoted('ldlt', 'the matrix is complex symmetric');

  let unknown = diagonal.findIndex((value) => value <= 0);
  if (unknown === -1) {
    const task: Task = { matrix: A, analysis: pattern.analysis(), method: 'cholesky', hermitian, threshold: 0 };
    const outcome = multifrontal(task, heap);
    if (!('unknown' in outcome)) return accept(outcome, task, 'the matrix is symmetric and positive definite');
    unknown = outcome.unknown;
  }
  // Even when only Cholesky will do, it takes pivoting to tell a singular matrix from an indefinite one.
  const factored = pivoted(
    'ldlt',
    `the matrix is symmetric, but Cholesky's pivot for unknown ${unknown} is not positive`,
  );
  if (method === 'auto') return factored;
  factored.factors.dispose();
  throw new SolveError(
    'indefinite',
    `The matrix is not positive definite: the pivot of unknown ${unknown} (counting from 0) is not positive. Use "ldlt", or let the method be chosen.`,
  );
}
