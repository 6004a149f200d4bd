import { MOST_SHOWN_VALUES, shownValue } from '../../../src/protocol/answer.js';
import { textOf } from '../../../src/objective/shape.js';
import { describeMinima } from '../../../src/objective/starts/minima.js';
import type { AnswerPlace } from '../../../src/protocol/panel.js';
import type { RunResult, RunSetup } from '../../../src/protocol/run.js';
import { BOUND_WORDS, solutionOf } from '../../../src/protocol/solution.js';
import { type Child, fillIfChanged, h, hint, link, type Part, toolbar } from '../../dom.js';
import { formatCount, formatExactly, formatNumber } from '../../format.js';
import { send } from '../../host.js';
import { button } from '../../toolkit.js';
import type { ExperimentModel } from './model.js';
import { startText } from './startFields.js';

const PREVIEWED = 5;
/** A longer start would make the Start field too slow to edit. */
const MOST_AS_START = 20_000;

/** The values of the final point, and what can be done with them. */
export class AnswerView implements Part<ExperimentModel> {
  readonly element: HTMLElement = h('section', {
    class: 'stack tight answer',
    test: 'answer',
    'aria-label': 'The answer',
  });
  private model?: ExperimentModel;

  constructor(private readonly showAll: () => void) {}

  update(model: ExperimentModel): void {
    const { run, stale, editable, awaitsStart } = model.view;
    const { setup, result, fault } = run;
    // The last answer keeps its room during the next run, so that the controls do not jump.
    const keepsRoom = !result && !fault && !awaitsStart && !model.isNewFunction;
    this.model = model;
    this.element.style.visibility = keepsRoom ? 'hidden' : '';
    this.element.classList.toggle('outdated', stale !== undefined);
    if (keepsRoom) return;
    fillIfChanged(this.element, [run.id, !result, editable], () =>
      setup && result?.x.length
        ? [
            result.x.length > MOST_SHOWN_VALUES
              ? this.preview(setup, result)
              : valueTable(setup, result),
            ...measureList(result),
            this.otherMinima(setup, result),
            this.actions(setup, result, editable),
          ]
        : [],
    );
  }

  private preview(setup: RunSetup, result: RunResult): HTMLElement {
    const { x, activeBounds = [] } = result;
    const first = Array.from({ length: PREVIEWED }, (_, i) => {
      const { name, value, error } = shownValue(setup, result, i, 5);
      return h(
        'span',
        {},
        `${name} = `,
        h('b', {}, value),
        error && ` ± ${error}`,
        i === PREVIEWED - 1 && ' …',
      );
    });
    const least = x.reduce((a, b) => Math.min(a, b));
    const most = x.reduce((a, b) => Math.max(a, b));
    return h(
      'div',
      { test: 'answer-preview' },
      h('p', { class: 'preview' }, ...first),
      hint(
        `From ${formatNumber(least, 5)} to ${formatNumber(most, 5)}`,
        activeBounds.length > 0 && `, with ${formatCount(activeBounds.length)} on a bound`,
        '. ',
        link('Show all values', this.showAll, { test: 'all-values' }),
      ),
    );
  }

  private otherMinima({ maximize }: RunSetup, { starts, minima = [] }: RunResult): Child {
    return (
      starts &&
      h(
        'p',
        { class: 'hint', test: 'starts' },
        describeMinima(minima, starts.done, maximize),
        minima.length > 1 && ' ',
        minima.length > 1 && link('Show them', this.showAll),
      )
    );
  }

  private actions(setup: RunSetup, { x }: RunResult, editable?: boolean): Child {
    const writer = (place: AnswerPlace, label: string, title: string): Child =>
      !!editable &&
      button(label, () => send({ type: 'writeAnswer', place }), { test: `write-${place}`, title });
    const copy = (): void => send({ type: 'copy', text: textOf(solutionOf(setup, x)) });
    return toolbar(
      writer('code', 'Insert into code', 'Adds the values at the end of the file'),
      writer('start', 'Write to @start', "Makes the values the function's start in the file"),
      button('Copy', copy, { test: 'copy-answer', title: 'Copies the values with all digits' }),
      x.length <= MOST_AS_START &&
        button('Use as start', () => this.model?.run({ start: startText(setup, x) }), {
          test: 'use-as-start',
          title: 'Runs again from these values',
        }),
    );
  }
}

function valueTable(setup: RunSetup, result: RunResult): HTMLElement {
  const rows = Array.from(result.x, (exact, i) => {
    const { name, value, error } = shownValue(setup, result, i);
    const bound = result.activeBounds?.find(({ index }) => index === i);
    return h(
      'tr',
      {},
      h('th', { scope: 'row' }, name),
      h('td', { title: formatExactly(exact) }, h('b', {}, value)),
      h('td', { title: error && 'The standard error' }, error && `± ${error}`),
      h('td', { class: 'hint' }, bound && BOUND_WORDS[bound.side]),
    );
  });
  return h('table', { test: 'answer-values' }, h('tbody', {}, ...rows));
}

function measureList({ measures = {} }: RunResult): HTMLElement[] {
  return Object.entries(measures).map(([name, value]) =>
    h('div', { test: 'measure' }, `${name} = ${formatNumber(value, 6)}`),
  );
}
