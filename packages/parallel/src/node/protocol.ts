import type { Communicator } from '@schwarzkit/core';
import type { Failure } from '../failures.js';
import type { Switchboard } from '../shared-memory.js';

/** The default export of a launched module. `post` reaches the caller's `onMessage` at once, even in mid-solve. */
export type RankProgram<Data = unknown, Result = unknown> = (
  communicator: Communicator,
  data: Data,
  supervisor: { post(message: unknown): void },
) => Result | Promise<Result>;

export interface Orders {
  readonly module: string;
  readonly rank: number;
  readonly board: Switchboard;
  readonly data: unknown;
}

export type Dispatch =
  { kind: 'message'; message: unknown } | { kind: 'result'; result: unknown } | { kind: 'failure'; failure: Failure };
