import { type Attributes, fill, h, setAttributes } from '../dom.js';

const ROW_HEIGHT = 22;
/** Browsers cap the height of an element. Past this, a pixel scrolls more than its share. */
const MAX_SCROLL_HEIGHT = 8_000_000;

export interface Column {
  label: string;
  title?: string;
  /** The least width, in characters. */
  width: number;
  isText?: boolean;
  cell(row: number): string;
}

interface Options {
  label: string;
  test: string;
  visibleRows: number;
  describeRow(row: number): Attributes;
  onSelect?(row: number): void;
}

/** A table of any length, of which only the rows in view exist. */
export class VirtualTable {
  readonly element: HTMLElement;
  private readonly head = h('div', { role: 'row', class: 'head' });
  private readonly body = h('div', { role: 'rowgroup' });
  private readonly runway = h('div');
  private columns: Column[] = [];
  private count = 0;
  private selected?: number;

  constructor(private readonly options: Options) {
    this.element = h(
      'div',
      {
        class: 'virtual-table',
        role: options.onSelect ? 'grid' : 'table',
        tabindex: 0,
        test: options.test,
        'aria-label': options.label,
        onscroll: () => this.paint(),
        onkeydown: (event: KeyboardEvent) => this.step(event),
      },
      h('div', { class: 'window' }, this.head, this.body),
      this.runway,
    );
    this.element.style.setProperty('--row-height', `${ROW_HEIGHT}px`);
  }

  show(columns: Column[], count: number, selected?: number): void {
    const labels = (list: Column[]): string => list.map(({ label }) => label).join();
    if (labels(columns) !== labels(this.columns)) this.setHead(columns);
    const moved = selected !== this.selected;
    this.columns = columns;
    this.count = count;
    this.selected = selected;
    this.element.ariaRowCount = String(count + 1);
    this.element.style.setProperty('--rows', String(this.visible + 1));
    this.runway.style.height = `${this.scrollRange}px`;
    if (moved && selected !== undefined) this.reveal(selected);
    this.paint();
  }

  private get visible(): number {
    return Math.min(this.count, this.options.visibleRows);
  }

  private get scrollRange(): number {
    return Math.min((this.count - this.visible) * ROW_HEIGHT, MAX_SCROLL_HEIGHT);
  }

  private get first(): number {
    const share = this.scrollRange && Math.min(1, this.element.scrollTop / this.scrollRange);
    return Math.round(share * (this.count - this.visible));
  }

  private setHead(columns: Column[]): void {
    const widths = columns.map(({ width }) => `minmax(${width + 1.5}ch, ${width}fr)`);
    this.element.style.setProperty('--columns', widths.join(' '));
    fill(
      this.head,
      ...columns.map(({ label, title, isText }) =>
        h('span', { role: 'columnheader', title, class: isText && 'text' }, label),
      ),
    );
    fill(this.body);
  }

  /** A neighbour of the rows in view is brought to the edge, and a far row to the middle. */
  private reveal(row: number): void {
    const { first, visible } = this;
    if (row >= first && row < first + visible) return;
    let top = row - Math.floor(visible / 2);
    if (row === first - 1) top = row;
    if (row === first + visible) top = first + 1;
    this.element.scrollTop = (top / (this.count - visible)) * this.scrollRange;
  }

  private paint(): void {
    const { first, visible, body, options } = this;
    while (body.children.length > visible) body.lastChild!.remove();
    while (body.children.length < visible) body.append(this.createRow(body.children.length));
    [...body.children].forEach((element, offset) => {
      const row = first + offset;
      setAttributes(element, {
        'aria-rowindex': row + 2,
        'aria-selected': options.onSelect && row === this.selected,
        ...options.describeRow(row),
      });
      this.columns.forEach((column, i) => (element.children[i].textContent = column.cell(row)));
    });
    const active = body.querySelector('[aria-selected=true]');
    setAttributes(this.element, { 'aria-activedescendant': active?.id });
  }

  private createRow(offset: number): HTMLElement {
    const { onSelect, test } = this.options;
    const role = onSelect ? 'gridcell' : 'cell';
    return h(
      'div',
      { role: 'row', id: `${test}-${offset}`, onclick: () => onSelect?.(this.first + offset) },
      ...this.columns.map(({ isText }) => h('span', { role, class: isText && 'text' })),
    );
  }

  private step(event: KeyboardEvent): void {
    const { onSelect } = this.options;
    const at = this.selected ?? this.first - 1;
    const row = {
      ArrowUp: at - 1,
      ArrowDown: at + 1,
      PageUp: at - this.visible,
      PageDown: at + this.visible,
      Home: 0,
      End: this.count - 1,
    }[event.key];
    if (row === undefined || !onSelect || this.count === 0) return;
    event.preventDefault();
    onSelect(Math.max(0, Math.min(row, this.count - 1)));
  }
}
