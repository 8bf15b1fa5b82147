import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beside } from './paths.js';

/** Runs a script of peers/ on so many threads, and parses the JSON that it prints. */
export type Python = (script: string, args: readonly (string | number)[], threads?: number) => unknown;

/** OpenBLAS is left to pick the processor's best kernels. */
export function peerEnvironment(threads: number): NodeJS.ProcessEnv {
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
  return { ...inherited, OMP_NUM_THREADS: String(threads), OPENBLAS_NUM_THREADS: String(threads) };
}

/** The Python of a conda environment, if it can import `module`. Otherwise this says how to install `packages`. */
export function pythonWith(folder: string | undefined, module: string, packages: string): Python | undefined {
  const python = join(folder ?? '', 'bin', 'python');
  if (folder === undefined || spawnSync(python, ['-c', `import ${module}`]).status !== 0) {
    console.error(`${module} was not found, so only Schwarzkit is measured. To compare, install it:
  micromamba create -y -p PEER -c conda-forge python=3.12 ${packages}
and add --peer PEER.\n`);
    return undefined;
  }
  return (script, args, threads = 1): unknown => {
    const words = ['-B', beside(`../peers/${script}`), ...args.map(String)];
    return JSON.parse(execFileSync(python, words, { env: peerEnvironment(threads), encoding: 'utf8' }));
  };
}
