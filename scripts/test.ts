import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from './build.js';
import { ensureBrowser } from './support/browser.js';
import { CACHE, execute, node } from './support/commands.js';
import { installEmbeddedEditor } from './support/embeddedEditor.js';

const TSC = 'node_modules/typescript/bin/tsc';

const STATIC_CHECKS: Record<string, string[]> = {
  linter: ['node_modules/eslint/bin/eslint.js', '.'],
  formatter: ['node_modules/prettier/bin/prettier.cjs', '--check', '.'],
  'types of src': [TSC, '-p', '.'],
  'types of webview': [TSC, '-p', 'webview'],
};

interface Tally {
  passed: number;
  failed: number;
}

/** With arguments, only the test files whose paths hold one of them are run. */
export async function main(filters: string[]): Promise<void> {
  const tallies = [await check('build', build)];
  if (tallies[0].failed === 0) {
    if (filters.length === 0) {
      // These mostly wait for downloads. If one fails, the end-to-end tests try again and say why.
      const downloads = Promise.allSettled([ensureBrowser(), installEmbeddedEditor()]);
      const checks = Object.entries(STATIC_CHECKS);
      tallies.push(
        ...(await Promise.all(checks.map(([name, args]) => check(name, () => node(args))))),
      );
      // One after the other: the editor is slow to answer on a busy machine.
      tallies.push(await vitest(['--project', 'unit', '--no-isolate']));
      tallies.push(await vitest(['--project', 'mocking']));
      await downloads;
      tallies.push(await vitest(['--project', 'e2e']));
    } else tallies.push(await vitest(filters));
  }
  const sum = (key: keyof Tally): number => tallies.reduce((total, tally) => total + tally[key], 0);
  console.log(`${sum('passed')} passed, ${sum('failed')} failed`);
  process.exitCode = sum('failed') === 0 ? 0 : 1;
}

async function check(name: string, work: () => Promise<unknown>): Promise<Tally> {
  try {
    await work();
    console.log(`✓ ${name}`);
    return { passed: 1, failed: 0 };
  } catch (error) {
    console.log(`✗ ${name}\n${(error as Error).message}`);
    return { passed: 0, failed: 1 };
  }
}

async function vitest(args: string[]): Promise<Tally> {
  const file = join(CACHE, 'test-results.json');
  rmSync(file, { force: true });
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${file}`];
  const command = ['node_modules/vitest/vitest.mjs', 'run', ...reporters, ...args];
  const { code } = await execute(process.execPath, command, { stdio: ['ignore', 1, 2] });
  const results = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  // A file that does not load, or a failed set-up, fails no test but must fail the run.
  const failed = Math.max(results.numFailedTests ?? 0, code === 0 ? 0 : 1);
  return { passed: results.numPassedTests ?? 0, failed };
}
