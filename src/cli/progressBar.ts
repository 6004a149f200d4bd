const WIDTH = 24;
const REDRAW_MS = 100;
/** In a log file, a line now and then. */
const LOG_MS = 15_000;

/** On stderr, so that stdout holds the result alone. */
export class ProgressBar {
  private shownAt: number = process.stderr.isTTY ? -Infinity : performance.now();

  show(fraction: number, text: string): void {
    const { isTTY, columns } = process.stderr;
    if (performance.now() - this.shownAt < (isTTY ? REDRAW_MS : LOG_MS)) return;
    this.shownAt = performance.now();
    const bar = '█'.repeat(Math.round(WIDTH * Math.min(1, fraction))).padEnd(WIDTH, '░');
    process.stderr.write(
      isTTY ? `\r${`${bar} ${text}`.slice(0, (columns || 80) - 1)}\x1b[K` : `${text}\n`,
    );
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
