import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** A launcher such as npx passes on a Ctrl-C that this process gets too. Signals within so many milliseconds are one. */
const ECHO = 200;

/** Listens for Ctrl-C, and for the signal with which schedulers end a job. */
export class Signals {
  private first?: { readonly signal: NodeJS.Signals; readonly at: number };

  /** `onSignal` is told whether this is the first. */
  constructor(private readonly onSignal: (first: boolean) => void) {}

  /** What a shell reports of a process that died of the signal, if one came. */
  get exitCode(): number | undefined {
    return this.first && 128 + constants.signals[this.first.signal];
  }

  listen(): void {
    this.close();
    for (const signal of SIGNALS) process.on(signal, this.hear);
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.hear);
  }

  /** Dying of the signal itself, if one came, ends the workers wherever they are, and tells a calling shell to stop too. */
  die(): void {
    this.close();
    if (this.first) process.kill(process.pid, this.first.signal);
  }

  private readonly hear = (signal: NodeJS.Signals): void => {
    const { first } = this;
    this.first ??= { signal, at: performance.now() };
    if (!first || performance.now() - first.at > ECHO) this.onSignal(!first);
  };
}
