// One editor, and a person with a method.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { type Editor, launchEditor } from './support/editor.js';
import { clickLens, panelOf } from './support/panel.js';

let editor: Editor;
let panel: ReturnType<typeof panelOf>;
beforeAll(async () => {
  const files = {
    'maratos.mathjs': 'start = 1\nf(x, y) = x + 100 (x^2 + y^2 - 1)^2',
    'bold.mathjs': 'beta = dot(g, y)/dot(d, y)\ndescent = 1',
    'peer.csv': 'Problem;n;Method;Iterations\nwood;100;peer;7\n',
    'blocked.cgstudy.json': '{ "methods": "hs", "problems": "wood" }',
    'blocked.results': 'a file in the way',
  };
  // With many processes, a study would end before it could be cancelled.
  editor = await launchEditor({
    open: 'maratos.mathjs',
    files,
    settings: { 'cglab.studyProcesses': 2 },
  });
  panel = panelOf(editor);
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.keepPictureIfFailed(task));

test("the user's method is in the picker, and a violation leads to its iteration", async () => {
  await panel.ran(() => clickLens(editor, 'Optimize'));
  expect(await panel.ran(() => panel.chooseMethod('bold'))).toBe('converged');
  await panel.tab('checks');
  const first = panel.part('check-sufficient-descent').getByTestId('first-violation');
  const iteration = (await first.innerText()).replace('i', 'I');
  await first.click();
  await editor.panel.getByRole('heading', { name: iteration }).waitFor();
  expect(await panel.text('checked-iteration')).toMatch(
    /sufficient-descent failed: −g·d\/‖g‖² = [-\d.e]+, which is below 1/,
  );
});

test('the audit refutes a false claim, and opens the function that it constructed', async () => {
  await editor.openFile('myBeta.mathjs');
  await clickLens(editor, 'Audit');
  expect(await panel.text('audit-answer')).toBe('Refuted');
  expect(await panel.colouredPixels('worst-ratio')).toBeGreaterThan(100);
  await panel.part('constructed').locator('.katex').waitFor();
  const [, iteration] = /(\d+), fails/.exec(await panel.text('iterates'));

  await panel.part('export-audit').click();
  const path = await editor.acceptFileDialog('.tex');
  await expect.poll(() => existsSync(path) && readFileSync(path, 'utf8')).toContain('\\addplot');

  await panel.ran(() => panel.part('replay-constructed').click());
  await expect
    .poll(() => panel.text('checked-iteration'))
    .toMatch(new RegExp(`^Iteration ${iteration}\\b.*sufficient-descent failed`, 's'));
  await clickLens(editor, 'claim refuted');
  await panel.ran(() => panel.part('replay').click());
  await expect.poll(() => panel.text('checked-iteration')).toContain('sufficient-descent failed');
  await panel.part('back').click();

  await panel.part('open-constructed').click();
  await editor.lens('Optimize').first().waitFor();
  await editor.runCommand('View: Revert and Close Editor');

  await editor.openFile('myBeta.mathjs');
  await editor.lens('claim refuted').waitFor();
  await editor.page.keyboard.type('#');
  await editor.lens('claim refuted').waitFor({ state: 'hidden' });
  await panel.part('audit-stale').waitFor();
  await editor.runCommand('File: Revert File');
  await editor.lens('claim refuted').waitFor();
});

test('a study runs from its lens, and its profile is drawn and exported', async () => {
  await editor.openFile('sweep.cgstudy.json');
  await clickLens(editor, 'Run study');
  expect(await panel.studyEnded()).toBe('done');
  expect(await panel.colouredPixels('performance-profile')).toBeGreaterThan(500);
  for (const [button, ending, mark] of [
    ['export-performance-svg', '.svg', '<svg'],
    ['export-performance-png', '.png', 'PNG'],
    ['export-latex', '.tex', '\\toprule'],
  ]) {
    await panel.part(button).click();
    const path = await editor.acceptFileDialog(ending);
    await expect.poll(() => existsSync(path) && readFileSync(path, 'latin1')).toContain(mark);
  }
  expect(
    readFileSync(join(editor.workspace, 'sweep.results/results.csv'), 'utf8').trim().split('\n'),
  ).toHaveLength(1 + 4 * 24 * 2);
});

test("a cell opens its run, and another solver's results are merged in", async () => {
  await panel.tab('table');
  const iterations = Number(await panel.text('cell'));
  await panel.ran(() => panel.part('cell').first().click());
  expect([await panel.text('title'), await panel.number('iterations')]).toEqual([
    'wood',
    iterations,
  ]);
  await panel.part('back').click();
  await panel.part('add-results').click();
  await editor.page.getByText('Results to show').waitFor();
  await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'peer.csv' }).click();
  await editor.panel.getByRole('columnheader', { name: 'peer' }).waitFor();
});

