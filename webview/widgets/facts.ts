import { type Child, h } from '../dom.js';

export type Fact = [label: string, value: Child, test?: string];

/** Figures side by side, each under its label. */
export function facts(list: readonly (Fact | false)[]): HTMLElement {
  const items = list.flatMap((fact) =>
    fact ? h('div', {}, h('dt', {}, fact[0]), h('dd', { test: fact[2] }, fact[1])) : [],
  );
  return h('dl', { class: 'facts' }, ...items);
}
