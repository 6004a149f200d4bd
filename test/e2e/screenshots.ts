// `npm run screenshots [THEME…]`: every view in the real editor, at 500 px, into .cache/screenshots.
// With no theme it renews the two pictures of the README.
import { mkdirSync } from 'node:fs';
import { ENZYME_SOURCE } from '../unit/support/enzyme.js';
import { launchEditor, type THEMES } from './support/editor.js';
import { installPackagedExtension } from './support/installation.js';
import { clickLens, panelOf } from './support/panel.js';

type Theme = keyof typeof THEMES;
const themes = process.argv.slice(2) as Theme[];
const isForReadme = themes.length === 0;
const uninstall = await installPackagedExtension();
const editor = await launchEditor({
  open: 'cooling.ts',
  files: { 'enzyme.ts': ENZYME_SOURCE },
  viewport: isForReadme ? { width: 1360, height: 760 } : { width: 1050, height: 1050 },
  settings: {
    'workbench.colorTheme': 'Default Dark Modern',
    'cglab.auditSeconds': 5,
    'editor.wordWrap': 'on',
    'breadcrumbs.enabled': false,
  },
});
const { page } = editor;
const panel = panelOf(editor);
mkdirSync('.cache/screenshots', { recursive: true });

async function shoot(name: string, lowerPart?: string) {
  await page.mouse.move(300, 900);
  if (lowerPart) await panel.part(lowerPart).evaluate((part) => part.scrollIntoView());
  for (const theme of themes) {
    await editor.setTheme(theme);
    await page.waitForTimeout(500);
    await page
      .locator('iframe.webview')
      .screenshot({ path: `.cache/screenshots/${name}-${theme}.png` });
  }
}

async function shootWindow(name: string) {
  await editor.runCommand('Notifications: Clear All Notifications');
  await page.mouse.move(300, 700);
  await page.waitForTimeout(800);
  if (isForReadme) await page.screenshot({ path: `media/screenshots/${name}.png` });
}

try {
  await editor.runCommand('View: Toggle Primary Side Bar Visibility');
  if (!isForReadme) {
    await editor.runCommand('CG Lab: Show panel');
    await panel.part('empty').waitFor();
    await shoot('empty');
  }
  await panel.ran(() => clickLens(editor, 'Optimize'));
  await panel.colouredPixels('picture');
  await shoot('fit');
  await shootWindow('optimize');
  if (!isForReadme) {
    await editor.openFile('rosenbrock.ts');
    await panel.ran(() => clickLens(editor, 'Optimize'));
    await shoot('trace');
    await panel.tab('path');
    await panel.colouredPixels('path');
    await shoot('path', 'tab-trace');
    await panel.ran(() => clickLens(editor, 'Compare methods'));
    await shoot('compare');
    await panel.tab('solution');
    await panel.part('settings').locator('summary').click();
    await panel.ran(() => panel.chooseMethod('ahmed-shareef'));
    await shoot('settings', 'method');
    await panel.part('settings').locator('summary').click();
    await panel.tab('checks');
    await panel.part('first-violation').first().click();
    await shoot('checks', 'tab-trace');
    await editor.panel.getByRole('button', { name: 'See its line search' }).click();
    await panel.colouredPixels('line');
    await panel.part('chart-line').scrollIntoViewIfNeeded();
    await shoot('iteration');
    await editor.openFile('enzyme.ts');
    await panel.ran(() => clickLens(editor, 'Optimize'));
    await shoot('stages', 'tab-trace');
    await panel.tab('compare');
    await panel.ran(() => panel.part('compare').click());
    await shoot('compare-verdicts', 'tab-trace');
    await panel.tab('solution');
    await shoot('solution', 'tab-trace');
    await panel.ran(() => panel.chooseMethod('hz'));
    await shoot('advice', 'title');
    await panel.tab('runs');
    for (const index of [0, 1]) await panel.part('overlay-run').nth(index).click();
    await shoot('runs', 'tab-trace');
    await editor.openFile('chain.mathjs');
    await panel.ran(() => clickLens(editor, 'Optimize'));
    await panel.tab('formula');
    await shoot('formula', 'tab-trace');
    await editor.openFile('myBeta.mathjs');
    await clickLens(editor, 'Audit');
    await panel.part('audit-message').waitFor();
    await shoot('audit');
    await editor.openFile('myBeta.mathjs');
    await page.keyboard.type(' ');
    await panel.part('draft-claim').waitFor();
    await shoot('draft');
    await editor.runCommand('File: Revert File');
  }
  await editor.openFile('sweep.cgstudy.json');
  await clickLens(editor, 'Run study');
  await panel.studyEnded();
  await shootWindow('study');
  if (!isForReadme) {
    for (const tab of ['profiles', 'table', 'pairs', 'claims']) {
      await panel.tab(tab);
      await shoot(tab);
    }
    await editor.runCommand('CG Lab: Reproduce a paper');
    await editor.pick('mustafa-khatab-2025');
    await panel.tab('paper');
    await panel.part('study').getByTestId('verdict').first().waitFor();
    await shoot('paper');
    await editor.runCommand('View: Close All Editor Groups');
    await editor.runCommand('Welcome: Open Walkthrough');
    await editor.pick('Get started with CG Lab');
    await page.waitForTimeout(4000);
    await page.screenshot({ path: '.cache/screenshots/walkthrough.png' });
  }
} catch (error) {
  await page.screenshot({ path: '.cache/screenshots/failure.png' });
  throw error;
} finally {
  await editor.close();
  uninstall();
}
