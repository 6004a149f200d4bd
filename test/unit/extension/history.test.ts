import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { keepChoice } from '../../../src/extension/sessions/history/choice.js';
import { tagsIn } from '../../../src/extension/sessions/history/sourceTags.js';
import { Desk } from '../../../src/extension/sessions/history/desk.js';
import { listRuns } from '../../../src/extension/sessions/history/listing.js';
import { History } from '../../../src/extension/sessions/history/history.js';
import { Run } from '../../../src/extension/sessions/run.js';

const TARGET = { kind: 'file', path: '/project/f.ts', name: 'f' } as const;

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'cglab-history-'));
  cpSync('test/unit/data/keptRuns1', folder, { recursive: true });
});
afterEach(() => rmSync(folder, { recursive: true }));

const open = (limits?: { runs: number; bytes: number }) => new History(folder, () => {}, limits);
const numbers = (history: History) => listRuns(history, TARGET).map(({ number }) => number);

function repeat(history: History, changes = {}) {
  const [sample] = history.of(TARGET);
  const kept = history.add(history.runsOf(sample), { ...sample.entry, ...changes }, {});
  history.flush();
  return kept;
}

test('a run that was kept in version 1 opens whole', () => {
  const history = open();
  const [[view], kept] = [listRuns(history, TARGET, 'a'), history.get('a')];
  expect(view).toMatchObject({ number: 3, method: 'hz', pinned: true, isShown: true });
  expect(view.overlay.rowCount).toBe(history.runsOf(kept).run.result.iterations + 1);
  expect(history.sourcesOf(kept)).toEqual({ '/project/f.ts': '// @start 1\n' });
});

test('a comparison is kept with its run, in its order', () => {
  const history = open();
  const { entry } = history.get('a');
  const { run } = history.runsOf(history.get('a'));
  const rival = Run.parse(run.format(), 'rival', 'fr');
  rival.result.f = 42;
  const { id } = history.add({ run, comparison: [rival, run] }, entry, {});
  history.flush();
  const later = open();
  const read = later.runsOf(later.get(id));
  expect(read.comparison.map(({ label, result }) => [label, result.f])).toEqual([
    ['fr', 42],
    ['hz', run.result.f],
  ]);
  expect(read.comparison[1]).toBe(read.run);
  later.forget(later.get(id));
  expect(numbers(open())).toEqual([3]);
});

test('a picture that is drawn after the run was written is kept with it', () => {
  const history = open();
  const runs = history.runsOf(history.get('a'));
  const picture = (runs.run.picture = {
    source: 'plot',
    layers: [{ kind: 'links', label: '<b>', xy: Float64Array.of(1, -2.5, NaN, NaN) }],
    images: [{ label: '', width: 2, greys: Uint8Array.of(0, 7, 128, 255) }],
  });
  history.amend(history.get('a'), runs);
  history.flush();
  const later = open();
  expect(later.runsOf(later.get('a')).run.picture).toEqual(picture);
  expect(later.sourcesOf(later.get('a'))).toEqual({ '/project/f.ts': '// @start 1\n' });
});

test('the page and the audits of version 1 open, and outlive a change of the other', () => {
  const desk = new Desk(folder);
  expect(desk.front).toMatchObject({ kind: 'study', own: { origin: { kind: 'benchmark' } } });
  desk.front = { kind: 'run', id: 'a' };
  const later = new Desk(folder);
  expect([later.front, later.auditOf('/project/myBeta.mathjs').result.answer]).toEqual([
    { kind: 'run', id: 'a' },
    'refuted',
  ]);
  writeFileSync(join(folder, 'desk.json'), '{');
  expect(new Desk(folder).front).toBeUndefined();
});

