// One editor, and a person who comes back to an experiment.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { type Editor, launchEditor } from './support/editor.js';
import { clickLens, panelOf } from './support/panel.js';

const SOURCE = `import { readFileSync, writeFileSync } from 'node:fs';
writeFileSync('loaded', '');
const depth = Number(readFileSync('depth.csv', 'utf8'));
/** @start [-1.2, 1] */
export const valley = ([a, b]: number[]): number => depth * (b - a * a) ** 2 + (1 - a) ** 2;
`;

let editor: Editor;
let panel: ReturnType<typeof panelOf>;
beforeAll(async () => {
  const files = {
    'valley.ts': SOURCE,
    'depth.csv': '100\n',
    'bold.mathjs': 'beta = dot(g, y)/dot(d, y)\ndescent = 1',
    'valley.cgstudy.json': '{ "methods": ["hs", "fr"], "problems": ["valley.ts"] }',
  };
  // A window whose address names a file does not bring back its other editors.
  editor = await launchEditor({ files, settings: { 'cglab.auditSeconds': 0.5 } });
  await editor.openFile('valley.ts');
  panel = panelOf(editor);
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.keepPictureIfFailed(task));

const listed = () => panel.part('kept-run').allInnerTexts();
const overlaid = () => editor.panel.locator('.runs .legend:visible').allInnerTexts().then(String);

test('two runs are overlaid, and both are there after a reload that runs nothing', async () => {
  await panel.ran(() => clickLens(editor, 'Optimize'));
  await panel.ran(() => panel.chooseMethod('hz'));
  await panel.tab('runs');
  await expect.poll(listed).toEqual([expect.stringContaining('auto → hz'), expect.anything()]);
  for (const index of [0, 1]) await panel.part('overlay-run').nth(index).click();
  await expect.poll(overlaid).toMatch(/1: auto.*2: hz/s);
  await panel.part('pin-run').last().click();
  await panel.part('unpin-run').waitFor();

  await panel.part('picture-slider').press('Home');
  await editor.panel.locator('[data-contours=true]').waitFor();

  rmSync(join(editor.workspace, 'loaded'));
  await editor.reload();
  await editor.waitForLens(/of hz/);
  await expect.poll(overlaid).toMatch(/1: auto.*2: hz/s);
  expect(await panel.colouredPixels('runs-norm')).toBeGreaterThan(100);
  expect(await panel.colouredPixels('overview')).toBeGreaterThan(100);
  expect(await panel.text('picture')).toContain('final point');
  expect(existsSync(join(editor.workspace, 'loaded'))).toBe(false);
});

test('the lens keeps the method, and an edited CSV marks the result out of date', async () => {
  await panel.ran(() => clickLens(editor, 'Optimize'));
  expect(await panel.part('method').inputValue()).toMatch(/^hz/);
  editor.writeFile('depth.csv', '10\n');
  await expect.poll(() => panel.text('stale')).toContain('depth.csv has changed');
  await editor.lens(/of hz/).waitFor({ state: 'hidden' });
});

test('an edit is listed with its diff, and a restored run is out of date', async () => {
  const path = join(editor.workspace, 'valley.ts');
  editor.writeFile('valley.ts', readFileSync(path, 'utf8').replace('(1 - a)', '(2 - a)'));
  await panel.ran(() => panel.part('run').click());
  await panel.tab('runs');
  await expect.poll(async () => (await listed())[0]).toMatch(/valley.ts changed/);
  await panel.ran(() => panel.part('restore-run').last().click());
  expect(await panel.part('method').inputValue()).toMatch(/^auto/);
  await panel.part('stale').waitFor();
  await panel.part('diff-run').click();
  await editor.page.locator('.monaco-diff-editor .char-insert').first().waitFor();
});

test('an edited start in the source goes before one that was typed earlier', async () => {
  const start = panel.part('field-start').locator('input');
  await start.fill('3, 3');
  await panel.ran(() => start.press('Enter'));
  const path = join(editor.workspace, 'valley.ts');
  editor.writeFile('valley.ts', readFileSync(path, 'utf8').replace('[-1.2, 1]', '[0, 5]'));
  await panel.ran(() => panel.part('renew').click());
  expect([await start.inputValue(), await start.getAttribute('placeholder')]).toEqual(['', '0, 5']);
});

test('a study and an audit come back after a reload, and the study follows its data', async () => {
  await editor.openFile('bold.mathjs');
  await clickLens(editor, 'Audit');
  await editor.lens('claim refuted').waitFor();
  await editor.openFile('valley.cgstudy.json');
  await clickLens(editor, 'Run study');
  expect(await panel.studyEnded()).toBe('done');
  const headline = await panel.text('headline');

  await editor.reload();
  expect(await panel.text('headline')).toBe(headline);
  await editor.openFile('bold.mathjs');
  await editor.lens('claim refuted').waitFor();
  expect(await panel.part('study-stale').count()).toBe(0);
  editor.writeFile('depth.csv', '50\n');
  await expect.poll(() => panel.text('study-stale')).toContain('depth.csv has changed');
  editor.writeFile('depth.csv', '10\n');
  await panel.part('study-stale').waitFor({ state: 'hidden' });
  await panel.tab('table');
  const iterations = Number(await panel.text('cell'));
  await panel.ran(() => panel.part('cell').first().click());
  expect(await panel.number('iterations')).toBe(iterations);
});
