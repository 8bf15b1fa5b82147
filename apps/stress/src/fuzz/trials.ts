import { parse } from 'yaml';
import { type Files, mutateCheckpoint, savedRuns } from './checkpoints.js';
import { Dice } from './dice.js';
import { mutateBytes, mutateFile } from './mutate-bytes.js';
import { caseMutator } from './mutate-case.js';
import { CASES_ON, caseSamples, MATRICES, meshSamples, RASTERS, TABLES } from './samples.js';

/** How many of every hundred trials are of each kind. A case takes as long as thirty other files. */
const SHARES = { mesh: 38, matrix: 28, table: 16, raster: 10, case: 5, checkpoint: 3 };

export type Kind = keyof typeof SHARES;
export const KINDS = Object.keys(SHARES) as Kind[];

/** A mutated file, and how far to take it. */
export interface Trial {
  readonly kind: Kind;
  readonly input: Uint8Array;
  /** A sound case that names the file as `input`. */
  readonly around?: string;
  /** Overrides of a case, or of a matrix's solver. */
  readonly set?: readonly string[];
  readonly solve: boolean;
  /** The checkpoint to resume `around` from, by file name. `input` is one of these. */
  readonly files?: Files;
}

const METHODS = ['auto', 'auto', 'direct', 'as', 'ras', 'ms', 'oras'];

/** The trials of a seed, by number. */
export async function trialsOf(seed: number, kinds: readonly Kind[] = KINDS): Promise<(trial: number) => Trial> {
  const runs = kinds.includes('checkpoint') ? await savedRuns() : [];
  const turns = kinds.flatMap((kind) => new Array<Kind>(SHARES[kind]).fill(kind));
  const samples = { mesh: meshSamples(), table: TABLES, raster: RASTERS };
  const texts = caseSamples();
  const cases = texts.map((text) => JSON.parse(JSON.stringify(parse(text, { merge: true }))) as object);
  const mutateCase = caseMutator(cases);

  return (trial) => {
    const dice = new Dice(seed, trial);
    const kind = turns[trial % turns.length];
    const solve = dice.chance(0.3);
    if (kind === 'checkpoint') {
      const { text, files } = dice.pick(runs);
      return { kind, ...mutateCheckpoint(files, dice), around: text, solve: true };
    }
    if (kind === 'matrix') {
      const method = dice.pick(METHODS);
      const set = [`solver.method=${method}`, ...(method.endsWith('s') ? ['solver.subdomains=2'] : [])];
      return { kind, input: mutateFile(dice.pick(MATRICES), dice), set, solve };
    }
    if (kind !== 'case') {
      const around = solve ? dice.pick(CASES_ON[kind]) : undefined;
      return { kind, input: mutateFile(dice.pick(samples[kind]), dice), around, solve };
    }
    if (dice.chance(0.3)) return { kind, input: mutateBytes(Buffer.from(dice.pick(texts)), dice), solve };
    const { text, set } = mutateCase(dice.pick(cases), dice);
    return { kind, input: Buffer.from(text), set, solve };
  };
}
