import { plural } from '../../../src/engine/wording.js';
import {
  HISTORY_LIMITS,
  type KeptRunAction,
  type KeptRunView,
} from '../../../src/protocol/panel.js';
import { Figure } from '../../charts/figure.js';
import { type Child, fillIfChanged, h, hint, link, type Part, toolbar } from '../../dom.js';
import { formatNumber, formatTime } from '../../format.js';
import { send } from '../../host.js';
import { checkbox, iconButton } from '../../toolkit.js';
import { Traces } from '../../trace.js';
import type { IconName } from '../../widgets/icons.js';
import { badge, note } from '../../widgets/notice.js';
import { table, td, TEXT, th } from '../../widgets/table.js';
import { type ExperimentModel, ITERATIONS } from './model.js';
import type { Terms } from './terms.js';

type Overlay = NonNullable<KeptRunView['overlay']>;

/** This function's kept runs, with what differed. Those that are ticked are overlaid. */
export class RunsTab implements Part<ExperimentModel> {
  private readonly traces: Traces = new Traces();
  private readonly list: HTMLElement = h('div', { class: 'kept-runs', role: 'list' });
  private readonly answers: HTMLElement = h('div');
  private readonly norms: Figure = new Figure('runs-norm', { size: 'medium', zoomable: true });
  private readonly values: Figure = new Figure('runs-f', { size: 'medium', zoomable: true });
  readonly element: HTMLElement = h(
    'div',
    { class: 'stack runs' },
    this.list,
    this.answers,
    h('div', { class: 'charts wide' }, this.norms.element, this.values.element),
    hint(
      `Tick runs to overlay them. The last ${HISTORY_LIMITS.runs} of each function are kept, within ${HISTORY_LIMITS.bytes / 1e6} MB for the workspace. Pinned runs stay.`,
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
      .flatMap(({ overlay, number, method }): Overlay[] =>
        overlay ? [{ ...overlay, label: `${number}: ${method}` }] : [],
      );
    fillIfChanged(this.answers, runs, () => [valueTable(runs)]);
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
  const { id, number, method, differences, pinned, compared } = kept;
  const act = (action: KeptRunAction): void => send({ type: 'keptRun', id, action });
  const tool = (
    name: IconName,
    label: string,
    action: KeptRunAction,
    key: string = action,
  ): HTMLElement =>
    iconButton(name, `${label} run ${number}`, () => act(action), {
      id: `${key}-${id}`,
      test: `${action}-run`,
    });
  const tick = checkbox(`${number}: ${method}`, (on) => act(on ? 'overlay' : 'hide'), {
    id: `overlay-${id}`,
    test: 'overlay-run',
    checked: kept.overlay !== undefined,
  });
  const figures = [
    kept.outcome,
    `${height.label} = ${formatNumber(kept.value, height.digits)}`,
    plural(kept.iterations, 'iteration'),
    compared > 0 && `${plural(compared, 'method')} compared`,
  ];
  const change = differences && `${differences.join('; ') || 'Nothing changed'}. `;
  return h(
    'div',
    { role: 'listitem', test: 'kept-run', 'aria-current': kept.isShown },
    toolbar(
      tick,
      h('span', { class: 'when' }, formatTime(kept.time)),
      kept.isShown
        ? badge('shown', 'info')
        : link('Restore', () => act('restore'), {
            id: `restore-${id}`,
            test: 'restore-run',
            'aria-label': `Restore run ${number}`,
            title: 'Shows this run with its settings. Your files stay as they are',
          }),
      pinned ? tool('pinned', 'Unpin', 'unpin', 'pin') : tool('pin', 'Pin', 'pin'),
      Object.assign(tool('trash', 'Forget', 'forget'), { disabled: pinned || kept.isShown }),
    ),
    note(kept.isRight ? 'pass' : 'warning', {}, figures.filter(Boolean).join(' · ')),
    change &&
      h(
        'p',
        { class: 'hint under-note' },
        change,
        kept.hasDiff &&
          link('Show the diff', () => act('diff'), { id: `diff-${id}`, test: 'diff-run' }),
      ),
    kept.trouble && note('error', {}, kept.trouble),
  );
}

/** The answers side by side, a column for each run. */
function valueTable(runs: readonly Overlay[]): Child {
  const names = [...new Set(runs.flatMap(({ values }) => values.map(({ name }) => name)))];
  const cell = ({ values }: Overlay, name: string): HTMLElement => {
    const { value = '–', error } = values.find((other) => other.name === name) ?? {};
    return td(error ? `${value} ± ${error}` : value);
  };
  return (
    names.length > 0 &&
    table(
      'overlaid-values',
      [[th('Variable', TEXT), ...runs.map(({ label }) => th(label))]],
      names.map((name) => h('tr', {}, td(name, TEXT), ...runs.map((run) => cell(run, name)))),
    )
  );
}
