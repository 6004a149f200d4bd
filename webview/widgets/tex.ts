import katex from 'katex';
import { type Attributes, h } from '../dom.js';

/** Typesetting more than this would freeze the page for seconds. */
const MAX_TEX_LENGTH = 20_000;

const LEAST_SCALE = 0.7;

/** A formula on lines of its own. One that is too wide shrinks a little, and then scrolls. */
export function texBlock(source: string, attributes: Attributes): HTMLElement {
  const formula = tex(source, attributes);
  const block = h('div', { class: 'mathematics', tabindex: 0 }, formula);
  let fittedTo = 0;
  new ResizeObserver(() => {
    if (block.clientWidth === fittedTo) return;
    fittedTo = block.clientWidth;
    formula.style.fontSize = '';
    formula.style.fontSize = `${Math.max(LEAST_SCALE, (0.99 * block.clientWidth) / block.scrollWidth)}em`;
  }).observe(block);
  return block;
}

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
