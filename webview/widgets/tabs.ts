import { type Child, fillIfChanged, h, type Part, setAttributes } from '../dom.js';

export interface Tab<Model> {
  label: string;
  /** Called when the tab is first shown. */
  create(): Part<Model>;
  /** Default: always. */
  applies?(model: Model): boolean;
  /** Shown after the label. */
  count?(model: Model): string | undefined;
}

/** A row of tabs. Only the one in front is kept up to date. */
export class Tabs<Id extends string, Model> implements Part<Model> {
  readonly element: HTMLElement;
  private readonly buttons = new Map<Id, HTMLElement>();
  private readonly parts = new Map<Id, Part<Model>>();
  private readonly page = h('div', { role: 'tabpanel', class: 'tab-page' });
  private model?: Model;

  constructor(
    private readonly tabs: Record<Id, Tab<Model>>,
    private wanted: string | undefined,
    private readonly onSelect: (id: Id) => void,
  ) {
    for (const id of Object.keys(tabs) as Id[]) {
      const onclick = (): void => this.select(id);
      const onkeydown = (event: KeyboardEvent): void => this.step(id, event);
      this.buttons.set(id, h('button', { role: 'tab', test: `tab-${id}`, onclick, onkeydown }));
    }
    const list = h('div', { role: 'tablist' }, ...this.buttons.values());
    this.element = h('section', {}, list, this.page);
  }

  select(id: Id): void {
    this.wanted = id;
    this.onSelect(id);
    if (this.model) this.update(this.model);
  }

  update(model: Model): void {
    this.model = model;
    const available = this.available(model);
    const front = available.find((id) => id === this.wanted) ?? available[0];
    for (const [id, button] of this.buttons) {
      const count = this.tabs[id].count?.(model);
      setAttributes(button, {
        hidden: !available.includes(id),
        'aria-selected': id === front,
        tabindex: id === front ? 0 : -1,
      });
      fillIfChanged(button, count, (): Child[] => [
        this.tabs[id].label,
        count !== undefined && h('span', { class: 'count' }, count),
      ]);
    }
    let part = this.parts.get(front);
    if (!part) {
      part = this.tabs[front].create();
      this.parts.set(front, part);
      this.page.append(part.element);
    }
    for (const other of this.parts.values()) other.element.hidden = other !== part;
    this.page.ariaLabel = this.tabs[front].label;
    part.update(model);
  }

  private available(model: Model): Id[] {
    return [...this.buttons.keys()].filter((id) => this.tabs[id].applies?.(model) ?? true);
  }

  private step(from: Id, event: KeyboardEvent): void {
    const ids = this.available(this.model!);
    const at = ids.indexOf(from);
    const index = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (index === undefined) return;
    event.preventDefault();
    const id = ids.at(index % ids.length)!;
    this.select(id);
    this.buttons.get(id)!.focus();
  }
}
