import type { CaseProgress } from '@schwarzkit/cases';
import type { Limits } from '@schwarzkit/core';
import type { Ranks } from '../jobs.js';

/** The command line's flags. Each command has some of them. */
export interface Flags {
  readonly json?: boolean;
  readonly workers?: number;
  /** The processes of `--mpi`. */
  readonly ranks?: Ranks;
  readonly plugin?: readonly string[];
  readonly set?: readonly string[];
  readonly limit?: Limits;
  readonly out?: string;
  readonly rhs?: string;
  readonly verify?: boolean;
  readonly resume?: boolean;
  /** Aborted by the first Ctrl-C, where the command has said that it can save its work. */
  readonly interrupt?: AbortSignal;
  /** Aborted to end the ranks at once. */
  readonly signal?: AbortSignal;
  readonly full?: boolean;
  readonly physics?: string;
  readonly split?: boolean;
  readonly over?: readonly string[];
  readonly plot?: readonly string[];
}

/** News from a command. One that makes many runs says which this is, and where those before it are kept. */
export interface CommandProgress extends CaseProgress {
  readonly run?: string;
  readonly kept?: string;
}

/** What a command has to say, to a program and to a person. */
export interface Output {
  readonly json: object;
  readonly text: string;
  /** Set where the work was done and its verdict is a failure. */
  readonly exitCode?: number;
}

/** A command. `operand` is its file, if it takes one. It prints nothing itself, and fails by throwing. */
export type Action = (
  operand: string,
  flags: Flags,
  onProgress: (progress: CommandProgress) => void,
) => Promise<Output>;
