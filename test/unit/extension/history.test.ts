import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { keepChoice, tagsIn } from '../../../src/extension/sessions/history/choice.js';
import { History } from '../../../src/extension/sessions/history/history.js';

const TARGET = { kind: 'file', path: '/project/f.ts', name: 'f' } as const;

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'cglab-history-'));
  cpSync('test/unit/data/keptRuns1', folder, { recursive: true });
});
afterEach(() => rmSync(folder, { recursive: true }));

const open = (limits?: { runs: number; bytes: number }) => new History(folder, () => {}, limits);
const numbers = (history: History) => history.view(TARGET, undefined).map(({ number }) => number);

function repeat(history: History, changes = {}) {
  const [sample] = history.of(TARGET);
  const kept = history.add(history.runOf(sample), { ...sample.entry, ...changes }, {});
  history.flush();
  return kept;
}

test('a run that was kept in version 1 opens whole', () => {
  const history = open();
  const [view] = history.view(TARGET, 'a');
  expect(view).toMatchObject({ number: 3, method: 'hz', pinned: true, isShown: true });
  expect(view.overlay.rowCount).toBe(history.runOf(history.newest).result.iterations + 1);
  expect(history.sourcesOf(history.newest)).toEqual({ '/project/f.ts': '// @start 1\n' });
});

test('the list names the settings and the files that differ', () => {
  repeat(open(), {
    controls: { method: 'fr', start: '', settings: {} },
    stamps: [{ path: TARGET.path, isData: false, stamp: '2' }],
  });
  expect(open().view(TARGET, undefined)[0]).toMatchObject({
    differences: ['method: hz → fr', 'c2: 0.5 → default', 'f.ts changed'],
    hasDiff: true,
  });
});

test('the oldest runs go when there are too many or they are too large, but not a pinned one', () => {
  const history = open({ runs: 3, bytes: 1e9 });
  for (let i = 0; i < 5; i++) repeat(history);
  expect(numbers(open())).toEqual([8, 7, 6, 3]);
  const small = open({ runs: 3, bytes: 5000 + 2.5 * history.newest.entry.bytes });
  repeat(small);
  expect([numbers(open()), readdirSync(folder).length]).toEqual([[9, 8, 3], 9]);
  expect(() => small.of(TARGET).forEach((kept) => small.pin(kept, true))).toThrow('no room');
});

test('a run that does not fit says so, and a damaged file costs only its own run', () => {
  expect(repeat(open({ runs: 3, bytes: 1e9 })).trouble).toBeUndefined();
  expect(repeat(open({ runs: 3, bytes: 100 })).trouble).toContain('too large');
  writeFileSync(join(folder, 'b.entry.json'), '{');
  writeFileSync(join(folder, 'a.cgrun.json'), '{');
  expect(open().view(TARGET, undefined).at(-1).trouble).toContain('damaged');
});

test('what the user chose stays, until the source sets another start', () => {
  const tags = tagsIn('// @start 1\nf');
  const choice = {
    usual: { method: 'auto', settings: { maxIterations: 10, timeout: 5 } },
    controls: { method: 'hz', start: '2', settings: { maxIterations: 10, c2: 0.5 } },
    tags,
  };
  const usual = { method: 'auto', settings: { maxIterations: 99, timeout: 5 } };
  const kept = { method: 'hz', settings: { maxIterations: 99, c2: 0.5 } };
  expect(keepChoice(choice, { usual, tags: tagsIn('// @start 1\ng') })).toEqual({
    ...kept,
    start: '2',
  });
  expect(keepChoice(choice, { usual, tags: tagsIn('// @start 3\nf') })).toEqual(kept);
});
