import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { JobEvent } from '../protocol/jobs.js';
import { Runner } from '../runner/runner.js';

const here = dirname(fileURLToPath(import.meta.url));

/** The folder of our bundles. The bundler may put this module there, or among its chunks. */
export const DIST: string = basename(here) === 'chunks' ? dirname(here) : here;

const INTERRUPTS = ['SIGINT', 'SIGTERM'] as const;

/** The first Ctrl+C cancels the work, which can then report; the second ends the process. */
export async function withInterrupt<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stopListening = (): void => INTERRUPTS.forEach((name) => process.off(name, cancel));
  const cancel = (): void => {
    stopListening();
    controller.abort();
  };
  INTERRUPTS.forEach((name) => process.on(name, cancel));
  try {
    return await work(controller.signal);
  } finally {
    stopListening();
  }
}

export async function withRunner<T>(
  work: (runner: Runner, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const runner = new Runner(DIST);
  try {
    return await withInterrupt((signal) => work(runner, signal));
  } finally {
    await runner.dispose();
  }
}

/** What the user's code prints goes to stderr, so that stdout holds the result alone. */
export function passOutput(event: JobEvent): void {
  if (event.type === 'output') process.stderr.write(event.text);
}
