import { build } from '../build.js';
import { execute } from './commands.js';

/** Builds, then runs a TypeScript program in a process of its own. */
export async function runAfterBuild(program: string, args: string[]): Promise<void> {
  await build();
  const command = ['--expose-gc', '--import', 'tsx', program, ...args];
  process.exitCode = (await execute(process.execPath, command, { stdio: 'inherit' })).code ?? 1;
}
