import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SourceWatch } from '../../../src/extension/sessions/sourceWatch.js';
import { scratchFolder } from '../support/cli.js';

test.each([
  ['text', '1,2\n', '1,3\n'],
  ['bytes', Uint8Array.of(9, 0, 0, 0, 0, 1), Uint8Array.of(9, 0, 0, 0, 0, 2)],
])('a result is out of date while a data file of %s differs on disk', async (_, before, after) => {
  const path = join(scratchFolder({ data: before }), 'data');
  const sources = {
    unsaved: () => ({ [path]: 'typed, but not what the function reads' }),
    canonical: (path: string) => path,
    watch: () => ({ dispose() {} }),
  };
  const watch = new SourceWatch(sources, () => {});
  watch.addData([path]);
  expect(await watch.verify()).toBeUndefined();
  writeFileSync(path, after);
  expect(await watch.verify()).toBe('data has changed.');
  writeFileSync(path, before);
  expect(await watch.verify()).toBeUndefined();
});
