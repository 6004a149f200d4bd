import { basename, resolve } from 'node:path';
import type { Page } from 'playwright-core';

const PICK_ATTEMPTS = 20;

/** What a person does in the editor's window. */
export class Workbench {
  constructor(
    readonly page: Page,
    readonly workspace: string,
  ) {}

  get panel() {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  get quickInput() {
    return this.page.locator('.quick-input-widget input[type=text]');
  }

  /** The visible lenses with this text, in no particular order. */
  lens(text: string | RegExp) {
    return this.page.locator('.codelens-decoration a', { hasText: text });
  }

  /** VS Code drops a redraw of the lenses if their editor loses the focus, until it has it again. */
  async waitForLens(text: string | RegExp, index = 0) {
    const lens = this.lens(text).nth(index);
    try {
      await lens.waitFor({ timeout: 3000 });
    } catch {
      await this.page
        .locator('.editor-instance :is(.native-edit-context, textarea.inputarea)')
        .first()
        .focus();
      await lens.waitFor();
    }
  }

  async runCommand(title: string) {
    await this.pickFromPalette(`>${title}`, title);
  }

  /** Opens it in the first group of editors, and leaves the focus there. */
  async openFile(name: string) {
    await this.runCommand('View: Focus First Editor Group');
    // By its whole path, which needs no search of the folder.
    await this.pickFromPalette(resolve(this.workspace, name), basename(name));
    // Its tab comes before its text, and keys pressed in between are lost.
    await this.page
      .locator(`.monaco-editor.focused[data-uri$="/${basename(name)}"] .view-line`)
      .first()
      .waitFor();
  }

  /** The panel comes back only if the window's address names no file. */
  async reload() {
    // `runCommand` would wait for a palette that the reload has taken away.
    await this.runCommand('View: Focus First Editor Group');
    await this.page.keyboard.press('F1');
    await this.quickInput.fill('>Developer: Reload Window');
    await Promise.all([this.page.waitForEvent('load'), this.entry('Reload Window').click()]);
  }

  /** Chooses an entry of the list that is open. */
  async pick(label: string) {
    await this.quickInput.fill(label);
    await this.entry(label).click();
  }

  /** Types into the input box that is open. */
  async answer(text: string) {
    await this.quickInput.fill(text);
    await this.page.keyboard.press('Enter');
  }

  /** Accepts the name that a save dialog suggests, once it ends like this, and gives the path. */
  async acceptFileDialog(ending: string) {
    while (
      !(await this.quickInput.isVisible()) ||
      !(await this.quickInput.inputValue()).endsWith(ending)
    )
      await this.page.waitForTimeout(100);
    const path = await this.quickInput.inputValue();
    await this.page.locator('.quick-input-action').getByText('OK').click();
    return path;
  }

  /** The entries of the Problems view. */
  async problems() {
    const view = this.page.locator('.markers-panel');
    if (!(await view.isVisible())) await this.runCommand('Problems: Focus on Problems View');
    return view.locator('.monaco-list-row').allInnerTexts();
  }

  private entry(label: string) {
    return this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first();
  }

  /** Tried again, since the palette closes whenever something else takes the focus. */
  private async pickFromPalette(typed: string, label: string) {
    for (let attempt = 1; ; attempt++) {
      try {
        await this.page.keyboard.press('F1');
        await this.quickInput.fill(typed, { timeout: 3000 });
        await this.entry(label).click({ timeout: 3000 });
        break;
      } catch (error) {
        if (attempt === PICK_ATTEMPTS) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
    // The next prompt reuses this input, and text typed before the palette has gone is lost.
    await this.page.waitForFunction(
      ([input, text]) => !input.checkVisibility() || input.value !== text,
      [await this.quickInput.elementHandle(), typed],
    );
  }
}
