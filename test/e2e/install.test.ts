// The package, installed as a stranger would, far from this checkout.
import { execFile } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../unit/support/cli.js';

const run = async (program: string, args: string[], cwd: string) =>
  (
    await promisify(execFile)(program, args, { cwd, shell: process.platform === 'win32' })
  ).stdout.trim();

const USE = `const { x, status } = minimize((v) => (v[0] - 2) ** 2, [0], { method: 'hz', gradient: (v) => [2 * (v[0] - 2)] });
console.log(status, Math.round(x[0]));`;
const FILES = {
  'package.json': '{ "private": true }',
  'f.ts': '/** @start [0] */ export const f = (x: number[]): number => (x[0] - 3) ** 2;',
  'a.mjs': `import { minimize } from 'cg-lab';\n${USE}`,
  'b.cjs': `const { minimize } = require('cg-lab');\n${USE}`,
  ...Object.fromEntries(
    ['c.mts', 'd.cts'].map((name) => [
      name,
      `import { minimize } from 'cg-lab';\n${USE}\n// @ts-expect-error: there is no such search\nminimize(() => 0, [0], { lineSearch: 'none' });`,
    ]),
  ),
};

async function expectWorking(specifier: string) {
  const cwd = scratchFolder(FILES);
  await run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', specifier], cwd);
  const cglab = async (...args: string[]) =>
    JSON.parse(await run('npx', ['--no', 'cglab', ...args, '--json'], cwd));
  expect(await cglab('run', 'f.ts')).toMatchObject({
    gradientSource: 'automatic',
    x: [expect.closeTo(3, 6)],
  });
  expect((await cglab('gradient', '--expr', 'x^2', '--start', '4')).gradient).toEqual([8]);
  for (const file of ['a.mjs', 'b.cjs']) expect(await run('node', [file], cwd)).toBe('converged 2');
  await run(
    'node',
    [
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      'c.mts',
      'd.cts',
    ],
    cwd,
  );
}

/** A copy of the files that git would keep. Packing runs the build, which must not disturb this dist/. */
function copyOfSource() {
  const copy = scratchFolder();
  const skipped = /(^|[\\/])(node_modules|dist|\.cache|\.git)$|\.(results|vsix)$/;
  cpSync(ROOT, copy, { recursive: true, filter: (path) => path === ROOT || !skipped.test(path) });
  return copy;
}

// npm installs it by way of `npm pack`, so this covers the tarball too.
test('from a git URL', async () => {
  const copy = copyOfSource();
  for (const args of [
    ['init'],
    ['add', '.'],
    ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Copy'],
  ])
    await run('git', args, copy);
  await expectWorking(`git+${pathToFileURL(copy)}`);
}, 300_000);
