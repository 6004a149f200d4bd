import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These replace modules or globals, so each needs a process of its own. The others can share one. */
const mocking = readdirSync('test/unit', { recursive: true })
  .map((name) => `test/unit/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && /\bvi\./.test(readFileSync(path, 'utf8')));

const unit = {
  setupFiles: 'test/unit/support/setup.ts',
  testTimeout: 120_000,
  hookTimeout: 60_000,
};

export default defineConfig({
  cacheDir: '.cache/vite',
  test: {
    maxWorkers: Math.min(4, availableParallelism()),
    projects: [
      { test: { ...unit, name: 'unit', include: ['test/unit/**/*.test.ts'], exclude: mocking } },
      { test: { ...unit, name: 'mocking', include: mocking } },
      {
        test: {
          name: 'e2e',
          include: ['test/e2e/**/*.test.ts'],
          globalSetup: 'test/e2e/support/globalSetup.ts',
          testTimeout: 180_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 60_000 } },
        },
      },
    ],
  },
});
