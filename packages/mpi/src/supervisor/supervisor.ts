import { type Dispatch, ofRank, startWorker, toFailure } from '@schwarzkit/parallel/back-end';
import type { Worker } from 'node:worker_threads';
import { type Board, createBoard, Flag, ifLocked, unlock } from '../board.js';
import type { Binding } from '../library/binding.js';
import { Requests } from '../library/requests.js';
import type { Place } from '../library/start.js';
import { type Note, type Order, type Orders, type Report, type Tags, tagsOf, type Wait } from '../protocol.js';
import { Mailbox } from './mailbox.js';

/** Milliseconds between looks at the mailbox: few just after news, more in a long calm. */
const PAUSE = { least: 1, most: 25 };
/** Looks after which ranks that have not ended are given up: half a minute of running time. */
const MOST_LOOKS = 1200;

/** One process's part in one launch. It runs on the main thread, and hears the others while its rank computes. */
export class Supervisor {
  /** Called with each note for this process. */
  onNote: (note: Order | Report) => void = () => undefined;

  private readonly tags: Tags;
  private readonly board: Board;
  private readonly mailbox: Mailbox;
  private worker?: Worker;
  private outcome?: 'result' | 'failure';
  private lastNews = performance.now();
  private wake = (): void => undefined;

  constructor(
    private readonly mpi: Binding,
    private readonly place: Place,
    launch: number,
  ) {
    this.tags = tagsOf(launch);
    this.board = createBoard(place.size);
    this.mailbox = new Mailbox(mpi, this.tags);
  }

  /** Passes an order down a tree, in which each rank has up to eight below it. */
  relay(order: Order): void {
    const { rank, size } = this.place;
    for (let child = 8 * rank + 1; child < Math.min(8 * rank + 9, size); child++) this.send(child, order);
    ifLocked(this.board, () => this.mailbox.flush());
  }

  send(to: number, note: Note): void {
    if (to === this.place.rank) this.hear(note);
    else this.mailbox.post(to, note);
    this.stir();
  }

  startRank(module: string, data?: unknown): void {
    const { board } = this;
    const orders: Orders = { ...this.place, module, data, board, tag: this.tags.data };
    // It must not be ended while it loads the library either.
    Atomics.store(board.flags, Flag.busy, 1);
    try {
      this.worker = startWorker(new URL('./rank.js', import.meta.url), orders);
    } catch (error) {
      this.report({ kind: 'failure', failure: toFailure(error) });
      return;
    }
    this.worker.on('message', (message: Dispatch | Wait) => {
      if (message.kind === 'wait') this.send(message.peer, message);
      else this.report(message);
    });
    this.worker.on('error', (error: Error) => {
      this.report({ kind: 'failure', failure: toFailure(ofRank(this.place.rank, error)) });
    });
    this.worker.on('exit', (code) => {
      this.worker = undefined;
      unlock(board);
      const message = `Rank ${this.place.rank} ended with code ${code} and no result.`;
      this.report({ kind: 'failure', failure: toFailure(new Error(message)) });
    });
  }

  /** Sends and hears notes until `done`. */
  async listenUntil(done: () => boolean): Promise<void> {
    for (;;) {
      const notes = ifLocked(this.board, () => (this.mailbox.flush(), this.mailbox.collect())) ?? [];
      for (const note of notes) this.hear(note);
      if (done()) return;
      if (notes.length > 0) this.stir();
      await this.pause();
    }
  }

  /** Ends the rank wherever it is, and waits until all processes have. False if some never answered. */
  async settle(): Promise<boolean> {
    const { board, mailbox } = this;
    Atomics.store(board.flags, Flag.halt, 1);
    this.stir();
    const barrier = new Requests(this.mpi);
    let [ending, entered] = [false, false];
    const look = (): boolean => {
      const taken = mailbox.flush();
      mailbox.discard();
      if (!ending && Atomics.load(board.flags, Flag.busy) === 0) {
        ending = true;
        void this.worker?.terminate();
      }
      if (!entered && taken && !this.worker) {
        entered = true;
        barrier.startBarrier();
      }
      return entered && barrier.test();
    };
    for (let looks = 0; looks < MOST_LOOKS; looks += mailbox.hurried ? 0 : 1) {
      if (ifLocked(board, look)) return true;
      await this.pause();
    }
    return false;
  }

  private report(dispatch: Dispatch): void {
    if (this.outcome || this.halted()) return this.stir();
    if (dispatch.kind !== 'message') this.outcome = dispatch.kind;
    this.send(0, { ...dispatch, from: this.place.rank });
  }

  private hear(note: Note): void {
    if (note.kind !== 'wait') return this.onNote(note);
    const { from, peer, until, count } = note;
    if (this.outcome !== 'result' || this.board[until][from] >= count) return;
    const message = `Rank ${from} waits for rank ${peer}, which has returned. All ranks must make the same calls.`;
    this.send(0, { kind: 'failure', failure: toFailure(new Error(message)), from });
  }

  private halted(): boolean {
    return Atomics.load(this.board.flags, Flag.halt) === 1;
  }

  private stir(): void {
    this.lastNews = performance.now();
    this.wake();
  }

  private pause(): Promise<void> {
    return new Promise((resolve) => {
      if (this.mailbox.hurried) return void setImmediate(resolve);
      const calm = performance.now() - this.lastNews;
      const timer = setTimeout(resolve, Math.min(Math.max(calm / 16, PAUSE.least), PAUSE.most));
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
