/** An engine optimizes a kernel while it runs, but only its next call gains. So a loop that runs once is cut up. */
export const PIECE = 1024;

/** Calls `work` on consecutive ranges that cover `from` up to `to`. */
export function inPieces(to: number, work: (from: number, to: number) => unknown, from = 0): void {
  for (let at = from; at < to; at += PIECE) work(at, Math.min(to, at + PIECE));
}
