import type { Editor } from './editor.js';

const LENS_ATTEMPTS = 20;

/** What a person does in the panel. */
export function panelOf(editor: Editor) {
  const part = (id: string) => editor.panel.getByTestId(id);
  // A slow answer must not be taken for "no panel": the last run would then pass for the next.
  const runId = async () =>
    (await editor.page.locator('iframe.webview').count()) > 0
      ? part('experiment').getAttribute('data-run')
      : null;
  return {
    part,
    tab: (name: string) => part(`tab-${name}`).click(),
    text: (id: string) => part(id).first().innerText(),
    number: async (id: string) => Number((await part(id).innerText()).replaceAll(',', '')),
    type: (name: string, text: string) => part(`field-${name}`).locator('input').fill(text),

    /** Does something that starts a run, and gives that run's status once it has ended. */
    async ran(action: () => Promise<unknown>, status = ':not([data-status=running])') {
      const before = await runId();
      await action();
      const page = editor.panel.locator(
        `[data-testid=experiment][data-run]:not([data-run="${before}"])${status}`,
      );
      await page.waitFor();
      return page.getAttribute('data-status');
    },

    async chooseMethod(id: string) {
      await part('method').fill(id);
      await editor.panel.getByRole('option').filter({ hasText: id }).first().waitFor();
      await part('method').press('Enter');
    },

    /** The values in the Solution tab. */
    async solution() {
      await part('tab-solution').click();
      const cells = part('solution').getByRole('cell');
      await cells.first().waitFor();
      return (await cells.allInnerTexts()).filter((_, i) => i % 2 === 1).map(Number);
    },

    /** The number of pixels of a chart that have a colour, which its axes and grid do not. */
    async colouredPixels(chart: string) {
      await editor.panel
        .locator(`[data-testid=chart-${chart}][data-points]:not([data-points="0"])`)
        .waitFor();
      return part(`chart-${chart}`).evaluate((canvas: HTMLCanvasElement) => {
        const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let i = 0; i < data.length; i += 4)
          if (data[i + 3] > 100 && Math.abs(data[i] - data[i + 2]) > 60) count++;
        return count;
      });
    },

    studyEnded: () =>
      editor.panel
        .locator('[data-testid=study][data-status]:not([data-status=running]):visible')
        .getAttribute('data-status', { timeout: 100_000 }),
  };
}

/** The topmost lens with this text, or a later one. */
export async function clickLens(editor: Editor, text: string, index = 0) {
  const lenses = editor.lens(text);
  // A run redraws the lenses in any order, so we click the very element that we measured.
  for (let attempt = 1; attempt <= LENS_ATTEMPTS; attempt++) {
    await editor.waitForLens(text, index);
    const elements = await lenses.elementHandles();
    const boxes = await Promise.all(elements.map((element) => element.boundingBox()));
    if (boxes.length <= index || boxes.includes(null)) continue;
    const box = boxes.toSorted((a, b) => a.y - b.y)[index];
    try {
      return await elements[boxes.indexOf(box)].click();
    } catch (error) {
      if (!/not attached/.test(error.message)) throw error;
    }
  }
  throw new Error(`The lenses "${text}" were redrawn at every attempt to click one.`);
}
