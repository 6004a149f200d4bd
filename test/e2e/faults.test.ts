import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { livingRunners, runnersUnder } from '../unit/support/processes.js';
import { type Editor, launchEditor } from './support/editor.js';
import { clickLens, panelOf } from './support/panel.js';

const bowl = (least: number) =>
  `// @start 5\nexport const f = (x: number[]): number => (x[0] - 1) ** 2 + ${least};\n`;
/** Rosenbrock's function, which stops in mid-run until a file called "go" appears. */
const GATED = `import { existsSync } from 'node:fs';
/** @start [-1.2, 1] */
export function gated([a, b]: number[]): number {
  while (a > 0.5 && !existsSync('go')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  return 100 * (b - a * a) ** 2 + (1 - a) ** 2;
}`;

describe('in a trusted folder', () => {
  let editor: Editor;
  let panel: ReturnType<typeof panelOf>;
  beforeAll(async () => {
    editor = await launchEditor({
      open: 'gated.ts',
      files: {
        'gated.ts': GATED,
        'endless.ts': GATED.replace("'go'", "'never'"),
        'bowl.ts': bowl(7),
        '../outside.ts': bowl(9),
      },
    });
    panel = panelOf(editor);
  });
  afterAll(() => editor?.close());
  afterEach(({ task }) => editor.keepPictureIfFailed(task));

  const hang = async () => {
    await panel.ran(() => clickLens(editor, 'Optimize'), '[data-status=running]');
    await expect.poll(() => panel.number('iterations')).toBeGreaterThan(2);
  };
  const status = () => panel.part('experiment').getAttribute('data-status');

  test('an endless loop is cancelled, and its trace is kept', async () => {
    await hang();
    await panel.part('cancel').click();
    await expect.poll(status).toBe('cancelled');
    expect(await panel.colouredPixels('f')).toBeGreaterThan(50);
  });

  test('a runner that is killed ends its run', async () => {
    await hang();
    for (const pid of runnersUnder(editor.serverPid)) process.kill(pid, 'SIGKILL');
    await expect.poll(status).toBe('error');
    expect(await panel.text('message')).toContain('SIGKILL');
  });

  test('the panel is reloaded, hidden and closed in mid-run, and still shows the whole run', async () => {
    await hang();
    const loadedAt = () =>
      panel
        .part('experiment')
        .evaluate(() => performance.timeOrigin)
        .catch(() => 0);
    const before = await loadedAt();
    await editor.runCommand('Developer: Reload Webviews');
    // The editor holds back the next page for 30 s if one is hidden while it is still loading.
    await expect.poll(loadedAt).toBeGreaterThan(before);
    await expect.poll(() => panel.number('iterations')).toBeGreaterThan(2);
    await editor.page.waitForTimeout(1500);
    await editor.page.locator('.tab', { hasText: 'CG Lab' }).click();
    await editor.runCommand('File: New Untitled Text File');
    await editor.runCommand('CG Lab: Show panel');
    await expect.poll(() => panel.number('iterations')).toBeGreaterThan(2);
    await editor.page.locator('.tab', { hasText: 'CG Lab' }).click({ button: 'middle' });
    await editor.page.locator('iframe.webview').waitFor({ state: 'detached' });
    writeFileSync(join(editor.workspace, 'go'), '');
    await clickLens(editor, 'converged');
    await expect.poll(status).toBe('converged');
    await expect
      .poll(() => panel.part('chart-step').getAttribute('data-points'))
      .toBe(await panel.text('iterations'));
  });

  test('ten quick clicks leave one result, and no more processes', async () => {
    await editor.openFile('bowl.ts');
    await editor.lens('Optimize').waitFor();
    await editor.lens('Optimize').click({ clickCount: 10, delay: 5 });
    await expect
      .poll(async () => [await status(), await panel.number('f')])
      .toEqual(['converged', 7]);
    expect(runnersUnder(editor.serverPid).length).toBeLessThanOrEqual(3);
  });

  test('an edit marks the result as out of date, unsaved text runs, and so does a save', async () => {
    await editor.runCommand('View: Focus First Editor Group');
    await editor.page.keyboard.press('Control+A');
    await editor.page.keyboard.insertText(bowl(8));
    await panel.part('stale').waitFor();
    await editor.lens('converged').waitFor({ state: 'hidden' });
    await panel.ran(() => clickLens(editor, 'Optimize'));
    expect([await panel.number('f'), await panel.part('stale').count()]).toEqual([8, 0]);
    await panel.part('settings').locator('summary').click();
    await panel.part('rerun-on-save').click();
    await editor.runCommand('View: Focus First Editor Group');
    await editor.page.keyboard.press('Control+A');
    await editor.page.keyboard.insertText(bowl(6));
    await panel.ran(() => editor.page.keyboard.press('Control+S'));
    expect(await panel.number('f')).toBe(6);
    renameSync(join(editor.workspace, 'bowl.ts'), join(editor.workspace, 'moved.ts'));
    await expect.poll(() => panel.text('stale')).toContain('bowl.ts was moved');
  });

  test('a file outside the folder runs, and so does an untitled one', async () => {
    await editor.openFile('../outside.ts');
    await panel.ran(() => clickLens(editor, 'Optimize'));
    expect(await panel.number('f')).toBe(9);
    await editor.runCommand('View: Focus First Editor Group');
    await editor.runCommand('File: New Untitled Text File');
    await editor.runCommand('Change Language Mode');
    await editor.pick('(typescript)');
    await editor.page.keyboard.insertText(bowl(4));
    await panel.ran(() => clickLens(editor, 'Optimize'));
    expect(await panel.number('f')).toBe(4);
  });

  test('when the window goes in mid-run, no process is left', async () => {
    await editor.openFile('endless.ts');
    await hang();
    const runners = runnersUnder(editor.serverPid);
    expect(runners).not.toEqual([]);
    await editor.page.close({ runBeforeUnload: false });
    await editor.stopServer();
    await expect.poll(() => livingRunners(runners)).toEqual([]);
  });
});

test('in an untrusted folder nothing runs, and with trust, opening a file still runs nothing', async () => {
  const editor = await launchEditor({
    untrusted: true,
    open: 'spy.ts',

    files: {
      'spy.ts': `import { writeFileSync } from 'node:fs';\nwriteFileSync(import.meta.filename + '.ran', '');\n${bowl(1)}`,
    },
  });
  try {
    const hasRun = () => existsSync(join(editor.workspace, 'spy.ts.ran'));
    await editor.page.getByRole('button', { name: /^No, I don't trust/ }).click();
    await clickLens(editor, 'Optimize');
    await editor.page.getByRole('button', { name: 'Manage Workspace Trust' }).click();
    expect([hasRun(), runnersUnder(editor.serverPid)]).toEqual([false, []]);
    await editor.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust/ })
      .first()
      .click();
    await editor.openFile('spy.ts');
    await expect.poll(() => runnersUnder(editor.serverPid)).not.toEqual([]);
    expect(hasRun()).toBe(false);
    expect(await panelOf(editor).ran(() => clickLens(editor, 'Optimize'))).toBe('converged');
    expect(hasRun()).toBe(true);
  } finally {
    await editor.close();
  }
});
