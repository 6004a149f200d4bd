import { flatten, textOf } from '../../../src/objective/shape.js';
import { expandStart, startOptions } from '../../../src/objective/start.js';
import { variableName } from '../../../src/protocol/outcome.js';
import type { RunSetup } from '../../../src/protocol/run.js';
import { solutionOf } from '../../../src/protocol/solution.js';
import { fill, h } from '../../dom.js';
import { formatExactly } from '../../format.js';
import { type TextElement, textField } from '../../toolkit.js';

const MOST_VARIABLES = 12;

/** A point as the Start field takes it. */
export function startText(setup: RunSetup, x: Float64Array): string {
  return setup.shape ? textOf(solutionOf(setup, x)) : x.join(', ');
}

/** A field for each of a few variables. They write into the Start field, which is what runs. */
export class StartFields {
  private readonly grid: HTMLElement = h('div', { class: 'fields' });
  readonly element: HTMLElement = h(
    'details',
    { test: 'start-by-variable', hidden: true },
    h('summary', {}, 'Start, variable by variable'),
    this.grid,
  );
  private fields: TextElement[] = [];
  private setup?: RunSetup;
  private loaded?: string;

  constructor(private readonly whole: TextElement) {
    whole.addEventListener('input', () => this.followWhole());
    this.grid.addEventListener('input', () => this.writeWhole());
  }

  update(setup: RunSetup, runId: number): void {
    this.setup = setup;
    const count = setup.n > 1 && setup.n <= MOST_VARIABLES ? setup.n : 0;
    const names = Array.from({ length: count }, (_, i) => variableName(setup, i));
    this.element.hidden = count === 0;
    if (names.join() !== this.fields.map((field) => field.textContent).join()) {
      this.fields = names.map((name, i) => textField(name, { test: `field-start-${i}` }));
      fill(this.grid, ...this.fields);
    }
    const key = JSON.stringify([runId, names]);
    if (key !== this.loaded) this.show(setup.start);
    this.loaded = key;
  }

  forget(): void {
    [this.fields, this.loaded, this.element.hidden] = [[], undefined, true];
  }

  has(target: EventTarget | null): boolean {
    return this.fields.includes(target as TextElement);
  }

  complaints(): string[] {
    return this.fields
      .filter((field) => !Number.isFinite(numberIn(field)))
      .map(
        ({ textContent, value }) =>
          `The start of ${textContent} must be a number, like 0.5 or 1e-6, and not "${value}".`,
      );
  }

  private show(pattern: ArrayLike<number>): void {
    this.fields.forEach((field, i) => {
      field.value = field.placeholder = formatExactly(pattern[i % pattern.length]);
    });
  }

  private writeWhole(): void {
    const x = Float64Array.from(this.fields, numberIn);
    if (this.setup && x.every(Number.isFinite)) this.whole.value = startText(this.setup, x);
  }

  private followWhole(): void {
    const { setup, fields } = this;
    if (!setup || fields.length === 0) return;
    try {
      const { start, shapedStart } = startOptions(this.whole.value);
      if (start) this.show(expandStart(start, setup.n));
      else if (shapedStart && setup.shape) this.show(flatten(shapedStart, setup.shape));
    } catch {
      // It is half typed. The run reports a start that stays unreadable.
    }
  }
}

function numberIn({ value, placeholder }: TextElement): number {
  return Number(value.trim().replace('−', '-') || placeholder);
}
