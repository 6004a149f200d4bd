// One editor, and a person with a function.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { type Editor, launchEditor } from './support/editor.js';
import { clickLens, panelOf } from './support/panel.js';

let editor: Editor;
let panel: ReturnType<typeof panelOf>;
beforeAll(async () => {
  editor = await launchEditor({
    open: 'rosenbrock.ts',
    files: {
      'web.ts':
        'export function add(a: number, b: number): number {\n  return a * a + (b - 3) ** 2;\n}\n\nexport const loss = (w: number[]): number => w[0] ** 2;\n',
      'syntax.ts':
        '/** @start [1] */\nexport function f(x: number[]): number {\n  return x[0] + ;\n}\n',
      'throws.ts':
        '/** @start [1] */\nexport function f(x: number[]): number {\n  throw new Error("<script>no</script> " + x[0]);\n}\n',
      'nan.ts':
        '/** @start [-1] */\nexport function f(x: number[]): number {\n  const y = x[0];\n  return y - Math.log(y);\n}\n',
      'BOWL.SIF': readFileSync('test/unit/data/bowl.sif', 'utf8'),
      'untagged.ts': '// ',
      'draft.mathjs': 'f(u) = u^2',
      'notes.txt': '(a − 4)² + (b + a)²',
      'typo.mathjs': 'start = 1\nf(x) = sinn(x)\n',
      'done.mathjs': 'start = [3, -1]\nf(x, y) = (x - 3)^2 + (y + 1)^2\n',
    },
  });
  panel = panelOf(editor);
});
afterAll(() => editor?.close());
afterEach(({ task }) => editor.keepPictureIfFailed(task));

const optimize = async (file: string, lens = 'Optimize') => {
  await editor.openFile(file);
  return panel.ran(() => clickLens(editor, lens));
};

test('the lens minimizes Rosenbrock, draws its trace, and then shows the result', async () => {
  expect(await panel.ran(() => clickLens(editor, 'Optimize'))).toBe('converged');
  expect(await panel.number('f')).toBeLessThan(1e-10);
  expect(await panel.number('gradient-norm')).toBeLessThanOrEqual(1e-6);
  expect(await panel.text('gradient-source')).toBe('automatic');
  for (const chart of ['f', 'norm', 'step', 'beta'])
    expect(await panel.colouredPixels(chart)).toBeGreaterThan(100);
  await editor
    .lens(new RegExp(`converged.* ${await panel.number('iterations')} iterations`))
    .waitFor();
  expect(await panel.solution()).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
});

test('by keyboard alone: an iteration and its line search, the tabs, and another method', async () => {
  await panel.part('tab-solution').press('Home');
  await panel.part('iteration-table').press('ArrowDown');
  await panel.part('iteration-table').press('ArrowDown');
  await editor.panel.getByRole('heading', { name: 'Iteration 1' }).waitFor();
  expect(await panel.colouredPixels('line')).toBeGreaterThan(100);
  const shownSteps = async () =>
    /from (\S+) to (\S+)$/
      .exec(await panel.part('chart-line').getAttribute('aria-label'))
      .slice(1)
      .map(Number);
  const [, longest] = await shownSteps();
  for (const key of ['+', 'ArrowRight', 'ArrowRight']) await panel.part('chart-line').press(key);
  expect((await shownSteps()).map((step) => step / longest)).toEqual([
    expect.closeTo(0.5, 2),
    expect.closeTo(1, 2),
  ]);
  await panel.part('method').focus();
  // The focus selects the text. Ctrl+A would go by way of the editor, and land among these keys.
  await editor.page.keyboard.type('polak');
  await editor.page.keyboard.press('ArrowDown');
  await editor.panel.getByRole('option', { name: /^prp\+/, selected: true }).waitFor();
  expect(await panel.ran(() => editor.page.keyboard.press('Enter'))).toBe('converged');
  expect(await panel.part('method').inputValue()).toMatch(/^prp\+/);
});

