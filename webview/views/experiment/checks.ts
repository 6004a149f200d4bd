import { distinctChecks } from '../../../src/engine/checks/distinct.js';
import { CHECK_IDS } from '../../../src/engine/trace.js';
import type { CheckSummary } from '../../../src/engine/types.js';
import type { RunResult } from '../../../src/protocol/run.js';
import { Figure } from '../../charts/figure.js';
import type { Plot } from '../../../src/report/chart/plot.js';
import { type Child, fillIfChanged, h, hint, link, type Part } from '../../dom.js';
import { formatCount, formatNumber } from '../../format.js';
import { marksOn } from '../../trace.js';
import { badge, note } from '../../widgets/notice.js';
import { describeIteration } from './iteration.js';
import { standingBadge } from './methodCard.js';
import { type ExperimentModel, ITERATIONS } from './model.js';

const DESCENT_BITS =
  (1 << CHECK_IDS.indexOf('descent')) | (1 << CHECK_IDS.indexOf('sufficient-descent'));

export class ChecksTab implements Part<ExperimentModel> {
  private model?: ExperimentModel;
  private readonly list: HTMLElement = h('div', { class: 'stack tight' });
  private readonly detail: HTMLElement = h('div', {
    class: 'stack tight',
    test: 'checked-iteration',
  });
  private readonly figures: Figure[] = ['descent', 'cosine', 'zoutendijk', 'conjugacy'].map(
    (name) => new Figure(name, { zoomable: true, onPick: (x) => this.model?.choose(x) }),
  );
  readonly element: HTMLElement = h(
    'div',
    { class: 'stack' },
    this.list,
    this.detail,
    h('div', { class: 'charts' }, ...this.figures.map(({ element }) => element)),
    hint(
      'The angle and the Zoutendijk sum get no verdict: no finite run can show that a series converges.',
    ),
  );

  update(model: ExperimentModel): void {
    this.model = model;
    const { trace, view, chosen } = model;
    const { result } = view.run;
    fillIfChanged(this.list, [trace.runId, !result], () =>
      result ? this.byStage(result) : [hint('The checks are summed up when the run ends.')],
    );
    fillIfChanged(this.detail, [trace.runId, chosen, !result], () =>
      chosen === undefined
        ? []
        : [
            ...describeIteration(model, chosen),
            link('See its line search', () => this.model?.choose(chosen, 'showTrace')),
          ],
    );
    const [descent, cosine, zoutendijk, conjugacy] = this.figures;
    const plot = (scale: Plot['y']['scale'], ...series: Plot['series']): Plot => ({
      title: series[0].label,
      x: ITERATIONS,
      y: { scale },
      series,
      whenEmpty: 'No direction was formed.',
    });
    descent.show(trace.version, () => {
      const line = trace.line('−g·d/‖g‖²', 'descentRatio');
      const bound = trace.least('descentBound');
      const label =
        view.controls.settings.sufficientDescent === undefined ? 'claimed bound' : 'your bound';
      return plot(
        'wide',
        line,
        trace.line(
          bound < Infinity ? label : 'descent needs more than this',
          // One stage's claim does not bind the next.
          (row) =>
            trace.at(row, 'stage') > 0
              ? trace.at(row, 'descentBound')
              : bound < Infinity
                ? bound
                : 0,
          { look: 'bound' },
        ),
        marksOn(
          line,
          trace.rowsWhere((row) => trace.at(row, 'violations') & DESCENT_BITS),
          'violation',
          'violation',
        ),
      );
    });
    cosine.show(trace.version, () =>
      plot(
        'log',
        trace.line('cos(d, −g)', (row) => Math.min(1, trace.at(row, 'cosine'))),
      ),
    );
    zoutendijk.show(trace.version, () =>
      plot('linear', trace.line('Zoutendijk sum of (g·d)²/‖d‖²', 'zoutendijk')),
    );
    conjugacy.show(trace.version, () =>
      plot('wide', trace.line('t attained in d·y = −t g·s', 'conjugacy')),
    );
    for (const figure of this.figures) figure.setCursor(chosen);
  }

  private byStage({ checks, stages }: RunResult): Child[] {
    return stages.flatMap((stage, i) => {
      const own = distinctChecks(i === 0 ? checks : (stage.checks ?? []));
      return [
        stages.length > 1 &&
          own.length > 0 &&
          h('h2', { test: 'checked-stage' }, `Stage ${i + 1}: ${stage.method}`),
        ...own.map((check) => this.describe(check)),
      ];
    });
  }

  private describe({
    id,
    condition,
    checked,
    violations,
    firstViolation,
    worst,
    worstIteration,
    claim,
  }: CheckSummary): HTMLElement {
    const at = (iteration: number | null, test: string): Child =>
      iteration !== null &&
      link(`iteration ${iteration}`, () => this.model?.choose(iteration), { test });
    const held =
      checked === 0
        ? 'No iteration called for it.'
        : `Held in ${formatCount(checked - violations)} of ${formatCount(checked)}.`;
    const failures: Child[] =
      violations === 0
        ? []
        : [
            ' First failure at ',
            at(firstViolation, 'first-violation'),
            `, worst (${formatNumber(worst)}) at `,
            at(worstIteration, 'worst-violation'),
            '.',
          ];
    return note(
      violations > 0 ? 'error' : checked > 0 ? 'pass' : 'info',
      { test: `check-${id}` },
      h(
        'div',
        { class: 'check-title' },
        h('b', {}, id),
        h('span', {}, condition),
        claim && standingBadge(claim.standing),
        claim?.withinHypotheses === false && badge('outside its hypotheses', 'warning'),
      ),
      h('div', { class: 'hint' }, held, ...failures),
    );
  }
}
