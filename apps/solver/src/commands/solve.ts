import { writeMatrixMarketVector } from '@schwarzkit/io';
import { fileWriter } from '../files/write.js';
import { solveMatrix, solveMatrixFiles } from '../solve-matrix.js';
import { figure, paragraphs } from '../terminal/format.js';
import { describeSolve, describeTime } from '../terminal/solve-text.js';
import type { Action } from './command.js';

/** `schwarz solve`: solves A x = b from Matrix Market files. */
export const action: Action = async (
  file,
  { plugin: plugins, set, limit: limits, workers, ranks, signal, rhs, out },
  onProgress,
) => {
  const write = out === undefined ? undefined : fileWriter(out);
  const options = { plugins, set, limits, signal, rhs, onProgress };
  let summary;
  if (ranks) summary = await solveMatrixFiles(file, { ...options, ranks, out });
  else {
    const solved = await solveMatrix(file, { ...options, workers });
    write?.([writeMatrixMarketVector(solved.solution.values, solved.solution.complex)]);
    summary = solved.summary;
  }
  return {
    json: { ...summary, files: out === undefined ? [] : [out] },
    text: paragraphs(describeSolve(`Solved ${file}`, summary), [
      `The solution's norm is ${figure(summary.solutionNorm, 8)}${rhs === undefined ? ', for b = ones' : ''}.`,
      describeTime(summary),
      out === undefined ? 'Use --out to save it.' : `Wrote ${out}`,
    ]),
  };
};
