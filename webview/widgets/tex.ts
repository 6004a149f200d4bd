import katex from 'katex';
import { type Attributes, h } from '../dom.js';

/** Typesetting more than this would freeze the page for seconds. */
const MAX_TEX_LENGTH = 20_000;

/** What cannot be typeset is shown as its source. */
export function tex(source: string, attributes: Attributes = {}): HTMLElement {
  const element = h('span', { class: 'tex', ...attributes });
  if (source.length > MAX_TEX_LENGTH) {
    element.textContent = 'This formula is too long to typeset.';
    return element;
  }
  try {
    // Inline mode, unlike display mode, breaks long formulas into lines.
    katex.render(`\\displaystyle ${source}`, element, { strict: 'ignore', trust: false });
  } catch {
    element.replaceChildren(h('code', {}, source));
  }
  return element;
}
