import type { CommandProgress } from '../commands/command.js';
import { figure, printable } from './format.js';

/** Milliseconds of quiet at the start, and between reports. A terminal has none: reading would hold up the timer. */
const ON_TERMINAL = { quiet: 0, every: 100 };
const IN_LOG = { quiet: 3000, every: 5000 };

/** Shows long work on stderr: as one rewritten line on a terminal, and as sparse lines elsewhere. */
export class ProgressDisplay {
  private readonly live = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private readonly pace = this.live ? ON_TERMINAL : IN_LOG;
  private readonly started = performance.now();
  private readonly timer = setInterval(() => this.draw(), ON_TERMINAL.every).unref();
  private due = this.started + this.pace.quiet;
  private latest?: CommandProgress;
  private clock?: string;
  private drawn = false;
  private readonly warnings = new Set<string>();

  update(progress: CommandProgress): void {
    const { warning } = progress;
    if (warning !== undefined && !this.warnings.has(warning)) {
      this.warnings.add(warning);
      this.erase();
      process.stderr.write(`warning: ${printable(warning)}\n`);
    }
    if (progress.run !== this.latest?.run) this.clock = undefined;
    if (progress.time !== undefined) this.clock = `t = ${figure(progress.time)} of ${figure(progress.end)}`;
    this.latest = progress;
    this.draw();
  }

  stop(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private draw(): void {
    const time = performance.now();
    if (!this.latest || time < this.due) return;
    this.due = time + this.pace.every;
    const { run, domain, stage, iteration, residual } = this.latest;
    const details = [
      run,
      this.clock,
      domain === undefined ? stage : `${domain}: ${stage}`,
      iteration !== undefined && `iteration ${iteration}`,
      residual !== undefined && `residual ${figure(residual, 2)}`,
    ];
    const text = printable(`[${((time - this.started) / 1000).toFixed(1)} s] ${details.filter(Boolean).join(', ')}`);
    process.stderr.write(this.live ? `\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${text}\n`);
    this.drawn = this.live;
  }

  private erase(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K');
    this.drawn = false;
  }
}
