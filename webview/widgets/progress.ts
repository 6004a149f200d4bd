import { h } from '../dom.js';

export function progressBar(fraction: number, text: string): HTMLElement {
  return h(
    'div',
    { class: 'progress', test: 'progress' },
    h('progress', { value: fraction, max: 1, 'aria-label': text }),
    h('span', {}, text),
  );
}
