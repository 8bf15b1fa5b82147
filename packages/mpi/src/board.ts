/** The cells of a board's `flags`. */
export const Flag = {
  /** Held by the thread that is calling MPI. */
  lock: 0,
  /** The supervisor wants the lock, which a waiting rank would otherwise take again at once. */
  wanted: 1,
  /** The launch is over: every wait throws, and no exchange begins. */
  halt: 2,
  /** MPI may be using the worker's memory, so the worker must not be ended. */
  busy: 3,
} as const;

/** What a process's two threads share during a launch: the worker, which is the rank, and its supervisor. */
export interface Board {
  readonly flags: Int32Array;
  /** The number of arrays begun to and from each rank. */
  readonly sent: Float64Array;
  readonly received: Float64Array;
}

export function createBoard(size: number): Board {
  const counts = (): Float64Array => new Float64Array(new SharedArrayBuffer(8 * size));
  return { flags: new Int32Array(new SharedArrayBuffer(64)), sent: counts(), received: counts() };
}

/** For the worker. The supervisor goes first. */
export function lock({ flags }: Board): void {
  while (Atomics.load(flags, Flag.wanted) === 1 || Atomics.compareExchange(flags, Flag.lock, 0, 1) === 1) {
    Atomics.wait(flags, Flag.wanted, 1);
  }
}

export function unlock({ flags }: Board): void {
  Atomics.store(flags, Flag.lock, 0);
}

/** For the supervisor, which must stay free to hear of the worker's death: undefined if the lock did not come. */
export function ifLocked<T>(board: Board, work: () => T): T | undefined {
  const { flags } = board;
  Atomics.store(flags, Flag.wanted, 1);
  try {
    for (let tries = 0; Atomics.compareExchange(flags, Flag.lock, 0, 1) === 1; tries++) {
      if (tries === 1000) return undefined;
      if (tries > 900) Atomics.wait(flags, Flag.lock, 1, 0.02);
    }
    try {
      return work();
    } finally {
      unlock(board);
    }
  } finally {
    Atomics.store(flags, Flag.wanted, 0);
    Atomics.notify(flags, Flag.wanted);
  }
}
