import { InputError } from '@schwarzkit/core';
import { gaussSeidel } from '@schwarzkit/linalg';
import type { LevelSolver } from '../coarse/coarse-correction.js';
import type { Correction } from '../corrections/correction.js';
import { relaxation } from '../corrections/relaxation.js';
import type { Level } from '../decomposition/decomposition.js';
import { lazy } from '../distributed/indices.js';

/** Smoothing is spelt in words, read from the left: f is a step of the smoother, and b one of its adjoint. */
export interface SmoothingOptions {
  /** Default: a forward Gauss-Seidel sweep. */
  readonly smoother?: LevelSolver;
  /** The steps before the coarse correction; may be empty. Default: `f`, or the mirror image of `post`. */
  readonly pre?: string;
  /** The steps after it; may be empty. Default: the mirror image of `pre`, which makes the cycle symmetric. */
  readonly post?: string;
}

/** The adjoint of a word. */
function mirror(word: string): string {
  return Array.from(word, (letter) => (letter === 'f' ? 'b' : 'f'))
    .reverse()
    .join('');
}

/** The checked words with their defaults, and whether they make a cycle symmetric whatever the smoother. */
export function smoothingWords(
  given: SmoothingOptions,
  cycle: 'multiplicative' | 'additive' = 'multiplicative',
): { pre: string; post: string; symmetric: boolean } {
  const refuse = (key: string, message: string): never => {
    throw new InputError('invalid-option', { key, message, hint: 'Try "f", "fb" or "ff".' });
  };
  for (const key of ['pre', 'post'] as const) {
    const word = given[key] ?? '';
    if (!/^[fb]*$/.test(word)) refuse(key, `Expected a word in f and b, got ${JSON.stringify(word)}.`);
  }
  const { pre = given.post ? mirror(given.post) : 'f', post = mirror(pre) } = given;
  if (pre + post === '')
    refuse('pre', 'Without any smoothing, nothing reduces the errors that the coarse level misses.');
  return { pre, post, symmetric: cycle === 'additive' ? pre + post === mirror(pre + post) : post === mirror(pre) };
}

/** Collective. Returns a function that turns a word into its steps on a level. */
export function smoothingSteps(level: Level, smoother?: LevelSolver): (word: string) => Correction[] {
  const forward = (smoother ?? relaxation)(level);
  const backward = lazy(() => {
    if (level.matrix.traits.symmetric) return forward.adjoint();
    // The adjoint would smooth for Aᴴ. Sweeping both ways still follows a flow in either direction.
    return smoother ? forward : relaxation(level, gaussSeidel({ sweeps: 'b' }));
  });
  return (word) => Array.from(word, (letter) => (letter === 'f' ? forward : backward()));
}
