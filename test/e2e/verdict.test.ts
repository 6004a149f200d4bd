// One editor, and a person whose function is in the units of their data.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { ENZYME_SOURCE, sharesOfAnswer } from '../unit/support/enzyme.js';
import { type Editor, launchEditor } from './support/editor.js';
import { clickLens, panelOf } from './support/panel.js';

let editor: Editor;
let panel: ReturnType<typeof panelOf>;
beforeAll(async () => {
  editor = await launchEditor({ open: 'enzyme.ts', files: { 'enzyme.ts': ENZYME_SOURCE } });
  panel = panelOf(editor);
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.keepPictureIfFailed(task));

const RIGHT = [expect.closeTo(1, 5), expect.closeTo(1, 5)];
const verdict = async () => [
  await panel.part('verdict').getAttribute('data-kind'),
  await panel.part('verdict').getAttribute('class'),
];
const method = async () => (await panel.part('method').inputValue()).split(' ')[0];
const input = (name: string) => panel.part(`field-${name}`).locator('input');

test('Optimize on an enzyme fit gives a green verdict and the right values', async () => {
  expect(await panel.ran(() => clickLens(editor, 'Optimize'))).toBe('converged');
  expect(await verdict()).toEqual(['minimum', 'note pass']);
  await editor
    .lens(/converged.* of auto/)
    .locator('.codicon-check')
    .waitFor();
  expect(sharesOfAnswer(await panel.solution())).toEqual(RIGHT);
  expect([await method(), await input('tolerance').inputValue()]).toEqual(['auto', '']);
  expect(await input('tolerance').getAttribute('placeholder')).toBe('none');
});

test('a later stage is listed with its reason, and has its line searches and checks', async () => {
  await panel.tab('trace');
  expect(await panel.part('stage').last().innerText()).toMatch(
    /^newton iterations \d+ to \d+\s+\S/,
  );
  await panel.part('iteration-table').press('End');
  await editor.panel.getByRole('heading', { name: /^Iteration \d+, by newton$/ }).waitFor();
  expect(await panel.colouredPixels('line')).toBeGreaterThan(100);
  await panel.tab('checks');
  expect(await panel.part('checked-stage').last().innerText()).toMatch(/^Stage \d: newton$/);
});

test('a setting of the search names dk+, which ends unfinished, and a click goes on with auto', async () => {
  await panel.part('settings').locator('summary').click();
  await panel.type('c2', '0.5');
  await panel.type('tolerance', '1e-7');
  expect(await panel.ran(() => panel.part('run').click())).toBe('converged');
  expect([await method(), await verdict()]).toEqual(['dk+', ['unfinished', 'note warning']]);
  await editor
    .lens(/unfinished.* of dk\+/)
    .locator('.codicon-warning')
    .waitFor();

  await panel.ran(() => panel.part('advice').click());
  expect([await method(), await verdict()]).toEqual(['auto', ['minimum', 'note pass']]);
  expect([await input('c2').inputValue(), await input('tolerance').inputValue()]).toEqual(['', '']);
  expect(sharesOfAnswer(await panel.solution())).toEqual(RIGHT);
  await panel.part('settings').locator('summary').click();
});

test('Compare gives no rank to a run that met its tolerance at a wrong point', async () => {
  await panel.tab('compare');
  await panel.ran(() => panel.part('compare').click());
  const rows = await panel.part('ranking').locator('tbody tr').allInnerTexts();
  expect(rows.map((row) => row.split('\t').slice(0, 3).join(' '))).toEqual([
    '– auto converged',
    ...['dk+', 'hz', 'prp+', 'hs', 'fr', 'lbfgs'].map((id) => `– ${id} unfinished`),
  ]);
});

/** The rows of the Solution tab, once an example has been run from its lens. */
async function solve(example: string) {
  await editor.openFile(example);
  expect(await panel.ran(() => clickLens(editor, 'Optimize'))).toBe('converged');
  expect(await verdict()).toEqual(['minimum', 'note pass']);
  await panel.tab('solution');
  const cells = panel.part('solution').getByRole('cell');
  await cells.first().waitFor();
  return (await cells.allInnerTexts()).map((text) => Number(text) || text);
}

// The numbers of these two are SciPy's.
test('the fit to a CSV file gives named values, their errors and their correlations', async () => {
  expect(await solve('cooling.ts')).toEqual([
    ...['room', expect.closeTo(21.41292, 4), 0.42],
    ...['excess', expect.closeTo(66.75575, 4), 0.42],
    ...['rate', expect.closeTo(0.0455122, 6), 8.4e-4],
  ]);
  expect(await panel.text('correlations')).toMatch(/room and rate/);
});

test('a fit shows its named values with no further click, and they go into the code', async () => {
  await panel.tab('trace');
  await panel.ran(() => clickLens(editor, 'Optimize'));
  const rows = await panel.part('answer-values').locator('tr').allInnerTexts();
  expect(rows.map((row) => row.replace(/\s+/g, ' ').trim())).toEqual([
    'room 21.41 ± 0.42',
    'excess 66.76 ± 0.42',
    'rate 0.04551 ± 0.00084',
  ]);
  expect(await panel.colouredPixels('picture')).toBeGreaterThan(300);
  await editor.lens(/room = 21.41, excess = 66.76/).waitFor();
  const line = (text: RegExp) => editor.page.locator('.view-line', { hasText: text });
  for (const [button, written] of [
    ['write-code', /const\smisfitSolution\s=\s\{\sroom:\s21\.41/],
    ['write-start', /@start\s\{\sroom:\s21\.41/],
  ] as const) {
    await panel.part(button).click();
    await line(written).waitFor();
    // The line may lie under the edge of the editor, where a click cannot reach it.
    await editor.page
      .locator('.monaco-editor[data-uri$="/cooling.ts"]')
      .locator('.native-edit-context, textarea.inputarea')
      .focus();
    await editor.page.keyboard.press('Control+Z');
    await line(written).waitFor({ state: 'hidden' });
  }
  await line(/@start\s\{\sroom:\s15,/).waitFor();
});

test('the slider shows the curve at the start, and leaves the page where it is', async () => {
  const drawn = () => panel.part('chart-picture').evaluate((canvas) => canvas.toDataURL());
  const last = await drawn();
  await panel.part('picture-slider').press('Home');
  await expect.poll(drawn).not.toBe(last);
  expect(await panel.text('picture')).toContain('iteration 0');
  expect(await panel.part('picture').evaluate(() => scrollY)).toBe(0);
});

test('the start is edited by variable, or taken from the answer', async () => {
  await panel.part('start-by-variable').locator('summary').click();
  await panel.type('start-1', '60');
  expect(await panel.ran(() => input('start-1').press('Enter'))).toBe('converged');
  expect(await input('start').inputValue()).toBe('{ room: 15, excess: 60, rate: 0.1 }');
  await panel.ran(() => panel.part('use-as-start').click());
  expect(Number(await input('start-0').inputValue())).toBeCloseTo(21.41292, 4);
  await panel.part('start-by-variable').locator('summary').click();
});

test('the likelihood with bounds ends at a maximum', async () => {
  expect(await solve('lifetimes.ts')).toEqual([
    ...['shape', expect.closeTo(2.70861, 4), 0.61],
    ...['scale', expect.closeTo(1290.2, 1), 150],
  ]);
  expect(await panel.text('verdict')).toMatch(/maximum/);
});

test('many starts list the minima, and show the best run', async () => {
  await solve('camel.ts');
  expect(await panel.number('f')).toBeCloseTo(-1.0316, 4);
  expect(await panel.part('minima').locator('tbody tr').count()).toBeGreaterThan(3);
  expect(await panel.text('starts')).toMatch(/^40 starts found \d distinct minima/);
});

test('a label stays text and follows its file, and a picture that fails costs only the picture', async () => {
  const source = (picture: string) =>
    `import { readFileSync } from 'node:fs';\n/** @start 1 @plot picture */\nexport const f = (x: number) => (x - 3) ** 2;\nconst picture = (x: number) => ${picture};`;
  editor.writeFile(
    'labelled.ts',
    source("({ image: [[0, x]], label: readFileSync('label.txt', 'utf8') })"),
  );
  editor.writeFile('label.txt', '<b>x</b>');
  editor.writeFile('broken.ts', source("({ points: 'none' })"));
  await solve('labelled.ts');
  await expect.poll(() => panel.text('picture-images')).toBe('<b>x</b>');
  editor.writeFile('label.txt', 'y');
  await expect.poll(() => panel.text('stale')).toContain('label.txt has changed');
  expect(await solve('broken.ts')).toEqual(['x', expect.closeTo(3, 6)]);
  await expect.poll(() => panel.text('picture-note')).toMatch(/^No picture: .*points/);
  await editor.openFile('enzyme.ts');
});

test('a tolerance in the settings is used once it is set, even to its default', async () => {
  editor.configure({ 'cglab.tolerance': 1e-6 });
  await expect
    .poll(async () => {
      await panel.ran(() => clickLens(editor, 'Optimize'));
      return input('tolerance').inputValue();
    })
    .toBe('1e-6');
  expect([await method(), await verdict()]).toEqual(['auto', ['unfinished', 'note warning']]);
});
