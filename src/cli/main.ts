#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, type InputErrorCode } from '../engine/inputError.js';
import { VERSION } from '../version.js';
import { EXIT, formatNotice } from './output.js';

/** The panel has buttons for these, so the messages themselves name no flag. */
const FLAG_HINTS: Partial<Record<InputErrorCode, string>> = {
  'missing-start': ' Or pass one, as in --start -1.2,1.',
  'missing-size': ' Or pass --sif-param NAME=VALUE.',
  'missing-claim': ' The flag for it is --sufficient-descent C.',
};

/** Loaded on demand, so that one command does not wait for the code of the others. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  run: async () => (await import('./run.js')).registerRun,
  gradient: async () => (await import('./gradient.js')).registerGradient,
  study: async () => (await import('./study.js')).registerStudy,
  report: async () => (await import('./report.js')).registerReport,
  audit: async () => (await import('./audit.js')).registerAudit,
  list: async () => (await import('./list.js')).registerList,
};

async function main(args: string[]): Promise<void> {
  const program = new Command('cglab')
    .description('Experiments with nonlinear conjugate gradient methods.')
    .version(VERSION)
    .exitOverride();
  const names = Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS);
  for (const name of names) (await COMMANDS[name]())(program);
  await program.parseAsync(args, { from: 'user' });
}

/** Tells the user, and gives the exit code. */
function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongInput;
  if (error instanceof InputError) {
    const hint = (error.code && FLAG_HINTS[error.code]) ?? '';
    process.stderr.write(`${formatNotice(error)}${hint}\n`);
    return EXIT.wrongInput;
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  process.stderr.write(`cglab: ${(process.env.CGLAB_DEBUG && stack) || message}\n`);
  return EXIT.notConverged;
}

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = report(error);
}