test('a click on the contours starts from there, and the controls change the run', async () => {
  await panel.tab('path');
  await editor.panel.locator('[role=tabpanel] [data-contours=true]').waitFor();
  expect(
    await panel.ran(() => panel.part('chart-path').click({ position: { x: 300, y: 100 } })),
  ).toBe('converged');
  expect(await panel.part('field-start').locator('input').inputValue()).toMatch(
    /^-?[\d.]+, [\d.]+$/,
  );
  await panel.part('settings').locator('summary').click();
  await panel.part('line-search').click();
  await panel.ran(() => panel.part('line-search').getByRole('option', { name: 'exact' }).click());
  await panel.type('maxIterations', '2');
  expect(await panel.ran(() => panel.part('run').click())).toBe('max-iterations');
  await panel.tab('checks');
  expect(await panel.text('check-curvature')).toMatch(/φ′\(α\) = 0.*Held in 2 of 2/s);
  await panel.part('settings').locator('summary').click();
});

test('a run is saved, exported and opened again', async () => {
  for (const [button, name] of [
    ['save-run', 'rosenbrock.cgrun.json'],
    ['export-trace', 'rosenbrock-trace.csv'],
  ]) {
    await panel.part(button).click();
    await editor.acceptFileDialog(name);
    await expect.poll(() => existsSync(join(editor.workspace, name))).toBe(true);
  }
  // The file exists a moment before it has its text.
  await expect
    .poll(() =>
      readFileSync(join(editor.workspace, 'rosenbrock-trace.csv'), 'utf8').trim().split('\n'),
    )
    .toHaveLength(4);
  expect(await optimize('rosenbrock.cgrun.json', 'Open in the panel')).toBe('max-iterations');
  await panel.tab('trace');
  expect(await panel.colouredPixels('norm')).toBeGreaterThan(50);
});

test('methods are compared and ranked', async () => {
  expect(await optimize('rosenbrock.ts')).toBe('max-iterations');
  expect(await panel.text('changed')).toMatch(/: line search, max iterations, method, start\./);
  expect(await panel.ran(() => panel.part('reset-controls').click())).toBe('converged');
  await optimize('rosenbrock.ts', 'Compare methods');
  const rows = (await panel.part('ranking').locator('tbody tr').allInnerTexts()).map((row) =>
    row.split('\t'),
  );
  expect(rows.map((row) => row[2])).toEqual(Array(6).fill('converged'));
  const costs = rows.map((row) => Number(row[4].replace(',', '')));
  expect(costs).toEqual(costs.toSorted((a, b) => a - b));
  expect(await panel.colouredPixels('compare-norm')).toBeGreaterThan(300);
});

test('every other example converges from its lens', async () => {
  expect(await panel.ran(() => clickLens(editor, 'Optimize', 1))).toBe('converged');
  expect([await panel.text('title'), await panel.text('gradient-source')]).toEqual([
    'extendedRosenbrock',
    'automatic',
  ]);
  for (const file of ['curveFit.ts', 'logisticRegression.ts', 'denoise.ts']) {
    expect([await optimize(file), await panel.text('gradient-source')]).toEqual([
      'converged',
      'automatic',
    ]);
  }
});

test('the palette takes the function under the cursor, and asks for its start once', async () => {
  await editor.openFile('web.ts');
  await editor.lens('Optimize').waitFor();
  expect(await editor.lens('Optimize').count()).toBe(1);
  const status = await panel.ran(async () => {
    await editor.runCommand('CG Lab: Optimize current function');
    await editor.page.getByText('Start point for add').waitFor();
    await editor.panel.getByText('Type a start point').waitFor();
    await editor.answer('(1; −2)');
  });
  expect([status, await panel.solution()]).toEqual([
    'converged',
    [expect.closeTo(0, 6), expect.closeTo(3, 6)],
  ]);
  expect(await panel.ran(() => editor.runCommand('CG Lab: Optimize current function'))).toBe(
    'converged',
  );
});

test('faults are told in the panel and placed in the Problems view', async () => {
  expect(await optimize('throws.ts')).toBe('error');
  expect(await panel.text('message')).toMatch(/<script>no<\/script> 1.*x = \[1\].*throws.ts:3/);
  expect(await optimize('nan.ts')).toBe('non-finite');
  expect(await panel.text('message')).toMatch(/f is NaN at the start.*Math.log.*nan.ts:4/);
  await editor.openFile('syntax.ts');
  await editor.openFile('typo.mathjs');
  for (const entry of [
    /no<\/script>.*Ln 3/s,
    /Math.log.*Ln 4/s,
    /Syntax error.*Ln 3, Col 17/s,
    /sinn.*Ln 2, Col 8/s,
  ]) {
    await expect.poll(() => editor.problems()).toContainEqual(expect.stringMatching(entry));
  }
  await editor.runCommand('View: Toggle Panel Visibility');
});

