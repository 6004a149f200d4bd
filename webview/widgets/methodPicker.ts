import type { MethodInfo } from '../../src/engine/methods/types.js';
import { fill, h, hint, setAttributes } from '../dom.js';
import { icon } from './icons.js';

/** A list of methods under their groups, narrowed by typing. */
export class MethodPicker {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly list: HTMLElement;
  private methods: readonly MethodInfo[] = [];
  private matches: readonly MethodInfo[] = [];
  private active = 0;
  private shown = '';
  private search = '';

  constructor(
    label: string,
    private readonly name: string,
    private readonly onChoose: (id: string) => void,
  ) {
    this.list = h('div', {
      role: 'listbox',
      id: `${name}-list`,
      'aria-label': label,
      tabindex: -1,
      hidden: true,
      onmousedown: (event: Event) => event.preventDefault(),
    });
    this.input = h('input', {
      role: 'combobox',
      test: name,
      spellcheck: 'false',
      autocomplete: 'off',
      'aria-controls': `${name}-list`,
      'aria-expanded': false,
      onclick: () => this.list.hidden && this.open(''),
      onfocus: () => this.input.select(),
      oninput: () => this.open(this.input.value),
      onblur: () => this.close(),
      onkeydown: (event: KeyboardEvent) => this.press(event),
    });
    this.element = h(
      'div',
      { class: 'field picker' },
      h(
        'label',
        {},
        h('span', { class: 'label' }, label),
        h('span', { class: 'box' }, this.input, icon('chevron')),
      ),
      this.list,
    );
  }

  show(
    methods: readonly MethodInfo[],
    chosen: string,
    placeholder: string = 'Search methods',
  ): void {
    const method = methods.find(({ id }) => id === chosen);
    const hasChanged = methods.length !== this.methods.length;
    this.methods = methods;
    this.shown = method && !chosen.startsWith(method.name) ? `${chosen} · ${method.name}` : chosen;
    this.input.placeholder = placeholder;
    if (hasChanged && !this.list.hidden) this.open(this.search);
    if (this.list.hidden && this.input.value !== this.shown) this.input.value = this.shown;
  }

  private open(search: string): void {
    this.search = search;
    const words = search.toLowerCase().split(/\s+/);
    this.matches = this.methods.filter(({ id, name, group }) =>
      words.every((word) => `${id} ${name} ${group}`.toLowerCase().includes(word)),
    );
    const exact = this.matches.findIndex(({ id }) =>
      search ? id === search.trim() : this.shown.startsWith(`${id} `),
    );
    const entries = this.matches.flatMap(({ id, name, group }, i) => [
      group !== this.matches[i - 1]?.group &&
        h('div', { class: 'group', role: 'presentation' }, group),
      h(
        'div',
        { role: 'option', id: `${this.name}-${i}`, onclick: () => this.choose(id) },
        h('b', {}, id),
        ' ',
        name,
      ),
    ]);
    fill(this.list, ...entries, entries.length === 0 && hint('No method matches.'));
    this.list.hidden = false;
    this.input.ariaExpanded = 'true';
    this.activate(Math.max(0, exact));
  }

  private activate(index: number): void {
    this.active = Math.max(0, Math.min(index, this.matches.length - 1));
    const options = [...this.list.querySelectorAll('[role=option]')];
    options.forEach((option, i) => setAttributes(option, { 'aria-selected': i === this.active }));
    options[this.active]?.scrollIntoView({ block: 'nearest' });
    setAttributes(this.input, { 'aria-activedescendant': options[this.active]?.id });
  }

  private close(): void {
    this.list.hidden = true;
    this.input.ariaExpanded = 'false';
    this.input.value = this.shown;
  }

  private choose(id: string): void {
    this.close();
    this.onChoose(id);
  }

  private press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.list.hidden) this.open('');
    else if (step) this.activate(this.active + step);
    else if (event.key === 'Escape') this.close();
    else if (event.key === 'Enter' && !this.list.hidden && this.matches.length > 0)
      this.choose(this.matches[this.active].id);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
