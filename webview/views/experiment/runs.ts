import { HISTORY_LIMITS, type KeptRunView, type RunView } from '../../../src/protocol/panel.js';
import { Figure } from '../../charts/figure.js';
import { fillIfChanged, h, hint, link, type Part, toolbar } from '../../dom.js';
import { formatCount, formatNumber } from '../../format.js';
import { send } from '../../host.js';
import { button, checkbox } from '../../toolkit.js';
import { Traces } from '../../trace.js';
import { type ExperimentModel, ITERATIONS } from './model.js';
import type { Terms } from './terms.js';

/** This function's kept runs, with what differed. Those that are ticked are overlaid. */
export class RunsTab implements Part<ExperimentModel> {
  private readonly traces: Traces = new Traces();
  private readonly list: HTMLElement = h('div', { class: 'kept-runs', role: 'list' });
  private readonly norms: Figure = new Figure('runs-norm', { size: 'medium', zoomable: true });
  private readonly values: Figure = new Figure('runs-f', { size: 'medium', zoomable: true });
  readonly element: HTMLElement = h(
    'div',
    { class: 'stack' },
    this.list,
    h('div', { class: 'charts wide' }, this.norms.element, this.values.element),
    hint(
      `Tick runs to overlay them. The last ${HISTORY_LIMITS.runs} of each function are kept, within ${HISTORY_LIMITS.bytes / 1e6} MB for the workspace. Pinned runs stay.`,
    ),
    toolbar(
      button('Run with default settings', () => send({ type: 'resetControls' }), {
        test: 'reset-controls',
      }),
    ),
  );

  update({ view: { history }, terms, refresh }: ExperimentModel): void {
    const focused = this.list.contains(document.activeElement) && document.activeElement?.id;
    fillIfChanged(this.list, [history, terms.height], () =>
      history.map((kept) => rowOf(kept, terms)),
    );
    if (focused && document.hasFocus()) document.getElementById(focused)?.focus();

    const runs = history
      .toReversed()
      .flatMap(({ overlay, number, method }): RunView[] =>
        overlay ? [{ ...overlay, label: `${number}: ${method}` }] : [],
      );
    this.traces.keepUp(runs, refresh);
    const shown = runs.map(({ id, label }) => ({ label, trace: this.traces.of(id) }));
    const version = shown.map(({ trace }) => trace.version);
    this.norms.element.hidden = shown.length === 0;
    this.values.element.hidden = shown.length === 0 || !terms.hasValue;
    this.norms.show(version, () => ({
      title: `‖${terms.vector}‖`,
      x: ITERATIONS,
      y: { scale: 'log' },
      series: shown.map(({ label, trace }, slot) => trace.line(label, 'gradientNorm', { slot })),
    }));
    this.values.show(version, () => {
      const best = Math.min(...shown.map(({ trace }) => trace.bestHeight(terms.sign)));
      return {
        title: `${terms.gap}, over these runs`,
        x: ITERATIONS,
        y: { scale: 'log' },
        series: shown.map(({ label, trace }, slot) =>
          trace.line(label, (row) => terms.sign * trace.at(row, 'f') - best, { slot }),
        ),
      };
    });
  }
}

function rowOf(kept: KeptRunView, { height }: Terms): HTMLElement {
  const { id, number, method, differences, pinned } = kept;
  const action = (
    label: string,
    name: 'pin' | 'unpin' | 'restore' | 'diff',
    key: string = name,
  ): HTMLElement =>
    link(label, () => send({ type: 'keptRun', id, action: name }), {
      id: `${key}-${id}`,
      test: `${name}-run`,
      'aria-label': `${label}, run ${number}`,
    });
  const tick = checkbox(
    `${number}: ${method}`,
    (on) => send({ type: 'keptRun', id, action: on ? 'overlay' : 'hide' }),
    { id: `overlay-${id}`, test: 'overlay-run', checked: kept.overlay !== undefined },
  );
  const time = new Date(kept.time).toLocaleString([], { dateStyle: 'short', timeStyle: 'short' });
  const change = differences && (differences.join('; ') || 'As the run before');
  return h(
    'div',
    { role: 'listitem', test: 'kept-run' },
    h(
      'div',
      { class: 'links' },
      tick,
      `${kept.outcome}, ${height.label} = ${formatNumber(kept.value ?? NaN, 6)}, ${formatCount(kept.iterations)} iter.`,
    ),
    change && h('div', {}, change),
    kept.trouble && h('div', {}, kept.trouble),
    h(
      'div',
      { class: 'links' },
      h('span', { class: 'hint' }, time),
      kept.isShown ? h('strong', {}, 'Shown') : action('Restore', 'restore'),
      pinned ? action('Unpin', 'unpin', 'pin') : action('Pin', 'pin'),
      kept.hasDiff && action('Show the diff', 'diff'),
    ),
  );
}
