import { spawn, type SpawnOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('../..', import.meta.url));
export const CACHE: string = join(ROOT, '.cache');

/** A failure that its message explains, so that no stack trace is printed. */
export class ScriptError extends Error {
  override readonly name: string = 'ScriptError';
}

export function findOnPath(name: string): string | undefined {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => endings.map((ending) => join(folder, name + ending)))
    .find((path) => existsSync(path));
}

/** Runs a program to its end, and gives its exit code and whatever it printed to a pipe. */
export function execute(
  program: string,
  args: readonly string[],
  options: SpawnOptions = {},
): Promise<{ code: number | null; output: string }> {
  const settings: SpawnOptions = { cwd: ROOT, stdio: ['ignore', 'pipe', 'pipe'], ...options };
  // Windows runs a .cmd file only through the shell.
  const child = program.endsWith('.cmd')
    ? spawn([program, ...args].map((word) => `"${word}"`).join(' '), { ...settings, shell: true })
    : spawn(program, args, settings);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => (output += text));
  }
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ code: null, output: error.message }));
    child.on('close', (code) => resolve({ code, output }));
  });
}

/** As `execute`, but a failure throws. */
export async function run(...command: Parameters<typeof execute>): Promise<string> {
  const { code, output } = await execute(...command);
  if (code !== 0) throw new ScriptError(`${command[0]} ${command[1].join(' ')} failed.\n${output}`);
  return output;
}

export function node(args: readonly string[], options?: SpawnOptions): Promise<string> {
  return run(process.execPath, args, options);
}

export function npm(args: readonly string[], options?: SpawnOptions): Promise<string> {
  return run(findOnPath('npm') ?? 'npm', args, options);
}