test('a file of results opens alone', async () => {
  await editor.runCommand('CG Lab: Open results');
  await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'peer.csv' }).click();
  await expect.poll(() => panel.text('study-title')).toBe('peer.csv');
});

test('a folder that cannot be written is a clear fault', async () => {
  await editor.openFile('blocked.cgstudy.json');
  await clickLens(editor, 'Run study');
  await panel.part('study').getByText('Cannot write the results').waitFor();
});

test('a new method is benchmarked, cancelled, resumed and edited', async () => {
  await editor.runCommand('CG Lab: New method');
  await editor.page.getByText('Its name, which is also').waitFor();
  await editor.answer('fresh');
  await clickLens(editor, 'Benchmark this method');
  await panel
    .part('progress')
    .getByText(/^[1-9]\d+ of 960 runs/)
    .waitFor();
  await panel.part('cancel-study').click();
  expect(await panel.studyEnded()).toBe('stopped');
  await panel.part('resume').click();
  await panel.part('resume').waitFor({ state: 'hidden' });
  expect(await panel.studyEnded()).toBe('done');
  expect(
    readFileSync(join(editor.workspace, 'fresh.results/results.csv'), 'utf8').trim().split('\n'),
  ).toHaveLength(961);
  expect(await panel.part('headline').innerText()).toMatch(/formula.*the best rival.*noise/);
  expect(await panel.part('searches').innerText()).toContain('hz: line search approximate-wolfe');

  editor.writeFile('fresh.mathjs', 'beta = dot(g, g) / dot(gPrev, gPrev)\n');
  await panel.part('study-stale').waitFor();
  await editor.openFile('fresh.mathjs');
  await editor.page.locator('.view-line', { hasText: /dot\(gPrev,\sgPrev\)/ }).waitFor();
  await panel.part('study').getByTestId('renew').click();
  await panel.part('since-edit').getByText('Against fresh (earlier)').waitFor();
  expect(await panel.part('study-stale').count()).toBe(0);
});

test('a study file gets completion from its schema', async () => {
  editor.writeFile('new.cgstudy.json', '{ "methods": [\n');
  await editor.openFile('new.cgstudy.json');
  await editor.page.keyboard.press('Control+End');
  await editor.page.keyboard.type('"must');
  await expect
    .poll(
      async () => {
        await editor.page.keyboard.press('Control+Space');
        return editor.page.locator('.suggest-widget').allInnerTexts();
      },
      { interval: 500 },
    )
    .toContainEqual(expect.stringContaining('mustafa-khatab'));
  await editor.page.keyboard.press('Escape');
});

test('a paper is set beside our figures, with a verdict', async () => {
  await editor.runCommand('CG Lab: Reproduce a paper');
  await editor.pick('ahmed-shareef-2025');
  await panel.tab('paper');
  expect(await panel.part('study').getByTestId('verdict').first().innerText()).toMatch(
    /ahmed-shareef takes fewer iterations and evaluations than dy.*its totals are [\d.]+%/s,
  );
  await editor.panel.getByRole('columnheader', { name: 'dy (paper)' }).waitFor();
});

test("a method's application runs from its lens, with its measures and pictures", async () => {
  await editor.openFile('bold.mathjs');
  await clickLens(editor, 'Application');
  await expect.poll(() => panel.text('study-title')).toBe('impulse-noise');
  await panel.tab('measures');
  await expect.poll(() => panel.text('measures')).toMatch(/psnr.*-\d0.*converged/s);
  await panel.part('pictures').click();
  await editor.page.getByRole('tab', { name: /Preview index\.md/ }).waitFor();
  await editor.runCommand('CG Lab: Cancel');
});
