import { build } from './build.js';
import { execute } from './support/commands.js';

export async function main(args: string[]): Promise<void> {
  await build();
  const command = ['--expose-gc', '--import', 'tsx', 'test/bench/main.ts', ...args];
  process.exitCode = (await execute(process.execPath, command, { stdio: 'inherit' })).code ?? 1;
}
