import * as kit from 'schwarzkit';
import { exampleFile } from './samples.js';
import type { Trial } from './trials.js';

/** How a trial ended: the command's exit code would be 2, 0, 0 or 3. */
export const OUTCOMES = ['refused', 'accepted', 'solved', 'unsolved'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** Under these, no sound problem needs more time or memory than a trial is allowed. */
const limits = { cells: 1000, rows: 10_000, meshData: 100_000 };
/** A sound case may ask for any number of steps or iterations. One that reports progress is stopped, as by Ctrl-C. */
const MOST_REPORTS = 40;

const registry = kit.defaultRegistry();

function impatience(): () => void {
  let reports = 0;
  return () => {
    if (++reports > MOST_REPORTS) throw new kit.SolveError('cancelled', 'The trial has seen enough.');
  };
}

async function attemptCase(text: Uint8Array | string, { input, set, solve, files }: Trial): Promise<Outcome> {
  function readFile(path: string): Uint8Array {
    if (path === 'input') return input;
    if (/^data\/(edge-profile\.csv|transmissivity\.asc)$/.test(path)) return exampleFile(path);
    throw new kit.InputError('file-unreadable', { message: `There is no file "${path}".` });
  }
  const { case: given } = await kit.readCase(text, { file: 'case.yaml', set, limits, registry, readFile });
  if (!solve) {
    JSON.stringify(kit.checkCase(given, registry));
    return 'accepted';
  }
  function onFile({ name }: kit.ResultFile): void {
    if (/[/\\:\0]|^\./.test(name)) throw new Error(`The file name "${name}" could lead out of its folder.`);
  }
  const resume = files && { name: 'checkpoint', read: (name: string) => files.get(name) };
  if (resume) kit.inspectCheckpoint(given, resume);
  const result = kit.runCase(given, { registry, resume, onProgress: impatience(), onFile, onFailure: 'return' });
  kit.resultFiles(result).forEach(onFile);
  JSON.stringify(result.summary);
  return result.failure ? 'unsolved' : 'solved';
}

function attemptMatrix({ input, set = [], solve }: Trial): Outcome {
  const matrix = kit.readMatrixMarket(input, { limits });
  kit.frobeniusNorm(matrix);
  if (matrix.rows === matrix.columns) kit.asymmetry(matrix);
  else kit.readMatrixMarketVector(input, { limits });
  if (!solve || matrix.rows !== matrix.columns) return 'accepted';
  const settings = kit.readSolverSettings(set, registry);
  const { solution } = kit.runMatrix(kit.matrixProblem(matrix), settings, { registry });
  if (!solution.values.every(Number.isFinite)) throw new Error('A solution that is not finite was called converged.');
  return 'solved';
}

async function use(trial: Trial): Promise<Outcome> {
  const { kind, input, around } = trial;
  kit.sniffFormat(input);
  if (kind === 'case') return attemptCase(input, trial);
  if (kind === 'matrix') return attemptMatrix(trial);
  if (kind === 'mesh') kit.describeMesh(kit.readGmsh(input, { limits }));
  else if (kind === 'raster') kit.readAsciiGrid(input, { limits });
  else if (kind === 'table') kit.readTable(input, { limits }).column('level');
  return around === undefined ? 'accepted' : attemptCase(around, trial);
}

/** Does with a file what the command would. Throws what the command would call a defect. */
export async function attempt(trial: Trial): Promise<Outcome> {
  const outcome = await use(trial).catch((error: unknown) => {
    if (kit.isInputError(error)) return 'refused';
    if (kit.isSolveError(error)) return 'unsolved';
    throw error;
  });
  for (const shared of [Object.prototype, Array.prototype, Function.prototype, Object]) {
    const [added] = Object.keys(shared);
    if (added === undefined) continue;
    Reflect.deleteProperty(shared, added);
    throw new Error(`The input put "${added}" on a prototype.`);
  }
  return outcome;
}
