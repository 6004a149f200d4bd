export type Child = Node | string | false | undefined;

/** `test` becomes `data-testid`, and `onclick` and the like become listeners. */
export type Attributes = Record<
  string,
  string | number | boolean | undefined | ((event: never) => void)
>;

/** A piece of the page that is built once and then kept up to date. */
export interface Part<Model> {
  readonly element: HTMLElement;
  update(model: Model): void;
}

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [key, value] of Object.entries(attributes)) {
    const name = key === 'test' ? 'data-testid' : key;
    if (typeof value === 'function') {
      element.addEventListener(name.slice('on'.length), value as EventListener);
    } else if (value === undefined || (value === false && !name.startsWith('aria-'))) {
      element.removeAttribute(name);
    } else {
      element.setAttribute(name, String(value));
    }
  }
}

/** Strings become text nodes: nothing that a user wrote is ever parsed as HTML. */
export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  fill(element, ...children);
  return element;
}

const contentKeys = new WeakMap<Element, string>();

/** Rebuilds only when `data` has changed, so that focus and selected text outlive an update. */
export function fillIfChanged(parent: Element, data: unknown, build: () => Child[]): void {
  const key = JSON.stringify([data]);
  if (contentKeys.get(parent) === key) return;
  contentKeys.set(parent, key);
  fill(parent, ...build());
}

export function link(text: string, onclick: () => void, attributes: Attributes = {}): HTMLElement {
  return h('button', { class: 'link', onclick, ...attributes }, text);
}

export function hint(...children: Child[]): HTMLElement {
  return h('p', { class: 'hint' }, ...children);
}

export function toolbar(...children: Child[]): HTMLElement {
  return h('div', { class: 'toolbar' }, ...children);
}

export function spacer(): HTMLElement {
  return h('span', { class: 'spacer' });
}