test('a formula is optimized from its lens, and its gradient is typeset', async () => {
  expect([await optimize('himmelblau.mathjs'), await panel.text('gradient-source')]).toEqual([
    'converged',
    'symbolic',
  ]);
  expect(await panel.number('f')).toBeLessThan(1e-10);
  await panel.tab('formula');
  expect(await panel.part('typeset-gradient').locator('.katex-html').innerText()).toContain('∂');
  await panel.part('copy-gradient-typescript').click();
  await expect
    .poll(() => editor.page.evaluate(() => navigator.clipboard.readText()))
    .toContain('export function gradient');
});

test('the charts cope with a run of one row', async () => {
  expect([await optimize('done.mathjs'), await panel.number('iterations')]).toEqual([
    'converged',
    0,
  ]);
  await panel.tab('trace');
  await editor.panel.getByText('No step was taken.').waitFor();
});

test('an expression is checked as one types, and a built-in problem opens as a file', async () => {
  await editor.runCommand('CG Lab: Optimize expression');
  await editor.quickInput.fill('(t - 2');
  await editor.page.getByText('is never closed').waitFor();
  await panel.ran(async () => {
    await editor.answer('(t - 2)^2');
    await editor.page.getByText('Start point for').waitFor();
    await editor.answer('0');
  });
  expect(await panel.solution()).toEqual([expect.closeTo(2, 6)]);
  await editor.runCommand('CG Lab: Open a built-in problem');
  await editor.pick('diagonal6');
  await editor.page.locator('.view-line', { hasText: 'Diagonal' }).waitFor();
  expect([await panel.ran(() => clickLens(editor, 'Optimize')), await panel.number('f')]).toEqual([
    'converged',
    2000,
  ]);
});

test('a selection in any editor is an expression, and a command opens the examples', async () => {
  await editor.openFile('notes.txt');
  await editor.page.keyboard.press('Control+A');
  await panel.ran(async () => {
    await editor.runCommand('CG Lab: Optimize current function');
    await editor.page.getByText('Start point for').waitFor();
    await editor.answer('0 0');
  });
  expect(await panel.solution()).toEqual([expect.closeTo(4, 6), expect.closeTo(-4, 6)]);
  await editor.runCommand('CG Lab: Open the examples');
  await editor.page.locator('.tab.active', { hasText: 'rosenbrock.ts' }).waitFor();
});

test('a system is solved from its lens', async () => {
  for (const file of ['monotone.mathjs', 'reactionDiffusion.ts']) {
    expect(await optimize(file, 'Solve F(x) = 0')).toBe('converged');
    expect(await panel.number('gradient-norm')).toBeLessThanOrEqual(1e-6);
    await panel.tab('trace');
    expect(await panel.colouredPixels('norm')).toBeGreaterThan(100);
  }
});

test('a SIF file is optimized from its lens, within its bounds', async () => {
  expect(await optimize('BOWL.SIF')).toBe('converged');
  expect(await panel.number('f')).toBeCloseTo(3, 6);
  await editor.lens(/Choose a size/).waitFor();
});

test('completion offers a tag, and a formula is typeset as it is typed', async () => {
  const { keyboard } = editor.page;
  const offered = (text: string) =>
    editor.page.locator('.suggest-widget .monaco-list-row', { hasText: text }).first().waitFor();
  await editor.runCommand('CG Lab: Show panel');
  await editor.page.locator('.monaco-editor .view-lines').first().click();
  await editor.openFile('untagged.ts');
  await keyboard.press('Control+End');
  await keyboard.type('@resi');
  await offered('@residuals');
  await keyboard.press('Tab');
  await editor.page.locator('.view-line', { hasText: /^\/\/\s@residuals$/ }).waitFor();

  await editor.openFile('draft.mathjs');
  await keyboard.press('Control+End');
  await keyboard.type(' + cos');
  await keyboard.press('Control+Space');
  await offered('cosh');
  await keyboard.type('h(u)');
  await expect.poll(() => panel.text('draft-formula')).toContain('cosh');
  await keyboard.press('Escape');
  for (let i = 0; i < 4; i++) await keyboard.press('ArrowLeft');
  await editor.runCommand('Show or Focus Hover');
  await editor.page.locator('.monaco-hover', { hasText: /hyperbolic/i }).waitFor();
});
