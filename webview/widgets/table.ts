import { type Attributes, type Child, h } from '../dom.js';

/** A column of words. Other columns hold numbers, and are set flush right. */
export const TEXT = { class: 'text' };

export function th(label: Child, attributes: Attributes = {}): HTMLElement {
  return h('th', { scope: 'col', ...attributes }, label);
}

export function td(content: Child, attributes: Attributes = {}): HTMLElement {
  return h('td', attributes, content);
}

/** A table that scrolls sideways by itself when the panel is too narrow for it. */
export function table(test: string, head: HTMLElement[][], rows: HTMLElement[]): HTMLElement {
  const heading = h('thead', {}, ...head.map((cells) => h('tr', {}, ...cells)));
  return h('div', { class: 'table-frame' }, h('table', { test }, heading, h('tbody', {}, ...rows)));
}
