import type { OutputCap } from './outputCap.js';

const PRINTERS = ['log', 'info', 'debug', 'warn', 'error', 'table', 'dir', 'trace'] as const;

/** Keeps the user's code from ending this thread, and sends what it prints to the current cap. */
export function guardProcess(currentCap: () => OutputCap): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      currentCap().write(typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString());
      const written = rest.at(-1);
      if (typeof written === 'function') written();
      return true;
    };
  }
  // Formatting text that nobody will see can cost far more than the function itself.
  for (const name of PRINTERS) {
    const print: (...values: unknown[]) => void = console[name].bind(console) as () => void;
    console[name] = (...values: unknown[]): void => {
      if (!currentCap().isFull) print(...values);
    };
  }

  // As an exception, it is traced to the user's line like any other.
  process.exit = (code): never => {
    throw new Error(`The code called process.exit(${code ?? ''}).`);
  };
  // Promises and timers that the user's code left behind.
  process.on('uncaughtException', (error: unknown) => {
    currentCap().write(`Uncaught, outside the run: ${String(error)}\n`);
  });
}
