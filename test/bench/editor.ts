import { execFileSync } from 'node:child_process';
import { launchEditor } from '../e2e/support/editor.js';
import { installPackagedExtension } from '../e2e/support/installation.js';
import { clickLens, panelOf } from '../e2e/support/panel.js';
import { printTable } from './support.js';

const LONG = 'n = 2\nstart = [1, 1]\nf(x, y) = x^2/1e6 + y^2';

/** Against a stand-in for the editor. The editor's own figure includes the other extensions that load meanwhile. */
function activationTime() {
  const script = `const anything = new Proxy(function () {}, { get: (_, key) => (key === Symbol.toPrimitive ? () => '' : anything), apply: () => anything, construct: () => anything, getPrototypeOf: () => anything });
    const Module = require('node:module'), load = Module._load;
    Module._load = (name, ...rest) => (name === 'vscode' ? anything : load(name, ...rest));
    const began = performance.now();
    require('./dist/extension.cjs').activate({ subscriptions: [], asAbsolutePath: require('node:path').resolve });
    console.log(performance.now() - began);`;
  return Number(
    execFileSync(process.execPath, ['--input-type=commonjs', '-e', script], { encoding: 'utf8' }),
  );
}

/** Times in the real editor, taken inside its pages so that the test driver's own delays do not count. */
export async function editorTimes() {
  const uninstall = await installPackagedExtension();
  const editor = await launchEditor({
    files: { 'long.mathjs': LONG },
    settings: { 'cglab.maxIterations': 100_000 },
  });
  const { page } = editor;
  const panel = panelOf(editor);
  try {
    // While the window starts, the machine is busy with that.
    await page.waitForTimeout(12_000);
    await editor.openFile('rosenbrock.ts');
    await page.evaluate("addEventListener('mouseup', () => (window.clickedAt = Date.now()), true)");
    const clickToDrawn = async (chart = 'norm') => {
      await panel.ran(() => clickLens(editor, 'Optimize'));
      await page.waitForTimeout(1500);
      const drawnAt = await panel.part(`chart-${chart}`).evaluate((_, name) => {
        const [{ startTime, duration }] = performance.getEntriesByName(`drawing ${name}`);
        return performance.timeOrigin + startTime + duration;
      }, chart);
      return Math.round(drawnAt - (await page.evaluate('clickedAt')));
    };
    // A person takes a few seconds to find the lens, in which the runner starts.
    await editor.lens('Optimize').first().waitFor();
    await page.waitForTimeout(5000);
    const cold = await clickToDrawn();
    const medianTo = async (chart: string) => {
      const times = [];
      for (let i = 0; i < 7; i++) times.push(await clickToDrawn(chart));
      return times.sort((a, b) => a - b)[3];
    };
    const warm = await medianTo('norm');
    const contours = await medianTo('overview');
    await editor.openFile('cooling.ts');
    await clickToDrawn('picture');
    const curve = await medianTo('picture');

    await editor.openFile('long.mathjs');
    await panel.ran(() => clickLens(editor, 'Optimize'));
    await panel.ran(() => panel.chooseMethod('sd'));
    await panel.part('settings').locator('summary').click();
    await panel.part('line-search').click();
    await panel.ran(() =>
      panel.part('line-search').getByRole('option', { name: 'armijo', exact: true }).click(),
    );
    await panel.type('firstStep', '0.1');
    await panel.ran(() => panel.part('run').click());
    await page.waitForTimeout(3000);
    const frames = await panel.part('iteration-table').evaluate(async (table) => {
      const times = [];
      for (let i = 0; i < 120; i++) {
        table.scrollTop += 9000;
        times.push(await new Promise(requestAnimationFrame));
      }
      return times
        .slice(1)
        .map((time, i) => time - times[i])
        .sort((a, b) => a - b);
    });
    const drawing = await panel
      .part('chart-norm')
      .evaluate(() => performance.getEntriesByName('drawing norm').at(-1).duration);
    const rows = await panel.text('iterations');

    printTable('In the editor', [
      ['what', 'ms'],
      ['activation', activationTime()],
      ['click to drawn result, first time', cold],
      ['click to drawn result, warm (median of 7)', warm],
      ['the same, to its contours', contours],
      ['the same for a fit, to the curve of its @plot', curve],
      [`drawing a chart of ${rows} iterations`, drawing],
      [
        'a frame while its table scrolls (95th percentile)',
        frames[Math.floor(0.95 * frames.length)],
      ],
    ]);
  } finally {
    await editor.close();
    uninstall();
  }
}