test('the list names the settings and the files that differ', () => {
  repeat(open(), {
    controls: { method: 'fr', start: '', settings: {} },
    stamps: [{ path: TARGET.path, isData: false, stamp: '2' }],
  });
  expect(listRuns(open(), TARGET)[0]).toMatchObject({
    differences: ['method: hz → fr', 'c2: 0.5 → default', 'f.ts changed'],
    hasDiff: true,
  });
});

test('the oldest runs go when there are too many or they are too large, but not a pinned one', () => {
  const history = open({ runs: 3, bytes: 1e9 });
  for (let i = 0; i < 5; i++) repeat(history);
  expect(numbers(open())).toEqual([8, 7, 6, 3]);
  const small = open({ runs: 3, bytes: 5000 + 2.5 * history.of(TARGET).at(-1).entry.bytes });
  repeat(small);
  expect([numbers(open()), readdirSync(folder).length]).toEqual([[9, 8, 3], 3 * 3 + 1]);
  expect(() => small.of(TARGET).forEach((kept) => small.pin(kept, true))).toThrow('no room');
});

test('a run that does not fit says so, and a damaged file costs only its own run', () => {
  expect(repeat(open({ runs: 3, bytes: 1e9 })).trouble).toBeUndefined();
  expect(repeat(open({ runs: 3, bytes: 100 })).trouble).toContain('too large');
  writeFileSync(join(folder, 'b.entry.json'), '{');
  writeFileSync(join(folder, 'a.runs.jsonl'), '{');
  expect(listRuns(open(), TARGET).at(-1).trouble).toContain('damaged');
});

test('what the user chose stays, until the source sets another start', () => {
  const tags = tagsIn('// @start 1\nf', 'f');
  const choice = {
    usual: { method: 'auto', settings: { maxIterations: 10, timeout: 5 } },
    controls: { method: 'hz', start: '2', settings: { maxIterations: 10, c2: 0.5 } },
    tags,
  };
  const usual = { method: 'auto', settings: { maxIterations: 99, timeout: 5 } };
  const kept = { method: 'hz', settings: { maxIterations: 99, c2: 0.5 } };
  expect(keepChoice(choice, { usual, tags: tagsIn('// @start 1\ng', 'f') })).toEqual({
    ...kept,
    start: '2',
  });
  expect(keepChoice(choice, { usual, tags: tagsIn('// @start 3\nf', 'f') })).toEqual(kept);
});

test.each([
  '/**\n * @start {\n *   x: EDIT }\n */\nconst f = ({ x }) => BODY;',
  'const half = EDIT;\nconst guess = {\n  x: half,\n};\n/** @start guess */\nconst f = () => BODY;',
  'start = [1,\r\n  EDIT]\r\nf(x, y) = BODY',
  'top = EDIT\n# @bounds x <= top\nf(x) = BODY',
])('an edit counts as one of the tags, and one of the body does not: %j', (source) => {
  const hash = (edit, body) => tagsIn(source.replace('EDIT', edit).replace('BODY', body), 'f');
  expect(hash(1, 1)).not.toEqual(hash(2, 1));
  expect(hash(1, 1)).toEqual(hash(1, 2));
});

test('a control yields only to its own tag of its own function', () => {
  const source = (own, other) =>
    `/** ${own} */\nconst f = (x) => x;\n\n/** ${other} */\nexport function g(x) {}`;
  const usual = { settings: {} };
  const controls = { start: '5', bounds: 'x <= 1', maximize: true, seed: 2, settings: {} };
  const choice = { usual, controls, tags: tagsIn(source('@start 1 @bounds x > 0', ''), 'f') };
  const after = (own, other) =>
    keepChoice(choice, { usual, tags: tagsIn(source(own, other), 'f') });
  expect(after('@start 1 @bounds x > 0 @plot p', '@start 2 @bounds x > 3')).toEqual(controls);
  expect(after('@start 2 @bounds x > 0', '')).toEqual({ ...controls, start: undefined });
  expect(after('@start 1', '')).toEqual({ ...controls, bounds: undefined });
});
